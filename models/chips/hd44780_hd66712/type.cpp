#include "models/chips/hd44780_hd66712/type.hpp"

namespace lcdvp::detail {

void add_lcd2_parallel_bus(bus_spec& spec, const lcd2_ac_table& limits) {
  spec.first_data_pin = spec.kind == bus_kind::m68_4 ? 4 : 0;
  spec.may_float = spec.kind == bus_kind::m68_8 ? 0x0F : 0;
  parallel_timing& bus = spec.parallel;
  bus.write.cycle = {"tcycE", limits.tcyc_e * 1ns};
  bus.write.active = {"PWEH", limits.pweh_write * 1ns};
  if (limits.pwel != 0) bus.write.idle = {"PWEL", limits.pwel * 1ns};
  bus.write.address_setup = {"tAS", limits.tas * 1ns};
  bus.write.address_hold = {"tAH", limits.tah * 1ns};
  bus.read = bus.write;
  bus.read.active.time = limits.pweh_read * 1ns;
  bus.write_setup = {"tDSW", limits.tdsw * 1ns};
  bus.write_hold = {"tH", limits.th * 1ns};
  bus.read_delay = {"tDDR", limits.tddr * 1ns};
  bus.read_hold = {"tDHR", limits.tdhr * 1ns};
}

chip_type lcd2_type(std::initializer_list<const rule*> own) {
  chip_type type;
  type.rom_masks = {"A00", "A02"};
  type.rom_image_bytes = 0x1000;  // HD44780U Table 2 and HD66712 Table 9
  type.ladder_on_board = true;
  type.has_internal_reset = true;
  type.reset.internal = hitachi_reset_limits;
  type.reset.transfers_to_step = transfers_of_initialisation;
  type.times = hitachi_times;
  type.ignores_busy_strobes = true;
  start_up_words& words = type.start_up.emplace();  // HD44780U Table 6
  words.narrow_set = 0x2;
  words.wide_set = 0x3;
  words.no_instruction = {0x00, 0x00};
  words.clear = {0x01, 0x01};
  words.write_backwards = {0x04, 0x04};
  words.write_forwards = {0x06, 0x07};
  words.display_on = {0x0C, 0x0F};
  words.function_set = {0x20, 0x3F};
  type.takes_segment_drivers = true;
  type.current.operating = 150_uA;
  type.current.vcc = 3_V;
  type.current.fosc = 270_kHz;
  type.rules =
      rules::shared_and({&rules::read_while_busy, &rules::stale_read, &rules::transfer_mismatch});
  type.rules.insert(type.rules.end(), rules::behind_a_backpack.begin(),
                    rules::behind_a_backpack.end());
  type.rules.insert(type.rules.end(), own);
  type.rules.push_back(&rules::not_initialised);
  type.vcc = {2.7_V, 5.5_V};
  type.oscillator_spread = {190.0 / 270, 350.0 / 270};
  type.busy_flag = 0x80;
  return type;
}

}  // namespace lcdvp::detail
