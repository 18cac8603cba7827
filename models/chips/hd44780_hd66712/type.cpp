#include "models/chips/hd44780_hd66712/type.hpp"

#include "models/core/bus/ac_table.hpp"

namespace lcdvp::detail {

void add_lcd2_parallel_bus(bus_spec& spec, volts vcc) {
  const ac_column limit{vcc >= 4.5_V};
  spec.first_data_pin = spec.kind == bus_kind::m68_4 ? 4 : 0;
  spec.may_float = spec.kind == bus_kind::m68_8 ? 0x0F : 0;
  parallel_timing& bus = spec.parallel;
  bus.write.cycle = limit("tcycE", 1000ns, 500ns);
  bus.write.active = limit("PWEH", 450ns, 230ns);
  bus.write.address_setup = limit("tAS", 60ns, 40ns);
  bus.write.address_hold = limit("tAH", 20ns, 10ns);
  bus.read = bus.write;
  bus.write_setup = limit("tDSW", 195ns, 80ns);
  bus.write_hold = {"tH", 10ns};
  bus.read_delay = limit("tDDR", 360ns, 160ns);
  bus.read_hold = {"tDHR", 5ns};
}

chip_type lcd2_type(std::initializer_list<const rule*> own) {
  chip_type type;
  type.rom_masks = {"A00", "A02"};
  type.rom_image_bytes = 0x1000;  // HD44780U Table 2 and HD66712 Table 9
  type.ladder_on_board = true;
  type.has_internal_reset = true;
  type.reset.internal = {0.2_V, 4.5_V, 1ms, 10ms};  // HD44780U Figure 28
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
