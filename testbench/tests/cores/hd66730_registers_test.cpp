// What the registers of the HD66730 and HD66731 put on the glass.
#include <bitset>

#include "hd66730_rig.hpp"

namespace lcdvp::test::hd66730 {
namespace {

using hd66730_chip = on_each_board_and_bus;
INSTANTIATE_TEST_SUITE_P(on, hd66730_chip, on_each_board_and_bus::runs(),
                         on_each_board_and_bus::name);

const std::string dark(12, '#');
const std::string clear(12, '.');

TEST_P(hd66730_chip, reset_restores_every_register_and_clears_only_ddram) {
  started_rig lcd{module};
  lcd.define(1, 0x21, 0x03);
  lcd.put(segram, 0, {0x15});
  lcd.put(0, "old");
  for (const auto& [index, value] :
       {std::pair{0, 0x03}, {2, 0x05}, {4, 0x13}, {5, 0x25}, {6, 0x1F}, {7, 0x06}, {3, 0x07}}) {
    lcd.reg(index, value);
  }
  lcd.reset();
  EXPECT_EQ(lcd.pattern().frame_period, 53 * 72 * one_clock);
  EXPECT_NEAR(lcd.supply().vlcd.value, 4.3, 1e-9) << "the booster has stopped";
  EXPECT_FALSE(lcd.core().showing());
  EXPECT_EQ(lcd.core().extension().data, module.chip == "hd66730");

  lcd.reg(8, 0x27);
  lcd.reg(9, {0xC1, 0xC2});
  EXPECT_THAT(lcd.get(ddram, 0x26, 4), ElementsAre(0xA0, 0xC1, 0xC2, 0xA0)) << "one line, upwards";
  EXPECT_THAT(lcd.get(ddram, 0, 3), ElementsAre(0xA0, 0xA0, 0xA0));
  lcd.put(ddram, 0, {0xA0, 0xA0, 0x01, 0x00});
  lcd.reg(1, lcd.function_set(0));
  lcd.reg(3, 0x03);
  EXPECT_EQ(lcd.cell(12, 24), strings(13, "#....#....##" + clear)) << "no scroll and no cursor";
  EXPECT_EQ(lcd.row(0, 0, 6), ".#.#.#");
}

TEST_P(hd66730_chip, during_reset_it_is_busy_selects_no_row_and_takes_an_index) {
  started_rig lcd{module};
  lcd.chip().set_reset(lcd.now(), true);
  lcd.wait(10ms);
  EXPECT_EQ(lcd.status() >> 7, 1);
  lcd.cmd({4});
  EXPECT_EQ(lcd.status() >> 7, 1);
  const drive_pattern drive = lcd.pattern();
  for (int pin = 0; pin < drive.com_pins; ++pin) EXPECT_FALSE(drive.scanned[pin]);
  lcd.chip().set_reset(lcd.now(), false);
  EXPECT_EQ(lcd.status() >> 7, 0);
  lcd.data({0x13});
  EXPECT_EQ(lcd.pattern().frame_period, 53 * 120 * one_clock);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66730_chip, the_status_follows_the_scan_and_the_vertical_scroll) {
  for (const auto& [dt, first] : {std::pair{3, 0}, {1, 0}, {2, 2 * 13 + 5}}) {
    hd66730_rig lcd{module};
    lcd.reg(5, first / 13 << 5 | first % 13);
    lcd.set_mode(dt, 3, 1);
    const picoseconds start = lcd.now() + lcd.pattern().frame_period;
    // The icons' line reads as the row after the last.
    for (int line = 0; line <= 13 * (dt + 1); ++line) {
      lcd.wait_until(start + (120 * line + 60) * one_clock);
      const int row = (first + line) % 52;
      EXPECT_EQ(lcd.status(), row / 13 << 5 | row % 13) << "DT " << dt << ", line " << line;
    }
  }
}

TEST_P(hd66730_chip, the_index_has_four_bits_and_five_values_name_no_register) {
  started_rig lcd{module};
  lcd.reg(0xF9, 0xC1);
  for (int index = 0xA; index <= 0xE; ++index) lcd.reg(index, 0xFF);
  lcd.reg(9, 0xC2);
  EXPECT_EQ(lcd.text()[0], "AB");
}

TEST_P(hd66730_chip, clear_and_home_select_ddram_address_0) {
  started_rig lcd{module};
  lcd.print("ABC");
  lcd.seek(segram, 5);
  lcd.reg(2, 0x08);
  lcd.reg(9, 0xF8);
  EXPECT_EQ(lcd.text()[0], "xBC");
  lcd.seek(cgram, 5);
  lcd.reg(1, lcd.function_set(1) | 1);
  lcd.reg(9, 0xF9);
  EXPECT_EQ(lcd.text()[0], "y");
  lcd.reg(0, 0x05);
  lcd.reg(9, 0xFA);
  EXPECT_EQ(lcd.text()[0], "yz") << "RM = 1 is DDRAM too";
}

TEST_P(hd66730_chip, a_read_needs_an_address_or_a_dummy_read_first) {
  started_rig lcd{module};
  lcd.print("ABCD");
  EXPECT_THAT(lcd.get(ddram, 1, 2), ElementsAre(0xC2, 0xC3));
  lcd.put(0, "x");
  EXPECT_THAT(lcd.read(3), ElementsAre(testing::Ne(0xC2), 0xC3, 0xC4));
  lcd.put(segram, 0, {1, 2, 3});
  lcd.seek(ddram, 0);
  lcd.reg(0, 0x07);
  lcd.cmd({9});
  EXPECT_THAT(lcd.read(3), ElementsAre(testing::Ne(1), 2, 3));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66730_chip, characters_and_icons_have_a_switch_each_and_standby_hides_both) {
  started_rig lcd{module};
  lcd.define(0, 0x3F, 0x3F);
  lcd.put(segram, 0, {0x3F, 0x3F});
  lcd.put(ddram, 0, {0, 0});
  const picoseconds awake = lcd.pattern().frame_period;
  for (int r3 = 7; r3 >= 0; --r3) {
    lcd.reg(3, r3);
    EXPECT_EQ(lcd.row(1, 0, 12), r3 == 2 || r3 == 3 ? dark : clear) << r3;
    EXPECT_EQ(lcd.row(0, 0, 12), r3 == 1 || r3 == 3 ? dark : clear) << r3;
    EXPECT_EQ(lcd.text()[0], r3 == 2 || r3 == 3 ? "\uE000" : "");
    EXPECT_EQ(lcd.pattern().frame_period, awake * (r3 >= 4 ? 32 : 1));
  }
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66730_chip, ram_can_be_written_in_standby) {
  started_rig lcd{module};
  lcd.reg(3, 0x07);
  lcd.put(0, "zz");
  lcd.reg(3, 0x03);
  EXPECT_EQ(lcd.text()[0], "zz");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// The codes are from Tables 20 and 21. The lower bytes of the first three have bit 7 set.
TEST_P(hd66730_chip, full_and_half_size_characters_mix) {
  started_rig lcd{module};
  lcd.data({0xEC, 0x0A, 0xB1, 0xFE, 0x02, 0xD4, 0x0A, 0xCD, 0xC3, 0x2E, 0x07});
  EXPECT_EQ(lcd.text()[0], "東1京都MC小");
  lcd.define(0, 0x3F, 0x3F);
  lcd.put(ddram, 0, {0xA0, 0x00, 0x00, 0xA0, 0xA0});
  EXPECT_EQ(lcd.row(13, 0, 30), "......" + dark + clear);
}

TEST_P(hd66730_chip, a_code_across_the_last_column_breaks) {
  started_rig lcd{module};
  lcd.reg(4, 0x03);
  lcd.put(ddram, 0x0A, {0xC1, 0xEC, 0x0A});
  EXPECT_EQ(lcd.text()[0], "          Al") << "EC alone is a half-size l";
  lcd.put(ddram, 0x0A, {0xEC, 0x0A, 0x07});
  EXPECT_EQ(lcd.text()[0], "          東") << "0A takes the byte before it as its lower half";
  lcd.reg(4, 0x13);
  EXPECT_THAT(lcd.text()[0], testing::StartsWith("          l"));
}

TEST_P(hd66730_chip, each_cgram_byte_has_its_attribute_and_ddram_has_no_say) {
  const strings phases[] = {
      {"##...#", "##...#"}, {"..###.", "..###."}, {"##...#", "......"}, {"##...#", "..###."}};
  started_rig lcd{module};
  lcd.data({0x02, 0x60});
  for (int attribute = 0; attribute < 4; ++attribute) {
    lcd.define(2, attribute << 6 | 0x31, 0x0C);
    EXPECT_EQ(lcd.both_phases([&] { return lcd.row(13, 0, 6); }), phases[attribute]);
    EXPECT_EQ(lcd.both_phases([&] { return lcd.row(13, 6, 6); }), strings(2, "..##.."));
  }
}

// The expected values are from Table 13.
TEST_P(hd66730_chip, each_of_the_three_cursors_has_its_dots) {
  const std::string normal = "##........##";
  const std::string inverse = "..########..";
  started_rig lcd{module};
  lcd.define(0, 0x30, 0x03);
  lcd.put(ddram, 2, {0, 0});
  lcd.reg(8, 2);
  lcd.reg(2, 0x04);
  strings underlined(13, normal);
  underlined[11] = dark;
  EXPECT_EQ(lcd.cell(12), underlined);
  lcd.wait_frames(32);
  EXPECT_EQ(lcd.cell(12), underlined);
  for (const auto& [r2, phases] : {std::pair{0x05, strings{dark, normal}},
                                   {0x06, strings{normal, inverse}},
                                   {0x07, strings{normal, inverse}},
                                   {0x03, strings{normal, normal}}}) {
    lcd.reg(2, r2);
    for (const int com : {1, 13}) {
      EXPECT_EQ(lcd.both_phases([&] { return lcd.row(com, 12, 12); }), phases) << r2;
    }
  }
}

TEST_P(hd66730_chip, the_cursor_follows_the_address_and_fits_a_half_size_character) {
  started_rig lcd{module};
  lcd.set_mode(1, 1, 0);
  lcd.reg(2, 0x04);
  lcd.put(0x40, " ");
  EXPECT_EQ(lcd.row(25, 0, 18), "......######......");
  EXPECT_EQ(lcd.row(12, 0, 12), clear);
  lcd.reg(0, 0x00);
  lcd.reg(9, 0xA0);
  EXPECT_EQ(lcd.row(25, 0, 18), "######............");
}

TEST_P(hd66730_chip, blinking_changes_every_32_frames) {
  started_rig lcd{module};
  lcd.reg(2, 0x05);
  std::string seen;
  for (int frame = 0; frame < 128; ++frame) {
    seen += lcd.row(1, 0, 1);
    lcd.wait_frames(1);
  }
  const std::string cycle = std::string(32, '#') + std::string(32, '.');
  EXPECT_THAT(cycle + cycle + cycle, testing::HasSubstr(seen));
}

TEST_P(hd66730_chip, horizontal_scroll_moves_all_but_the_fixed_characters_by_up_to_48_dots) {
  started_rig lcd{module};
  lcd.set_mode(1, 1, 2);
  std::string line;
  for (int character = 0; character < 8; ++character) lcd.define(character, 0x21, character + 1);
  lcd.seek(ddram, 0);
  for (int place = 0; place < 20; ++place) {
    lcd.data(bytes({place % 8, 0}));
    line += "#....#" + std::bitset<6>(place % 8 + 1).to_string('.', '#');
  }
  const std::size_t width = std::min<std::size_t>(lcd.row(1).size(), 120);
  for (int ps = 0; ps < 4; ++ps) {
    lcd.reg(6, ps << 4 | 1);
    for (int sq = 0; sq < 64; ++sq) {
      lcd.reg(7, sq);
      const std::string moved = std::string{line}.erase(12 * ps, std::min(sq, 48));
      ASSERT_EQ(lcd.row(7, 0, width), moved.substr(0, width)) << "PS " << ps << ", SQ " << sq;
    }
  }
}

TEST_P(hd66730_chip, each_line_has_its_scroll_enable_and_icons_stay) {
  started_rig lcd{module};
  lcd.set_mode(1, 3, 1);
  lcd.put(segram, 0, {0x30});
  for (int line = 0; line < 4; ++line) lcd.put(line << 5, "ab東cd");
  lcd.reg(7, 12);
  for (int se = 0; se < 16; ++se) {
    lcd.reg(6, se);
    for (int line = 0; line < 4; ++line) {
      lcd.reg(5, line << 5);
      EXPECT_EQ(lcd.text()[0], (se >> line & 1) != 0 ? "東cd" : "ab東cd");
    }
    EXPECT_EQ(lcd.row(0, 0, 6), "##....");
  }
  lcd.reg(6, 0x1F);
  EXPECT_EQ(lcd.text()[0], "abcd");
}

TEST_P(hd66730_chip, vertical_scroll_wraps_round_the_lines_that_nl_sets) {
  for (const auto& [dt, nl] : {std::pair{0, 0}, {0, 1}, {0, 3}, {1, 1}, {1, 3}, {2, 3}, {3, 3}}) {
    started_rig lcd{module};
    lcd.set_mode(dt, nl, 0);
    // Each raster row shows its own number.
    lcd.seek(cgram, 0);
    for (int row = 0; row < 52; ++row) lcd.data(bytes({row, 0}));
    for (int line = 0; line <= nl; ++line) {
      lcd.put(ddram, line * 0x80 / (nl + 1), bytes({line, 0}));
    }
    const int rows = 13 * (nl + 1);
    const int last_com = std::min(13 * (dt + 1), module.name == "hd66730-6x2" ? 25 : 51);
    for (int first = 0; first < rows; ++first) {
      lcd.reg(5, first / 13 << 5 | first % 13);
      for (const int com : {1, 13, last_com}) {
        ASSERT_EQ(lcd.row(com, 0, 6), std::bitset<6>((first + com - 1) % rows).to_string('.', '#'))
            << "DT " << dt << ", NL " << nl << ", from row " << first << ", COM" << com;
      }
    }
  }
}

TEST_P(hd66730_chip, the_text_of_every_row_moves_on_at_the_same_raster) {
  started_rig lcd{module};
  const int lines = module.name == "hd66730-6x2" ? 2 : 4;
  for (int line = 0; line < lines; ++line) lcd.put(line * 0x80 / lines, std::to_string(line));
  for (int raster = 0; raster < 13; ++raster) {
    lcd.reg(5, raster);
    for (int row = 0; row < lines; ++row) {
      EXPECT_EQ(lcd.text().at(row).at(0), '0' + (row + raster / 7) % lines) << "SL " << raster;
    }
  }
}

TEST(hd66730_extension, ext1_and_ext2_open_the_outputs_beyond_the_chip) {
  for (int ext = 0; ext < 4; ++ext) {
    started_rig lcd{wired(boards::hd66730_10x4())};
    lcd.define(0, 0x3F, 0x3F);
    lcd.put(ddram, 0, words(80));
    lcd.reg(1, 0x4C | ext << 4);
    EXPECT_EQ(lcd.row(1, 70, 2), ext % 2 == 1 ? "##" : "#.");
    EXPECT_EQ(lcd.row(52, 0, 1), ext >= 2 ? "#" : ".");
    EXPECT_EQ(lcd.core().extension().clocks, ext != 0);
  }
}

TEST(hd66730_extension, ext2_takes_com25_from_the_glass) {
  started_rig lcd;
  lcd.define(0, 0x3F, 0x3F);
  lcd.put(ddram, 0x40, {0, 0});
  EXPECT_EQ(lcd.row(25, 0, 12), dark);
  lcd.reg(1, 0x64);
  EXPECT_EQ(lcd.row(24, 0, 12), dark);
  EXPECT_EQ(lcd.row(25, 0, 12), clear);
}

TEST(hd66730_trace, names_a_word_by_the_index) {
  hd66730_rig lcd;
  strings meanings;
  lcd.trace([&](const access& word) { meanings.push_back(word.meaning); });
  lcd.reg(1, 0x45);
  lcd.reg(9, 0xC1);
  lcd.read(2);
  EXPECT_THAT(meanings, ElementsAre("index ID=1", "function set BST=1 EXT2=0 EXT1=0 DT=1 DCL=1",
                                    "index ID=9", "DDRAM[00]", "dummy read", "DDRAM[02]"));
}

}  // namespace
}  // namespace lcdvp::test::hd66730
