// Checks the HD66726's instructions by the chip's dots, voltages and reads.
#include <random>

#include "hd66726_rig.hpp"

namespace lcdvp::test::hd66726 {
namespace {

const strings blank(8, "......");
const strings solid(8, "######");
const strings corner{"#.....", "......", "......", "......",
                     "......", "......", "......", "......"};
const strings inverse{".#####", "######", "######", "######",
                      "######", "######", "######", "######"};

/// Shows `corner` in the first two cells, with the cursor on the second.
struct hd66726_dots : testing::Test, started_rig {
  hd66726_dots() {
    put(cgram_1, 0, {0x01});
    put(ddram, 0, {0, 0});
    seek(ddram, 1);
  }
  /// Returns a cell in both phases of the blink.
  std::vector<strings> phases(int line, int seg) {
    const strings first = cell(line, seg);
    wait_frames(32);
    return {first, cell(line, seg)};
  }
  static auto alternates(const strings& a, const strings& b) {
    return testing::UnorderedElementsAre(a, b);
  }
};

TEST_F(hd66726_dots, a_rom_glyph_leaves_its_left_column_blank) {
  print("T");
  EXPECT_THAT(cell(0, 6), ElementsAre(".#####", "...#..", "...#..", "...#..", "...#..", "...#..",
                                      "...#..", "......"));
}

TEST_F(hd66726_dots, each_character_cursor_has_its_two_phases) {
  strings underlined = corner;
  underlined[7] = "######";
  op(0x2A);
  EXPECT_THAT(phases(0, 6), alternates(underlined, underlined));
  op(0x29);
  EXPECT_THAT(phases(0, 6), alternates(corner, solid));
  op(0x2B);
  EXPECT_THAT(phases(0, 6), alternates(underlined, solid));
  op(0x2C);
  EXPECT_THAT(phases(0, 6), alternates(corner, inverse));
  EXPECT_THAT(phases(0, 0), alternates(corner, corner));
}

TEST_F(hd66726_dots, each_line_cursor_covers_the_line) {
  cmd({0x35, 0x2A});
  EXPECT_EQ(dots("COM8"), std::string(96, '#'));
  op(0x29);
  EXPECT_THAT(phases(0, 0), alternates(corner, blank));
  op(0x2C);
  EXPECT_THAT(phases(0, 0), alternates(inverse, inverse));
  for (int line = 0; line < 5; ++line) {  // The rows are those of Table 45.
    seek(ddram, 16 * line + 15);
    EXPECT_EQ(column(50),
              std::string(8 * line, '.') + "########" + std::string(32 - 8 * line, '.'));
  }
}

TEST_F(hd66726_dots, graphics_have_no_cursor) {
  cmd({0x2A, 0x23});
  EXPECT_EQ(cell(0, 6), blank);
}

TEST_F(hd66726_dots, reversal_spares_icons_and_undriven_lines) {
  put(segram, 0, {0x01});
  op(0x3A);
  for (const int entry_mode : {0x26, 0x27}) {
    op(entry_mode);
    EXPECT_EQ(cell(0, 0), inverse);
    EXPECT_EQ(cell(1, 90), solid);
    EXPECT_EQ(cell(2, 0), blank);
    EXPECT_EQ(dots("COMS1", 0, 3), "#..");
  }
}

TEST_F(hd66726_dots, sgs_mirrors_the_characters) {
  op(0x05);
  EXPECT_EQ(dots("COM1"), std::string(89, '.') + "#.....#");
}

TEST_F(hd66726_dots, vertical_scroll_wraps_and_spares_icons) {
  put(segram, 0, {0x01});
  for (const int entry_mode : {0x22, 0x23}) {
    op(entry_mode);
    for (int rows = 0; rows < 40; ++rows) {
      op(0x48 | rows / 8);
      op(0x50 | rows % 8);
      std::string expected(40, '.');
      expected[(40 - rows) % 40] = '#';
      EXPECT_EQ(column(0), expected) << rows;
      EXPECT_EQ(dots("COMS1", 0, 1), "#");
    }
  }
}

TEST_F(hd66726_dots, double_height_repeats_each_row) {
  put(cgram_1, 0, {0x85});
  op(0x41);
  EXPECT_EQ(column(0).substr(0, 17), "##..##........##.");
  cmd({0x4C, 0x42});  // DL2 applies to the second line shown, which is DDRAM's first.
  EXPECT_EQ(column(0).substr(0, 25), "........##..##........##.");
}

TEST_F(hd66726_dots, centring_puts_a_tall_third_line_on_the_last_rows) {
  number_lines();
  cmd({0x36, 0x44});
  EXPECT_THAT(text(), ElementsAre("4", testing::StartsWith("1"), "2", "3", "3"));
}

TEST_F(hd66726_dots, display_off_sleep_and_standby_ground_the_pins_and_keep_the_ram) {
  const std::pair<words, words> off_and_on[] = {
      {{0x30}, {0x34}}, {{0x0E}, {0x0C}}, {{0x0D}, {0x03, 0x0C}}};
  for (const auto& [off, on] : off_and_on) {
    cmd(off);
    EXPECT_EQ(pattern().lines, 0);
    EXPECT_EQ(pattern().rails[core().resting_rail()], 0_V);
    cmd(on);
    EXPECT_EQ(cell(0, 0), corner);
  }
}

TEST_F(hd66726_dots, clear_and_home_select_ddram_and_only_clear_restores_increment) {
  op(0x20);
  seek(segram, 5);
  op(0x02);
  print("ab");  // A return home leaves I/D at 0.
  EXPECT_EQ(get(ddram, 0, 2), (words{'a', 'b'}));
  EXPECT_EQ(text()[4], "               b");
  seek(segram, 5);
  op(0x01);
  print("cd");
  EXPECT_THAT(text(), ElementsAre("cd", "", "", "", ""));
  EXPECT_EQ(get(cgram_1, 0), words{0x01});
}

TEST_F(hd66726_dots, reset_restores_every_register) {
  cmd({0x07, 0x25, 0x2F, 0x37, 0x47, 0x4A, 0x53, 0x5B, 0x67, 0x6F, 0x77, 0x14});
  reset();
  EXPECT_EQ(pattern().lines, 0);
  EXPECT_EQ(supply().booster[0], 0_V);
  EXPECT_EQ(key_scan().ports(), 0);
  hold({1, 1, 1, 1});
  data({0x00, 0x10});
  cmd({0x0C, 0x34, 0x18});  // With SW = 0, the last word leaves CT at 0.
  wait(10ms);
  EXPECT_FALSE(key_scan().interrupting());
  EXPECT_LE(key_scan().next_strobe_change() - now(), 160us);
  EXPECT_EQ(pattern().lines, 34);
  EXPECT_NEAR(supply().rails[0].value, 3 * 8 / 11.2, 1e-9);
  EXPECT_EQ(cell(0, 0), corner);
  EXPECT_THAT(phases(0, 12), alternates(blank, blank));
  EXPECT_THAT(text(), ElementsAre("\uE000\uFFFD", "", "", "", ""));
}

TEST(hd66726_supply, amp_switches_the_booster_and_the_followers) {
  started_rig lcd;
  lcd.wait(10ms);
  lcd.op(0x08);
  EXPECT_EQ(lcd.supply().rails, rail_volts{});
  lcd.wait(10ms);
  EXPECT_EQ(lcd.supply().booster[0], 0_V);
  lcd.op(0x0C);
  lcd.wait(1ms);
  EXPECT_THAT(lcd.supply().vlcd.value, testing::AllOf(testing::Gt(1), testing::Lt(8)));
  lcd.wait(9ms);
  EXPECT_NEAR(lcd.supply().vlcd.value, 8.9, 1e-9);
}

TEST(hd66726_supply, external_levels_replace_the_ladder) {
  started_rig lcd;
  lcd.set_supply({3_V, {}, 9_V, {{7_V, 6_V, 5_V, 2_V, 1_V}}});
  lcd.op(0x13);
  EXPECT_EQ(lcd.supply().rails, (rail_volts{7_V, 6_V, 5_V, 2_V, 1_V, 0_V}));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66726_bus, reads_begin_with_dummy_words) {
  for (const bus_kind bus : every_bus) {
    SCOPED_TRACE(to_string(bus));
    const bool serial = bus == bus_kind::serial;
    hd66726_rig lcd{on_bus(bus)};
    for (const memory ram : {ddram, cgram_2, cgram_1, segram}) {
      lcd.put(ram, 0x3F, {0xA1, 0xB2, 0xC3});
      lcd.seek(ram, 0x3F);
      EXPECT_EQ(lcd.read(3), (serial ? words{0, 0, 0xA1} : words{0, 0xA1, 0xB2}));
      // Each serial frame has its own dummy words.
      EXPECT_EQ(lcd.read(serial ? 3 : 1), (serial ? words{0, 0, 0xB2} : words{0xC3}));
    }
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

TEST(hd66726_bus, the_address_skips_gaps_and_wraps_both_ways) {
  const struct {
    memory ram;
    int from, to;
  } steps[] = {{ddram, 0x0F, 0x10},     {ddram, 0x4F, 0},   {cgram_1, 0x05F, 0x100},
               {cgram_1, 0x35F, 0x000}, {cgram_2, 0x5F, 0}, {segram, 0x5F, 0}};
  for (const auto& step : steps) {
    hd66726_rig lcd;
    lcd.put(step.ram, step.from, {1, 2});
    EXPECT_EQ(lcd.get(step.ram, step.to), words{2});
    lcd.op(0x20);
    EXPECT_EQ(lcd.get(step.ram, step.to, 2), (words{2, 1}));
  }
}

TEST(hd66726_bus, four_zero_nibbles_resynchronise) {
  for (const bus_kind bus : {bus_kind::m68_4, bus_kind::i80_4}) {
    for (const bool out_of_step : {false, true}) {
      started_rig lcd{on_bus(bus)};
      if (out_of_step) lcd.strobe(false, 0x7);
      for (int zero = 0; zero < 4; ++zero) lcd.strobe(false, 0);
      lcd.print("ok");
      EXPECT_EQ(lcd.text()[0], "ok");
    }
  }
}

struct outcome {
  std::vector<std::vector<dot_matrix>> pictures;
  std::vector<rail_volts> rails;
  words reads;
};

outcome play_random_stream(bus_kind bus, unsigned seed) {
  std::mt19937 random{seed};
  started_rig lcd{on_bus(bus)};
  outcome seen;
  for (int step = 1; step <= 400; ++step) {
    // An instruction ends within one clock period on every bus, so the blink phases agree.
    lcd.wait_until(step * 20ms);
    const int code = static_cast<int>(random() % 256);
    const unsigned kind = random() % 8;
    if (kind < 2) {
      words values(1 + random() % 4);
      for (auto& value : values) value = random() % 256;
      lcd.data(values);
    } else if (kind == 2) {
      seen.reads.push_back(lcd.get(static_cast<memory>(code % 4), code / 4).front());
    } else if (kind == 3) {
      lcd.cmd({0x0C, 0x34});
    } else {
      // The stream has no NOP, which could resynchronise a 4-bit bus in mid-word.
      lcd.op(std::max(1, kind == 4 ? code : code / 2));
    }
    lcd.wait_until(step * 20ms + 15ms);
    seen.pictures.push_back(lcd.pattern().frames);
    seen.rails.push_back(lcd.supply().rails);
  }
  return seen;
}

TEST(hd66726_bus, a_random_stream_gives_the_same_dots_on_every_bus) {
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const outcome serial = play_random_stream(bus_kind::serial, seed);
    int changes = 0;
    for (std::size_t step = 1; step < serial.pictures.size(); ++step) {
      changes += serial.pictures[step] != serial.pictures[step - 1] ? 1 : 0;
    }
    EXPECT_GT(changes, 50);
    for (const bus_kind bus : every_bus) {
      if (bus == bus_kind::serial) continue;
      SCOPED_TRACE(std::string{to_string(bus)} + ", seed " + std::to_string(seed));
      const outcome other = play_random_stream(bus, seed);
      EXPECT_TRUE(other.pictures == serial.pictures);
      EXPECT_TRUE(other.rails == serial.rails);
      EXPECT_EQ(other.reads, serial.reads);
    }
  }
}

}  // namespace
}  // namespace lcdvp::test::hd66726
