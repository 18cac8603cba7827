#include "models/chips/hd66730/type.hpp"

#include "models/chips/hd66712_hd66730/bus_timing.hpp"
#include "models/chips/hd66730/core.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  const ac_column limit{vcc >= 4.5_V};
  bus_spec spec = synchronised_bus(kind, limit);
  parallel_timing& bus = spec.parallel;
  bus.write.cycle = {"tCYCE", 500ns};
  bus.write.active = {"PWEH", vcc >= 3_V ? 150ns : 250ns};
  bus.write.address_setup = limit("tAS", 80ns, 40ns);
  bus.write.address_hold = limit("tAH", 20ns, 30ns);
  bus.write_setup = limit("tDSW", 140ns, 80ns);
  bus.write_hold = {"tH", 30ns};
  bus.read.cycle = limit("tCYCE", 1000ns, 500ns);
  bus.read.active = limit("PWEH", 450ns, 230ns);
  bus.read.address_setup = limit("tAS", 60ns, 40ns);
  bus.read.address_hold = limit("tAH", 20ns, 30ns);
  spec.serial.select_hold = limit("tCH", 200ns, 100ns);
  spec.serial.output_hold = {"tSOH", 5ns};
  return spec;
}

chip_type describe(std::string_view name, std::string_view title, int highest_com) {
  chip_type type;
  type.name = name;
  type.title = title;
  type.com_pins = numbered_commons(0, highest_com);
  type.com_pins.front() = "COMS";
  type.buses = {bus_kind::m68_8, bus_kind::serial};
  type.rom_masks = {"A00", "A01"};
  type.ladder_on_board = true;
  type.current.operating = 150_uA;
  type.current.sleep = 25_uA;
  type.current.vcc = 3_V;
  type.current.fosc = 215_kHz;
  type.rules = rules::shared_and({&rules::prohibited_value, &rules::read_while_busy,
                                  &rules::stale_read, &rules::serial_framing, &rules::missing_reset,
                                  &rules::booster_overload, &rules::not_set_after_reset,
                                  &rules::no_such_register, &rules::reserved_bit,
                                  &rules::split_character, &rules::scroll_without_margin,
                                  &rules::early_serial_read, &rules::placeholder_glyph});
  type.vcc = {2.4_V, 5.5_V};
  type.external_clock = {80_kHz, 550_kHz};
  type.reset.pulse = 10ms;
  type.reset.has_pull_up = true;
  type.reset.pulse_clocks = 1000_clocks;
  type.reset.takes_index_meanwhile = true;
  type.input_low = [](volts vcc) { return vcc >= 3_V ? 0.6_V : vcc * 0.2; };
  type.busy_flag = 0x80;
  type.blank = 0xA0;
  type.cites.instructions = "Table 18";
  type.cites.addresses = "Tables 15 to 17";
  type.bus = bus;
  type.make = make_core<hd66730_core>;
  return type;
}

}  // namespace

const chip_type& hd66730_type() {
  static const chip_type type = [] {
    chip_type made = describe("hd66730", "HD66730", 25);
    made.seg_pins = 71;
    made.takes_segment_drivers = true;
    made.most_segment_drivers = 11;  // Table 23
    made.takes_common_driver = true;
    made.last_extended_com = 53;
    made.oscillator_spread = {110.0 / 150, 200.0 / 150};
    made.rules.push_back(&rules::extension_mismatch);
    return made;
  }();
  return type;
}

const chip_type& hd66731_type() {
  static const chip_type type = [] {
    chip_type made = describe("hd66731", "HD66731", 51);
    made.com_pins.emplace_back("COM53");
    made.seg_pins = 119;
    made.oscillator_spread = {150.0 / 215, 275.0 / 215};
    return made;
  }();
  return type;
}

}  // namespace lcdvp::detail
