#include "models/chips/hd66704/type.hpp"

#include "models/chips/hd66704/core.hpp"
#include "models/chips/hd66704_hd66726/serial_timing.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  const ac_column limit{vcc >= 2.7_V};
  bus_spec spec;
  spec.kind = kind;
  spec.write_only = true;
  spec.format = serial_format::addressed;
  spec.timing_source = kind == bus_kind::serial ? "Serial Interface Timing Characteristics"
                                                : "4-Bit Bus Interface Timing Characteristics";
  strobe_timing& e = spec.parallel.write;
  e.cycle = limit("tCYCE", 800ns, 500ns);
  e.active = limit("PWEH", 150ns, 80ns);
  e.idle = limit("PWEL", 300ns, 250ns);
  e.address_setup = {"tASE", 60ns};
  e.address_hold = {"tAHE", 20ns};
  spec.parallel.read = e;
  spec.parallel.write_setup = {"tDSWE", 60ns};
  spec.parallel.write_hold = {"tHE", 20ns};
  spec.serial = addressed_write_timing(limit);
  spec.serial.read = spec.serial.write;
  return spec;
}

chip_type describe() {
  chip_type type;
  type.name = "hd66704";
  type.title = "HD66704";
  type.com_pins = numbered_commons(1, 18);
  type.seg_pins = 80;
  type.buses = {bus_kind::serial, bus_kind::m68_4};
  type.contrast_fields = {"CT", "BT", "BS"};
  type.rom_masks = {"A03"};
  type.has_id_pin = true;
  type.has_vci_pin = false;
  type.rules = rules::shared_and(
      {&rules::access_while_asleep, &rules::prohibited_value, &rules::transfer_mismatch,
       &rules::wrong_device_code, &rules::serial_framing, &rules::missing_reset,
       &rules::oscillator_not_stable, &rules::not_restored_after_standby,
       &rules::read_from_write_only, &rules::character_without_sb, &rules::supply_margin},
      /*lacking=*/{&rules::bus_contention, &rules::read_mismatch});
  type.rules.insert(type.rules.end(), rules::behind_a_backpack.begin(),
                    rules::behind_a_backpack.end());
  type.vcc = {1.8_V, 5.5_V};
  type.external_clock = {15_kHz, 100_kHz};
  type.oscillator_spread = {25.0 / 32, 40.0 / 32};
  type.has_rf_table = true;
  type.rf.vcc = {1.8, 2.2, 3, 4, 5};  // Table 29
  type.rf.rf = {390, 510, 560, 620, 680, 750};
  type.rf.kilohertz = {{40, 45, 48, 50, 51}, {33, 36, 38, 40, 41}, {30, 33, 35, 36, 37},
                       {28, 30, 32, 33, 33}, {26, 29, 30, 31, 31}, {24, 27, 28, 29, 29}};
  type.current.operating = 20_uA;
  type.current.sleep = 11_uA;
  type.current.vcc = 3_V;
  type.current.fosc = 32_kHz;
  type.current.lcd = 17_uA;
  type.current.vlcd = 5.5_V;
  type.reset.pulse = 1ms;
  type.reset.initialisation = 500_clocks;
  type.cites.instructions = "Table 18";
  type.cites.addresses = "RAM Address Set";
  type.transfer_synchronisation = true;
  type.takes_external_levels = false;
  type.rom_image_bytes = 0x2000;  // Table 12
  type.bus = bus;
  type.make = make_core<hd66704_core>;
  return type;
}

}  // namespace

constexpr internal_supply_facts hd66704_supply = [] {
  internal_supply_facts facts;
  facts.vci = {1.8_V, 5.5_V};
  facts.vlcd = {3_V, 6.5_V};
  facts.top_margin = 0.1_V;
  facts.bottom_margin = 0.1_V;
  facts.margin_source = "Contrast Adjuster";
  // Booster Characteristics has 5.9 V from 3.0 V, and 6.5 V from 2.2 V.
  facts.drop = {0, 0, 0.1, 0.1};
  facts.idles_at_vcc = true;
  facts.settling_time = 10ms;
  return facts;
}();

const chip_type& hd66704_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
