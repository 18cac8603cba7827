// The HD66730 and HD66731 against the tables of their datasheet.
#include "hd66730_rig.hpp"

namespace lcdvp::test::hd66730 {
namespace {

using hd66730_table = on_each_board_and_bus;
INSTANTIATE_TEST_SUITE_P(on, hd66730_table, on_each_board_and_bus::runs(),
                         on_each_board_and_bus::name);

struct span {
  int first;
  int last;
};

// Writes a different byte to each address, and reads it by address and by counting down.
void expect_map(hd66730_rig& lcd, memory ram, const std::vector<span>& spans) {
  std::vector<int> addresses;
  for (const span& each : spans) {
    for (int address = each.first; address <= each.last; ++address) addresses.push_back(address);
  }
  words contents;
  for (std::size_t index = 0; index < addresses.size(); ++index) {
    contents.push_back(ram == segram ? index + 1 : (index * 37 + spans.size()) & 0xFF);
  }
  lcd.put(ram, 0, contents);
  for (std::size_t index = 0; index < addresses.size(); ++index) {
    EXPECT_EQ(lcd.get(ram, addresses[index])[0], contents[index]) << addresses[index];
  }
  EXPECT_THAT(lcd.get(ram, addresses.back(), 2), ElementsAre(contents.back(), contents.front()));
  lcd.reg(0, ram);
  lcd.reg(8, 0);
  lcd.cmd({9});
  EXPECT_EQ(lcd.read()[0], contents.front());
  EXPECT_EQ(lcd.read(contents.size()), words(contents.rbegin(), contents.rend()));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66730_table, tables_1_and_2_repeat_the_icons_on_the_common_after_the_text) {
  for (const auto& [dt, com] : {std::pair{0, 14}, {1, 27}, {2, 40}, {3, 53}}) {
    if (module.name == "hd66730-6x2" && com > 25) continue;
    started_rig lcd{module};
    lcd.set_mode(dt, 3, 0);
    lcd.put(segram, 0, {0x2D});
    EXPECT_EQ(lcd.row(0, 0, 6), "#.##.#");
    EXPECT_EQ(lcd.row(com, 0, 6), "#.##.#") << "COM" << com;
    // The chip scans COMS and one pin a line. The HD66731 has no COM52.
    if (module.common_driver) continue;
    int scanned = 0;
    const drive_pattern drive = lcd.pattern();
    for (int pin = 0; pin < drive.com_pins; ++pin) scanned += drive.scanned[pin] ? 1 : 0;
    EXPECT_EQ(scanned, com == 53 ? 53 : com + 1);
  }
}

TEST_P(hd66730_table, table_7_makes_a_user_character_of_13_pairs_of_bytes) {
  started_rig lcd{module};
  for (int character = 0; character < 8; ++character) {
    strings expected(13, std::string(12, '.'));
    lcd.seek(cgram, character << 5);
    for (int row = 0; row < 13; ++row) {
      const int dot = (row + character) % 12;
      expected[row][dot] = '#';
      lcd.data(bytes({0x800 >> dot >> 6, 0x800 >> dot & 0x3F}));
    }
    lcd.put(ddram, 0, bytes({character, 0x00}));
    EXPECT_EQ(lcd.cell(0), expected) << character;
    EXPECT_EQ(lcd.text()[0], std::string{"\xEE\x80"} + static_cast<char>(0x80 + character));
  }
}

TEST_P(hd66730_table, tables_8_and_17_give_each_segram_bit_two_pins_96_apart) {
  constexpr int first_seg[] = {1, 7, 13, 19, 25, 31, 37, 43, 49, 55, 61, 67, 73, 79, 85, 91};
  started_rig lcd{module};
  const std::size_t pins = lcd.row(0).size();
  for (int address = 0; address < 16; ++address) {
    for (int bit = 5; bit >= 0; --bit) {
      lcd.put(segram, address, bytes({1 << bit}));
      std::string expected(pins, '.');
      for (std::size_t seg = first_seg[address] + 5 - bit; seg <= std::min<std::size_t>(pins, 120);
           seg += 96) {
        expected[seg - 1] = '#';
      }
      EXPECT_EQ(lcd.row(0), expected) << address << " D" << bit;
    }
    lcd.put(segram, address, {0});
  }
}

TEST_P(hd66730_table, table_8_gives_the_blinking_of_icons) {
  const std::pair<int, strings> rows[] = {
      {0x2B, {"#.#.##", "#.#.##"}}, {0x6B, {"#.#.##", "..#.##"}}, {0xAB, {"#.#.##", "......"}}};
  started_rig lcd{module};
  for (const auto& [byte, phases] : rows) {
    lcd.put(segram, 1, bytes({byte}));
    EXPECT_EQ(lcd.both_phases([&] { return lcd.row(0, 6, 6); }), phases) << byte;
  }
}

TEST_P(hd66730_table, table_14_gives_the_characters_of_a_line) {
  struct row {
    int nl, nc, characters;
  };
  for (const row& each : {row{0, 0, 6}, row{0, 1, 20}, row{0, 2, 40}, row{1, 0, 6}, row{1, 1, 10},
                          row{1, 2, 20}, row{3, 0, 6}, row{3, 1, 10}, row{3, 2, 10}}) {
    board wide = module;
    if (wide.chip == "hd66730") wide.segment_drivers = 11;
    started_rig lcd{wide};
    lcd.set_mode(0, each.nl, each.nc);
    lcd.reg(1, 0x70);
    lcd.define(0, 0x3F, 0x3F);
    lcd.put(ddram, 0, words(80));
    std::string expected(12 * each.characters, '#');
    expected.resize(wide.chip == "hd66730" ? 71 + 11 * 40 : 119, '.');
    // Further along, the drivers hold the blank icon row, and then the lit rows before it.
    const std::size_t length = 12 * each.characters;
    for (std::size_t seg = 2 * length; seg < expected.size(); ++seg) {
      if (seg % length >= 71) expected[seg] = '#';
    }
    EXPECT_EQ(lcd.row(1), expected) << "NL " << each.nl << ", NC " << each.nc;
  }
}

TEST_P(hd66730_table, table_15_gives_the_ddram_addresses) {
  const std::pair<int, std::vector<span>> modes[] = {
      {0, {{0x00, 0x4F}}},
      {1, {{0x00, 0x27}, {0x40, 0x67}}},
      {3, {{0x00, 0x13}, {0x20, 0x33}, {0x40, 0x53}, {0x60, 0x73}}}};
  for (const auto& [nl, spans] : modes) {
    hd66730_rig lcd{module};
    lcd.reg(4, nl);
    expect_map(lcd, ddram, spans);

    lcd.start();
    lcd.set_mode(0, nl, 0);
    lcd.put(ddram, 0, words(80, 0xA0));
    for (std::size_t line = 0; line < spans.size(); ++line) {
      lcd.put(spans[line].first | 0x80, "L" + std::to_string(line));  // The chip ignores RA7.
      lcd.reg(5, static_cast<int>(line) << 5);
      EXPECT_EQ(lcd.text()[0], "L" + std::to_string(line));
    }
  }
}

TEST_P(hd66730_table, table_16_gives_the_cgram_addresses) {
  hd66730_rig lcd{module};
  expect_map(lcd, cgram,
             {{0x00, 0x19},
              {0x20, 0x39},
              {0x40, 0x59},
              {0x60, 0x79},
              {0x80, 0x99},
              {0xA0, 0xB9},
              {0xC0, 0xD9},
              {0xE0, 0xF9}});
}

TEST_P(hd66730_table, table_17_gives_the_segram_addresses) {
  hd66730_rig lcd{module};
  expect_map(lcd, segram, {{0x0, 0xF}});
  EXPECT_EQ(lcd.get(segram, 0xF4)[0], 5) << "the upper four bits are ignored";
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66730_table, table_18_gives_the_execution_clocks_awake_and_in_standby) {
  struct row {
    int index, value, clocks;
  };
  for (const int divider : {1, 32}) {
    for (const row& each : {row{0, 0x04, 12}, row{1, 0x30, 12}, row{1, 0x31, 492}, row{2, 0x08, 12},
                            row{3, 0, 12}, row{4, 0, 12}, row{5, 0, 12}, row{6, 0, 12},
                            row{7, 0, 12}, row{8, 0, 12}, row{9, 0xA0, 12}, row{15, 0, 12}}) {
      hd66730_rig lcd{module};
      // A serial word acts tCH before its frame ends.
      const picoseconds hold = module.bus == bus_kind::serial ? 100ns : 0ns;
      const auto busy_time = [&] { return lcd.core().ready_at() - lcd.now() + hold; };
      lcd.reg(3, divider == 1 ? 0 : 4);
      lcd.cmd(bytes({each.index}));
      EXPECT_EQ(busy_time(), 12 * divider * one_clock);
      lcd.data(bytes({each.value}));
      EXPECT_EQ(busy_time(), each.clocks * divider * one_clock) << "R" << each.index;
      lcd.pace(false);
      EXPECT_EQ(lcd.status() >> 7, 1);
      lcd.wait_until_ready();
      EXPECT_EQ(lcd.status() >> 7, 0);
    }
  }
}

TEST_P(hd66730_table, the_attributes_of_table_22_cover_12_by_13_dots) {
  started_rig lcd{module};
  lcd.put(ddram, 0, {0xEC, 0x0A});
  const auto look = [&] {
    std::string dots;
    for (const std::string& row : lcd.cell(0)) dots += row;
    return dots;
  };
  const std::string normal = look();
  const std::string blank(12 * 13, '.');
  std::string inverse;
  for (const char dot : normal) inverse += dot == '#' ? '.' : '#';
  ASSERT_NE(normal, blank);
  for (int row = 0; row < 13; ++row) EXPECT_EQ(normal[12 * row + 11], '.');
  EXPECT_EQ(lcd.row(13, 0, 12), "............");

  const strings phases[] = {
      {normal, normal}, {inverse, inverse}, {normal, blank}, {normal, inverse}};
  for (int attribute = 0; attribute < 4; ++attribute) {
    lcd.put(ddram, 1, bytes({attribute << 5 | 0x0A}));
    EXPECT_THAT(lcd.both_phases(look), testing::UnorderedElementsAreArray(phases[attribute]));
    EXPECT_EQ(lcd.row(1, 12, 12), "............");
    EXPECT_EQ(lcd.text()[0], "東");
  }
}

TEST_P(hd66730_table, tables_24_to_27_give_the_frame_timing) {
  struct row {
    int dt, nl, nc, line_dots, screen_dots;
    double khz;
  };
  constexpr row rows[] = {
      {0, 0, 0, 72, 1008, 70},   {0, 0, 1, 240, 3360, 235}, {0, 0, 3, 480, 6720, 475},
      {0, 1, 0, 72, 1008, 70},   {0, 1, 1, 120, 1680, 120}, {0, 1, 3, 240, 3360, 235},
      {0, 3, 0, 72, 1008, 70},   {0, 3, 1, 120, 1680, 120}, {1, 1, 0, 72, 1944, 135},
      {1, 1, 1, 120, 3240, 225}, {1, 1, 3, 240, 6480, 475}, {1, 3, 0, 72, 1944, 135},
      {1, 3, 1, 120, 3240, 225}, {2, 3, 0, 72, 2880, 200},  {2, 3, 1, 120, 4800, 335},
      {3, 3, 0, 72, 3816, 265},  {3, 3, 1, 120, 6360, 445}};
  for (const row& each : rows) {
    board tuned = module;
    tuned.fosc = hertz{each.khz * 1e3};
    hd66730_rig lcd{tuned};
    // Table 14 gives the widest setting as 2.
    for (const int nc : {each.nc, std::min(each.nc, 2)}) {
      lcd.set_mode(each.dt, each.nl, nc);
      EXPECT_EQ(lcd.pattern().lines, each.screen_dots / each.line_dots);
      EXPECT_NEAR(lcd.frame_hz(), each.khz * 1e3 / each.screen_dots, 1e-6);
      EXPECT_NEAR(lcd.frame_hz(), 70, 3.5);
    }
  }
}

TEST_P(hd66730_table, the_bleeder_resistors_of_table_28_give_each_duty_its_bias) {
  struct row {
    int dt, duty;
    double bias, r0;
  };
  for (const row& each :
       {row{0, 14, 4.7, 0.7}, row{1, 27, 6.2, 2.2}, row{2, 40, 7.3, 3.3}, row{3, 53, 8.3, 4.3}}) {
    board biased = module;
    biased.ladder = {each.bias, 10_kohm, 0_kohm, 2};
    biased.vlcd = 8_V;
    hd66730_rig lcd{biased};
    lcd.set_mode(each.dt, 3, 0);
    EXPECT_EQ(lcd.pattern().lines, each.duty);
    const rail_volts rails = lcd.supply().rails;
    const double resistors[] = {1, 1, each.r0, 1, 1};
    EXPECT_DOUBLE_EQ(rails[0].value, 5);
    for (int step = 0; step < 5; ++step) {
      EXPECT_NEAR((rails[step] - rails[step + 1]).value, 8 * resistors[step] / (4 + each.r0), 1e-9);
    }
  }
}

TEST_P(hd66730_table, the_booster_gives_its_typical_voltages) {
  struct row {
    int boost;
    volts vci, typical;
  };
  for (const row& each : {row{2, 4.5_V, 8.9_V}, row{3, 2.7_V, 7.8_V}}) {
    board loaded = module;
    loaded.vcc = each.vci;
    loaded.ladder = {5, ohms{each.typical.value / 0.25e-3 / 5}, 0_kohm, each.boost};
    hd66730_rig lcd{loaded};
    EXPECT_NEAR(lcd.supply().booster[each.boost - 2].value, 0.7, 1e-9) << "stopped";
    lcd.reg(1, 0x70);
    lcd.wait(6ms);  // Five time constants of 1.2 kohm and 1 uF.
    EXPECT_NEAR(lcd.supply().vlcd.value, each.typical.value, 0.005);
    EXPECT_NEAR(lcd.supply().booster[each.boost - 2].value, (each.vci - each.typical).value, 0.005);
  }
}

TEST(hd66730_ac_tables, follow_vcc) {
  const std::pair<volts, std::vector<int>> columns[] = {
      {2.9_V, {500, 250, 80, 20, 140, 30, 1000, 450, 60, 20, 360, 1000, 400, 60, 200, 200, 360}},
      {3.3_V, {500, 150, 80, 20, 140, 30, 1000, 450, 60, 20, 360, 1000, 400, 60, 200, 200, 360}},
      {5_V, {500, 150, 40, 30, 80, 30, 500, 230, 40, 30, 160, 500, 200, 60, 100, 100, 160}}};
  for (const auto& [vcc, nanoseconds] : columns) {
    board module = wired(boards::hd66731_10x4());
    module.vcc = vcc;
    hd66730_rig lcd{module};
    const detail::parallel_timing& bus = lcd.chip().bus().parallel;
    const detail::serial_timing& serial = lcd.chip().bus().serial;
    std::vector<int> found;
    for (const detail::ac_limit& limit :
         {bus.write.cycle, bus.write.active, bus.write.address_setup, bus.write.address_hold,
          bus.write_setup, bus.write_hold, bus.read.cycle, bus.read.active, bus.read.address_setup,
          bus.read.address_hold, bus.read_delay, serial.write.cycle, serial.write.high,
          serial.select_setup, serial.select_hold, serial.input_setup, serial.output_delay}) {
      found.push_back(static_cast<int>(limit.time / 1ns));
    }
    EXPECT_EQ(found, nanoseconds) << vcc.value;
  }
}

}  // namespace
}  // namespace lcdvp::test::hd66730
