// The AVR plug-in: simavr's cores behind the `cpu` interface.
#include <sim_avr.h>
#include <sim_core.h>

#include <algorithm>
#include <deque>

#include "platform/plugins/cpu.hpp"
#include "platform/plugins/simavr/bonded_pins.hpp"
#include "platform/plugins/simavr/opcodes.hpp"
#include "platform/plugins/simavr/port.hpp"
#include "platform/plugins/simavr/shadow_stack.hpp"

extern "C" avr_kind_t* avr_kind[];

namespace lcdvp::platform::simavr {
namespace {

class avr_cpu : public cpu {
 public:
  avr_cpu(const std::string& mcu, std::uint32_t clock_hz, const std::vector<memory_segment>& image,
          cpu_surroundings& outside)
      : avr_{mcu} {
    avr_->frequency = clock_hz;
    avr_.load(image);
    for (auto* unit : avr_.units<avr_ioport_t>("port")) {
      ports_.emplace_back(avr_, *unit, outside, port_written_);
    }
  }

  // simavr's own loop sleeps in real time, and stops for good where the silicon would only idle.
  void run(std::uint64_t cycles) override {
    const std::uint64_t end = avr_->cycle + cycles;
    while (avr_->cycle < end && fault().empty()) {
      if (avr_->run != avr_callback_run_raw) reset_by_watchdog();
      if (avr_->pc >= avr_->flashend) {
        avr_.fail("execution beyond the end of the flash");
        return;
      }
      const avr_flashaddr_t next = advance(cycles_to_next_event(end));
      if (!fault().empty()) return;
      avr_cycle_timer_process(avr_.get());
      if (port_written_) publish_ports();
      avr_->pc = next;
      if (avr_->interrupt_state != 0) calls_.service_interrupts();
    }
  }

  std::uint64_t cycle() const override { return avr_->cycle; }
  const std::string& fault() const override { return avr_.fault(); }
  void call_stack(std::vector<std::uint32_t>& addresses) const override { calls_.read(addresses); }

 private:
  std::uint64_t cycles_to_next_event(std::uint64_t end) const {
    const avr_cycle_timer_slot_t* timer = avr_->cycle_timers.timer;
    const std::uint64_t event = timer != nullptr ? std::min<std::uint64_t>(timer->when, end) : end;
    return event > avr_->cycle ? event - avr_->cycle : 1;
  }

  // Returns the address of the next instruction, and leaves `pc` at the last one.
  avr_flashaddr_t advance(std::uint64_t cycles) {
    const bool exited = avr_.opcode() == opcodes::jump_to_self && avr_->sreg[S_I] == 0;
    if (avr_->state == cpu_Sleeping || exited) {
      avr_->cycle += avr_->interrupt_state != 0 ? 1 : cycles;
      return avr_->pc;
    }
    avr_->run_cycle_limit = avr_->run_cycle_count = cycles;
    const avr_flashaddr_t next = avr_run_one(avr_.get());
    if (avr_->state == cpu_Crashed) avr_.fail("execution beyond the end of the flash");
    return next;
  }

  // After the instruction, for that is when the silicon's pins change.
  void publish_ports() {
    port_written_ = false;
    for (auto& each : ports_) each.publish();
  }

  // The watchdog asks for a reset by replacing `run`.
  void reset_by_watchdog() {
    const std::uint64_t now = avr_->cycle;
    avr_->run(avr_.get());
    avr_->run = avr_callback_run_raw;
    avr_->cycle = now;
    calls_.clear();
    publish_ports();
  }

  core avr_;
  shadow_stack calls_{avr_};
  std::deque<port> ports_;
  bool port_written_ = false;
};

class avr_plugin : public cpu_plugin {
 public:
  std::vector<mcu_description> mcus() const override {
    std::vector<mcu_description> all;
    for (avr_kind_t** kind = avr_kind; *kind != nullptr; ++kind) {
      // simavr 1.6 crashes while it sets this core up.
      if ((*kind)->names[0] == std::string_view{"atmega16m1"}) continue;
      auto& names = all.emplace_back().names;
      for (const char* name : (*kind)->names) {
        if (name != nullptr) names.emplace_back(name);
      }
    }
    return all;
  }

  std::vector<std::uint8_t> port_pins(const std::string& mcu) const override {
    const core avr{mcu};
    std::vector<std::uint8_t> pins;
    for (const auto* unit : avr.units<avr_ioport_t>("port")) {
      const std::size_t number = unit->name - 'A';
      pins.resize(std::max(pins.size(), number + 1));
      pins[number] = bonded_pins(avr->mmcu, unit->name);
    }
    return pins;
  }

  std::string misfit(const std::string& mcu,
                     const std::vector<memory_segment>& image) const override {
    return core{mcu}.misfit(image);
  }

  std::unique_ptr<cpu> make_cpu(const std::string& mcu, std::uint32_t clock_hz,
                                const std::vector<memory_segment>& image,
                                cpu_surroundings& outside) const override {
    return std::make_unique<avr_cpu>(mcu, clock_hz, image, outside);
  }
};

}  // namespace
}  // namespace lcdvp::platform::simavr

extern "C" [[gnu::visibility("default")]] const lcdvp::platform::cpu_plugin* lcdvp_plugin_1() {
  static const lcdvp::platform::simavr::avr_plugin plugin;
  return &plugin;
}
