#include "models/chips/hd66726/type.hpp"

#include "models/chips/hd66704_hd66726/serial_timing.hpp"
#include "models/chips/hd66726/core.hpp"
#include "models/chips/hd66726_hd66751s/bus_timing.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  const ac_column limit{vcc >= 2.7_V};
  bus_spec spec = fast_parallel_bus(kind, limit);
  spec.first_data_pin = data_lines(kind) == 4 ? 4 : 0;
  // Only the 68-system tables measure from CS* to the strobe. The others measure from RS to CS*.
  spec.select_is_address = kind != bus_kind::serial && !is_80_system(kind);
  spec.format = serial_format::addressed;
  if (kind == bus_kind::serial) spec.timing_source = "Serial Interface Timing Characteristics";
  spec.serial = addressed_write_timing(limit);
  spec.serial.read.cycle = limit("tSCYC", 1000ns, 500ns);
  spec.serial.read.high = limit("tSCH", 480ns, 230ns);
  spec.serial.read.low = limit("tSCL", 480ns, 230ns);
  spec.serial.output_delay = limit("tSOD", 400ns, 200ns);
  spec.serial.output_hold = {"tSOH", 5ns};
  return spec;
}

chip_type describe() {
  chip_type type;
  type.name = "hd66726";
  type.title = "HD66726";
  type.com_pins = numbered_commons(1, 40);
  type.com_pins.insert(type.com_pins.end(), {"COMS1", "COMS2"});
  type.seg_pins = 96;
  type.buses = {bus_kind::serial, bus_kind::m68_8, bus_kind::m68_4, bus_kind::i80_8,
                bus_kind::i80_4};
  type.contrast_fields = {"CT", "BT", "BS"};
  type.rom_masks = {"A03"};
  type.has_id_pin = true;
  type.scans_keys = true;
  type.rules = rules::shared_and(
      {&rules::access_while_asleep, &rules::prohibited_value, &rules::stale_read,
       &rules::read_while_busy, &rules::transfer_mismatch, &rules::wrong_device_code,
       &rules::serial_framing, &rules::missing_reset, &rules::oscillator_not_stable,
       &rules::not_restored_after_standby, &rules::key_read_on_parallel_bus});
  type.rules.insert(type.rules.end(), rules::behind_a_backpack.begin(),
                    rules::behind_a_backpack.end());
  type.vcc = {1.8_V, 5.5_V};
  type.external_clock = {15_kHz, 100_kHz};
  type.oscillator_spread = {38.0 / 48, 58.0 / 48};
  type.has_rf_table = true;
  type.rf.vcc = {1.8, 2.2, 3, 4, 5};  // Figure 63
  type.rf.rf = {180, 240, 300, 330, 390, 470};
  type.rf.kilohertz = {{73, 84, 92, 96, 98}, {67, 67, 73, 78, 81}, {50, 56, 60, 62, 63},
                       {46, 52, 56, 58, 59}, {40, 45, 48, 50, 51}, {34, 37, 40, 42, 43}};
  type.current.operating = 25_uA;
  type.current.sleep = 15_uA;
  type.current.vcc = 3_V;
  type.current.fosc = 50_kHz;
  type.current.lcd = 15_uA;
  type.current.vlcd = 8_V;
  type.reset.pulse = 1ms;
  type.reset.initialisation = 1000_clocks;
  type.cites.instructions = "Table 30";
  type.cites.addresses = "RAM Address Set";
  type.transfer_synchronisation = true;
  type.rom_image_bytes = 0x2000;  // Table 16
  type.bus = bus;
  type.make = make_core<hd66726_core>;
  return type;
}

}  // namespace

const chip_type& hd66726_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
