#include <deque>
#include <lcdvp/pin_transactor.hpp>

#include "tlm_sockets/pins/pin_encoder.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/socket_target.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"
#include "tlm_sockets/systemc/logic_levels.hpp"
#include "tlm_sockets/systemc/turn_queue.hpp"

namespace lcdvp::detail {

/// The sockets' target is the encoder, and the encoder's chip samples the pins.
class pin_master_base::implementation final : public socket_target {
 public:
  implementation(pin_master_base& ports, const bus_spec& spec)
      : ports_{ports},
        sampler_{ports, spec},
        encoder_{spec, sampler_,
                 [this](picoseconds time, pin_levels levels) { drive(time, levels); },
                 [](picoseconds, pin_levels) {}},
        levels_{pin_encoder::idle_levels(spec)} {
    bus_ = &spec;
    for (std::size_t index = 0; spec.chips > 1 && index < windows_.size(); ++index)
      windows_[index] = &selectors_.emplace_back(*this, chips_of_window[index]);
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&changed_);
    sc_core::sc_spawn([this] { write_pins(); }, "write_pins", &options);
  }

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override {
    encoder_.write_cycle(in_time(now), rs, data);
  }
  std::uint16_t read_cycle(picoseconds now, bool rs) override {
    return encoder_.read_cycle(in_time(now), rs);
  }
  void select(picoseconds now, bool selected) override { encoder_.select(in_time(now), selected); }
  std::optional<bool> serial_output(picoseconds) override { return {}; }
  std::optional<bool> shift(picoseconds now, bool input) override {
    return encoder_.shift(in_time(now), input);
  }
  void select_chips(unsigned mask) override { encoder_.select_chips(mask); }

  turn_queue* turns() override { return &turns_; }

 private:
  struct sampler final : bus_target {
    sampler(pin_master_base& on, const bus_spec& spec) : ports{on}, format{spec.format} {}

    void write_cycle(picoseconds, bool, std::uint16_t) override {}
    std::uint16_t read_cycle(picoseconds, bool) override { return ports.read_lines().high; }
    void select(picoseconds, bool) override {}
    std::optional<bool> serial_output(picoseconds) override {
      const pin_levels levels = ports.read_lines();
      const std::uint32_t line = pin::serial_output_of(format);
      if ((levels.driven & line) == 0) return std::nullopt;
      return (levels.high & line) != 0;
    }
    std::optional<bool> shift(picoseconds now, bool) override { return serial_output(now); }

    pin_master_base& ports;
    serial_format format;
  };

  picoseconds in_time(picoseconds now) {
    encoder_.keep_still_until(kernel_time());
    return now;
  }

  void drive(picoseconds time, pin_levels levels) {
    sc_core::wait(delay_until(time));
    levels_ = levels;
    changed_.notify();
  }

  // One process writes the signals, whichever threads call the sockets.
  void write_pins() {
    for (const auto& [port, bit] : ports_.control_pins()) {
      if (port->size() != 0) (*port)->write(level_of(levels_, bit));
    }
    ports_.write_lines(levels_, pin::data | pin::sda);
  }

  pin_master_base& ports_;
  sampler sampler_;
  pin_encoder encoder_;
  pin_levels levels_;
  sc_core::sc_event changed_;
  std::deque<chip_selector> selectors_;
  turn_queue turns_;
};

pin_master_base::pin_master_base(const sc_core::sc_module_name& module_name, const bus_spec& spec)
    : sc_module{module_name}, self_{std::make_unique<implementation>(*this, spec)} {
  db.init(data_lines(spec.kind));
}

pin_master_base::~pin_master_base() = default;

socket_target& pin_master_base::target() { return *self_; }

}  // namespace lcdvp::detail
