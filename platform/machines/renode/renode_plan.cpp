#include "platform/machines/renode/renode_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "platform/hosts/firmware/choose_wiring.hpp"
#include "platform/hosts/firmware/gdb/gdb_connection.hpp"
#include "platform/hosts/firmware/pin_host.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"
#include "platform/machines/renode/platform_files.hpp"
#include "platform/machines/renode/renode_cpu.hpp"

namespace lcdvp::platform {
namespace {

struct part {
  std::string_view name;
  std::uint32_t clock_hz;  ///< After a reset.
  int lettered_ports;
  bool has_numbered_ports;
  /// Nearly all firmware for the part uses one of the 256 bytes of registers from this address.
  std::uint32_t telling_address;
};

constexpr part parts[] = {{"stm32f103", 8'000'000, 7, false, 0x40021000},
                          {"stm32f407", 16'000'000, 9, false, 0x40023800},
                          {"nrf52840", 64'000'000, 0, true, 0x50000000}};
constexpr part own_platform{"platform", 16'000'000, 11, true, 0};

const part& chosen_part(const firmware_options& options) {
  if (!options.mcu) return own_platform;
  return parts[with_location(options.place_of("mcu"),
                             [&] { return choose("MCU", *options.mcu, names_of(parts)); })];
}

mcu_description pins_of(const part& chosen) {
  mcu_description pins;
  pins.ports.assign(chosen.lettered_ports, 0xFFFF);
  if (chosen.has_numbered_ports) {
    pins.ports.resize(first_numbered_port);
    pins.ports.insert(pins.ports.end(), {0xFFFFFFFF, 0xFFFF});
  }
  // An STM32 has its first channels on PA0 to PA7, PB0, PB1 and PC0 to PC5.
  for (int channel = 0; channel < 16 && chosen.lettered_ports > 0; ++channel) {
    pins.analog[channel] = channel < 8    ? port_pin{0, channel}
                           : channel < 10 ? port_pin{1, channel - 8}
                                          : port_pin{2, channel - 10};
  }
  pins.twi = chosen.lettered_ports > 0
                 ? twi_pins{{1, 6}, {1, 7}}
                 : twi_pins{{first_numbered_port, 27}, {first_numbered_port, 26}};
  pins.twi_pins_vary = pins.has_uart = true;
  return pins;
}

/// One Renode has a machine for each run, and one more if `--pins auto` is to find the wiring.
class renode_machines final : public cpu_plugin {
 public:
  explicit renode_machines(const loaded_firmware& firmware) : firmware_{firmware} {}

  std::vector<mcu_family> families() const override { return {}; }
  std::unique_ptr<cpu> make_cpu(const cpu_setup& setup, cpu_connections& outside) const override {
    if (!process_) {
      process_ = std::make_unique<renode::renode_process>(
          renode::platform_choice{setup.mcu, firmware_.options.platform.value_or("")},
          firmware_.options.run_count + (wiring ? 0 : 1));
      if (const auto gdb = firmware_.options.gdb)
        process_->while_starting = [gdb] { gdb->keep_waiting(); };
    }
    return renode::make_renode_cpu(*process_, made_++, firmware_, wiring, outside);
  }

  std::optional<platform::wiring> wiring;

 private:
  const loaded_firmware& firmware_;
  mutable std::unique_ptr<renode::renode_process> process_;
  mutable std::size_t made_ = 0;
};

void check_options(const loaded_firmware& firmware) {
  const firmware_options& options = firmware.options;
  if (const auto& elf = firmware.file.elf; elf && elf->machine() != EM_ARM) {
    firmware.file.refuse(fmt::format("built for {}, but {} needs firmware for a Cortex-M",
                                     elf->machine_name(),
                                     options.mcu ? "the " + *options.mcu : "--platform"));
  }
  if (options.eeprom) throw input_error{"--eeprom is for AVR firmware"};
  if (options.platform) {
    with_location(options.place_of("platform"),
                  [&] { read_file(*options.platform, "platform", mebibyte); });
  } else if (!options.pins && !options.link.has_backpack()) {
    throw input_error{
        "give the display's wiring with --pins, as in rs=PB11,e=PB10,d4=PB12,d5=PB13,d6=PB14,"
        "d7=PB15, or --pins auto, or else --backpack"};
  }
  renode::find_renode();
}

std::string rounding_warning(const cpu_setup& setup) {
  const double wanted = setup.clock_hz / setup.cycles_per_instruction / 1e6;
  const std::uint32_t mips = renode::whole_mips(setup);
  if (std::abs(mips / wanted - 1) < 0.01) return {};
  return fmt::format("Renode runs whole millions of instructions a second, so --cpi is {:.3g}",
                     setup.clock_hz / 1e6 / mips);
}

}  // namespace

bool runs_on_renode(const firmware_options& options) {
  const std::string name = lower_case(options.mcu.value_or(""));
  return options.platform || name.rfind("stm", 0) == 0 || name.rfind("nrf", 0) == 0;
}

std::string likely_renode_part(const std::vector<memory_segment>& image) {
  std::array<int, std::size(parts)> votes{};
  for (const memory_segment& each : image) {
    for (std::size_t at = 0; at + 4 <= each.bytes.size(); at += 4) {
      std::uint32_t word = 0;
      std::memcpy(&word, &each.bytes[at], 4);
      for (std::size_t which = 0; which < votes.size(); ++which)
        votes[which] += (word & ~0xFFU) == parts[which].telling_address ? 1 : 0;
    }
  }
  const auto* const most = std::max_element(votes.begin(), votes.end());
  return *most == 0 ? "" : std::string{parts[most - votes.begin()].name};
}

host_plan renode_plan(const std::shared_ptr<loaded_firmware>& firmware) {
  const firmware_options& options = firmware->options;
  const part& chosen = chosen_part(options);
  check_options(*firmware);
  cpu_setup& setup = firmware->setup;
  setup.mcu = chosen.name;
  if (!options.clock) setup.clock_hz = chosen.clock_hz;
  firmware->pins = {setup.mcu, pins_of(chosen)};
  firmware->code = instruction_set::thumb;
  firmware->ticks_a_second = renode::ticks_a_second;
  firmware->counts_instructions = firmware->is_in_other_process = true;
  firmware->warning = rounding_warning(setup);

  const auto machines = std::make_shared<renode_machines>(*firmware);
  firmware->own_plugin = machines;
  firmware->plugin = machines.get();
  const bool on_memory_bus = options.platform && !options.link.has_backpack() &&
                             has_only_side_pins(options.pins.value_or(""));
  machines->wiring =
      !on_memory_bus ? choose_wiring(*firmware, "") : with_location(options.place_of("pins"), [&] {
        return parse_side_wires(options.pins.value_or(""), firmware->pins);
      });
  host_plan plan = pin_plan(firmware, *machines->wiring);
  if (options.platform)
    plan.named_files = renode::files_named_by(*options.platform, renode::find_renode());
  return plan;
}

}  // namespace lcdvp::platform
