#include "models/chips/hd44780/type.hpp"

#include "models/chips/hd44780/core.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  bus_spec spec;
  spec.kind = kind;
  spec.timing_source = "Bus Timing Characteristics";
  add_lcd2_parallel_bus(spec, vcc);
  return spec;
}

picoseconds power_on_reset(const chip_core& chip) {
  return chip.internal_reset_fails() ? wait_before_initialising(chip.inputs().vcc) : 10ms;
}

chip_type describe() {
  chip_type type = lcd2_type({&rules::late_function_set});
  type.name = "hd44780";
  type.title = "HD44780U";
  type.folds_lines = true;
  type.short_name = "hd44780u";
  type.com_pins = numbered_commons(1, 16);
  type.seg_pins = 40;
  type.buses = {bus_kind::m68_8, bus_kind::m68_4};
  type.has_booster = false;
  type.has_vci_pin = false;
  type.has_reset_pin = false;
  type.turns_within_line = true;
  type.most_segment_drivers = 9;
  type.external_clock = {125_kHz, 350_kHz};
  type.input_high = [](volts vcc) { return vcc >= 4.5_V ? 2.2_V : vcc * 0.7; };
  type.input_low = [](volts vcc) { return vcc >= 4.5_V ? 0.6_V : 0.55_V; };
  type.reset.power_on = power_on_reset;
  type.instruction_source = "Table 6";
  type.address_source = "Set DDRAM Address";
  type.bus = bus;
  type.make = make_core<hd44780_core>;
  return type;
}

}  // namespace

const chip_type& hd44780_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
