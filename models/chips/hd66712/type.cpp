#include "models/chips/hd66712/type.hpp"

#include "models/chips/hd66712/core.hpp"
#include "models/chips/hd66712_hd66730/bus_timing.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  bus_spec spec = synchronised_bus(kind, ac_column{vcc >= 4.5_V});
  add_lcd2_parallel_bus(spec, vcc >= 4.5_V ? hitachi_at_5v : hitachi_at_3v);
  spec.serial.select_hold = {"tCH", 20ns};
  spec.serial.output_hold = {"tSOH", 0ns};
  return spec;
}

chip_type describe() {
  chip_type type = lcd2_type({&rules::serial_framing, &rules::unintended_low_power,
                              &rules::shift_in_low_power, &rules::home_after_low_power,
                              &rules::mode_change_without_clear, &rules::partial_scroll_enable,
                              &rules::scroll_shortens_line, &rules::home_after_mode_change});
  type.name = "hd66712";
  type.title = "HD66712";
  type.extension_advice =
      "Clear RE with a function set. An HD44780 has F in that bit, so run its firmware on a board "
      "like hd44780-16x2.";
  type.com_pins = numbered_commons(0, 33);
  type.seg_pins = 60;
  type.buses = {bus_kind::m68_8, bus_kind::m68_4, bus_kind::serial};
  type.most_segment_drivers = 11;
  type.external_clock = {125_kHz, 410_kHz};
  type.input_low = [](volts vcc) { return vcc >= 3_V ? 0.6_V : vcc * 0.2; };
  type.reset.pulse = 10ms;
  type.reset.has_pull_up = true;
  type.reset.initialisation = 410_clocks;
  type.reset.power_on = [](const chip_core& chip) {
    return chip.inputs().vcc >= 4.5_V ? 15ms : 40ms;  // Initializing by Instruction
  };
  type.cites.instructions = "Table 12";
  type.cites.addresses = "Set DD RAM Address";
  type.bus = bus;
  type.make = make_core<hd66712_core>;
  return type;
}

}  // namespace

const chip_type& hd66712_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
