#include "models/chips/hd66751s/type.hpp"

#include "models/chips/hd66726_hd66751s/bus_timing.hpp"
#include "models/chips/hd66751s/core.hpp"

namespace lcdvp::detail {
namespace {

bus_spec bus(bus_kind kind, volts vcc) {
  const ac_column limit{vcc >= 2.4_V};
  bus_spec spec = fast_parallel_bus(kind, limit);
  spec.word_bits = 16;
  spec.first_data_pin = data_lines(kind) == 8 ? 8 : 0;
  spec.parallel.read.idle.time = limit("", 400ns, 200ns).time;
  return spec;
}

chip_type describe() {
  chip_type type;
  type.name = "hd66751s";
  type.short_name = "hd66751";
  type.title = "HD66751S";
  type.com_pins = numbered_commons(1, 128);
  type.seg_pins = 128;
  type.buses = {bus_kind::i80_16, bus_kind::i80_8, bus_kind::m68_16, bus_kind::m68_8};
  type.rules = rules::shared_and(
      {&rules::access_while_asleep, &rules::prohibited_value, &rules::stale_read,
       &rules::transfer_mismatch, &rules::missing_reset, &rules::oscillator_not_stable,
       &rules::not_restored_after_standby, &rules::logic_without_read,
       &rules::boost_change_with_display_on, &rules::unreadable_register,
       &rules::floating_data_pins, &rules::power_sequence},
      /*lacking=*/{&rules::write_while_busy, &rules::bad_address});
  type.vcc = {1.7_V, 3.6_V};
  type.external_clock = {50_kHz, 150_kHz};
  type.oscillator_spread = {59.0 / 74, 89.0 / 74};
  type.has_rf_table = true;
  type.contrast_fields = {"CT", "BT", "BS"};
  type.blank = 0;
  type.rf.vcc = {1.8, 2.2, 3, 3.6};  // Table 30
  type.rf.rf = {200, 270, 300, 330, 360, 390, 430, 470};
  type.rf.kilohertz = {{89, 103, 115, 121}, {70, 80, 88, 92}, {65, 73, 80, 83}, {60, 68, 74, 77},
                       {55, 62, 68, 71},    {52, 58, 64, 66}, {48, 53, 58, 60}, {44, 48, 52, 54}};
  type.current.operating = 50_uA;
  type.current.sleep = 10_uA;  // Total Current Consumption Characteristics
  type.current.vcc = 2.7_V;
  type.current.fosc = 70_kHz;
  type.current.lcd = 25_uA;
  type.current.vlcd = 15_V;
  type.reset.pulse = 1ms;
  type.reset.start_up = 10ms;
  type.cites.instructions = "Table 16";
  type.transfer_synchronisation = true;
  type.bus = bus;
  type.make = make_core<hd66751s_core>;
  return type;
}

}  // namespace

const chip_type& hd66751s_type() {
  static const chip_type type = describe();
  return type;
}

}  // namespace lcdvp::detail
