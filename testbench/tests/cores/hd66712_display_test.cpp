// What the HD66712 puts on its COM and SEG pins.
#include "hd66712_rig.hpp"

namespace lcdvp::test {
namespace {

using testing::Each;

const strings letter_h{"#...#", "#...#", "#...#", "#####", "#...#", "#...#", "#...#", "....."};

// A blink changes phase at the first frame after each 370 ms.
constexpr picoseconds blinked = 555ms;
constexpr picoseconds unblinked = 925ms;

// Character 0 is one dot in the top left corner of its cell.
void define_corner_dot(hd66712_rig& lcd, int width) {
  lcd.cmd({0x40});
  lcd.data({static_cast<std::uint16_t>(1 << (width - 1)), 0, 0, 0, 0, 0, 0, 0});
}

std::string dot_at(std::size_t seg) { return std::string(60, '.').replace(seg, 1, "#"); }

TEST(hd66712_display, each_band_starts_where_table_15_says) {
  struct mode {
    unsigned n;
    std::uint16_t extension;
    words starts;
  };
  for (const mode& each : std::vector<mode>{{0x0, 0x08, {0x00, 0x0C}},
                                            {0x0, 0x0C, {0x00, 0x0A}},
                                            {0x8, 0x08, {0x00, 0x0C, 0x40, 0x4C}},
                                            {0x8, 0x0C, {0x00, 0x0A, 0x40, 0x4A}},
                                            {0x0, 0x09, {0x00, 0x20, 0x40, 0x60}},
                                            {0x8, 0x0D, {0x00, 0x20, 0x40, 0x60}}}) {
    const int width = (each.extension & 4) != 0 ? 6 : 5;
    hd66712_rig lcd;
    lcd.extended({each.extension});
    lcd.function_set(each.n);
    define_corner_dot(lcd, width);
    lcd.cmd({0x01, 0x0C});
    for (std::size_t band = 0; band < each.starts.size(); ++band) {
      lcd.cmd({static_cast<std::uint16_t>(0x80 + each.starts[band] + band)});
      lcd.data({0});
    }
    for (std::size_t band = 0; band < each.starts.size(); ++band) {
      EXPECT_EQ(lcd.dots("COM" + std::to_string(band * 8 + 1)), dot_at(band * width))
          << "N " << each.n << ", extension " << each.extension << ", band " << band;
    }
  }
}

TEST(hd66712_display, off_keeps_the_ram_and_goes_on_scanning) {
  hd66712_rig lcd;
  lcd.start();
  lcd.print("H");
  lcd.cmd({0x0B});
  EXPECT_THAT(lcd.text(), ElementsAre("", ""));
  EXPECT_THAT(lcd.cell(1, 0, 60), Each(std::string(60, '.')));
  EXPECT_EQ(lcd.pattern().lines, 33);
  lcd.cmd({0x0C});
  EXPECT_EQ(lcd.cell(1, 0), letter_h);
}

TEST(hd66712_display, six_dot_cells_leave_the_left_column_of_rom_characters_blank) {
  hd66712_rig lcd;
  lcd.extended({0x0C, 0x01});
  lcd.start();
  lcd.print("HH");
  EXPECT_EQ(lcd.dots("COM4", 0, 13), ".#####.#####.");
  EXPECT_EQ(lcd.text()[0], "HH");
}

// The expected values are from Table 7.
TEST(hd66712_display, codes_below_10_show_cgram_whatever_their_bit_3) {
  hd66712_rig lcd;
  lcd.start();
  lcd.cmd({0x78});
  lcd.data({0x10, 0x08, 0x04, 0x02, 0x01, 0x20, 0xE0, 0x1F});
  lcd.cmd({0x80});
  lcd.data({0x07, 0x0F});
  const strings drawn{"#....", ".#...", "..#..", "...#.", "....#", ".....", ".....", "#####"};
  EXPECT_EQ(lcd.cell(1, 0), drawn);
  EXPECT_EQ(lcd.cell(1, 5), drawn);
  EXPECT_EQ(lcd.text()[0], "\uE007\uE007");
}

// The expected values are from Table 8.
TEST(hd66712_display, segram_drives_both_icon_pins) {
  hd66712_rig lcd;
  lcd.start();
  lcd.extended({0x40});
  lcd.data({0x30, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x01, 0x1F, 0x1F, 0x1F, 0x1F});
  const std::string ends = '#' + std::string(58, '.') + '#';
  EXPECT_EQ(lcd.dots("COM0"), ends);
  EXPECT_EQ(lcd.dots("COM33"), ends);
  lcd.function_set(0x0);
  EXPECT_EQ(lcd.dots("COM0"), ends);
  EXPECT_EQ(lcd.dots("COM17"), ends);
  EXPECT_FALSE(lcd.pattern().scanned[18]);
  EXPECT_FALSE(lcd.pattern().scanned[33]);
}

// The expected values are from Table 7, note 6, and Table 8, note 5.
TEST(hd66712_display, blink_bits_act_only_with_be) {
  for (const bool be : {false, true}) {
    for (const std::size_t width : {5, 6}) {
      hd66712_rig lcd;
      lcd.extended({static_cast<std::uint16_t>(width == 6 ? 0x0C : 0x08), 0x01, 0x40});
      const words rows{0x3F, 0x7F, 0xBF, 0xFF, 0, 0, 0, 0};
      lcd.data(rows);
      lcd.cmd({0x40});
      lcd.data(rows);
      lcd.cmd({0x80});
      lcd.data({0});
      lcd.function_set(be ? 0xE : 0xC);
      lcd.start();  // BE stays set after RE is cleared.
      const std::string on(width, '#');
      const std::string off(width, '.');
      for (const picoseconds time : {blinked, unblinked}) {
        lcd.wait_until(time);
        const strings want =
            be && time == blinked ? strings{on, '.' + on.substr(1), off, off} : strings(4, on);
        for (std::size_t row = 0; row < want.size(); ++row) {
          EXPECT_EQ(lcd.cell(1, 0, width)[row], want[row]);
          EXPECT_EQ(lcd.dots("COM0", row * width, width), want[row]);
        }
      }
    }
  }
}

class hd66712_cursor : public testing::Test {
 protected:
  hd66712_cursor() {
    lcd.start();
    lcd.print("HH");
    lcd.cmd({0x81});
  }

  hd66712_rig lcd;
};

TEST_F(hd66712_cursor, the_underline_is_steady) {
  lcd.cmd({0x0E});
  strings underlined = letter_h;
  underlined[7] = "#####";
  for (const picoseconds time : {blinked, unblinked}) {
    lcd.wait_until(time);
    EXPECT_EQ(lcd.cell(1, 0), letter_h);
    EXPECT_EQ(lcd.cell(1, 5), underlined);
  }
}

TEST_F(hd66712_cursor, the_block_switches_every_370_milliseconds) {
  lcd.cmd({0x0D});
  for (int phase = 0; phase < 30; ++phase) {
    // The phase never changes within a frame, which takes 12.2 ms.
    for (const picoseconds into : {13ms, 369ms}) {
      lcd.wait_until(phase * 370ms + into);
      EXPECT_EQ(lcd.cell(1, 5), phase % 2 == 1 ? strings(8, "#####") : letter_h) << phase;
    }
  }
}

TEST_F(hd66712_cursor, inversion_overrides_the_other_two) {
  lcd.extended({0x0A});
  for (const std::uint16_t control : {0x0C, 0x0F}) {
    lcd.cmd({control});
    lcd.wait(blinked);
    EXPECT_THAT(lcd.cell(1, 5), ElementsAre(".###.", ".###.", ".###.", ".....", ".###.", ".###.",
                                            ".###.", "#####"));
    lcd.wait(205ms);
    EXPECT_EQ(lcd.cell(1, 5), letter_h);
  }
}

TEST_F(hd66712_cursor, it_follows_the_address_counter_into_cgram) {
  lcd.cmd({0x0E, 0x43});
  EXPECT_EQ(lcd.dots("COM8", 0, 25), "...............#####.....");
}

TEST(hd66712_shift, each_line_rotates_within_itself) {
  hd66712_rig lcd;
  lcd.start();
  lcd.print("ab");
  lcd.cmd({0xA7});
  lcd.print("zAB");
  lcd.cmd({0x1C});
  EXPECT_THAT(lcd.text(), ElementsAre("zab", " AB"));
  EXPECT_EQ(lcd.status(), 0x42);
  lcd.cmd(words(41, 0x18));
  EXPECT_THAT(lcd.text(), ElementsAre("ab", "AB"));
}

TEST(hd66712_shift, four_lines_rotate_in_20_and_one_line_in_80) {
  hd66712_rig four{text_only(boards::hd66712_12x4())};
  four.extended({0x09});
  four.start();
  four.cmd({0xF3});
  four.print("ZA");
  four.cmd({0x1C});
  EXPECT_THAT(four.text(), ElementsAre(" A", "", "", "Z"));

  hd66712_rig one{one_line()};
  one.cmd({0x30, 0x0C, 0xCF});
  one.print("ZA");
  one.cmd({0x1C});
  EXPECT_THAT(one.text(), ElementsAre("ZA"));
}

TEST(hd66712_shift, only_ddram_writes_shift_with_s) {
  hd66712_rig lcd;
  lcd.start();
  lcd.print("AB");
  lcd.cmd({0x05, 0x40});
  lcd.data({0});
  lcd.extended({0x40});
  lcd.data({0});
  lcd.cmd({0x83});
  lcd.read();
  EXPECT_EQ(lcd.text()[0], "AB");
  lcd.print("C");
  EXPECT_EQ(lcd.text()[0], " ABC");
}

TEST(hd66712_shift, clear_ends_the_shift_but_keeps_s) {
  hd66712_rig lcd;
  lcd.start();
  lcd.cmd({0x05, 0x1C, 0x1C, 0x01});
  lcd.print("AB");
  lcd.cmd({0x1C, 0x1C});
  EXPECT_EQ(lcd.text()[0], "AB");
}

// The expected values are from Table 11.
TEST(hd66712_scroll, enabled_lines_move_left_by_up_to_48_dots) {
  hd66712_rig lcd{text_only(boards::hd66712_12x4())};
  lcd.extended({0x0D, 0x01});
  define_corner_dot(lcd, 6);
  for (const std::uint16_t address : {0x89, 0xA9, 0xC9, 0xE9}) {
    lcd.cmd({address});
    lcd.data({0});
  }
  lcd.start();
  for (int line = 0; line < 4; ++line) {
    for (int hds = 0; hds < 64; ++hds) {
      lcd.extended(
          {static_cast<std::uint16_t>(0x10 | 1 << line), static_cast<std::uint16_t>(0xC0 | hds)});
      for (int shown = 0; shown < 4; ++shown) {
        ASSERT_EQ(lcd.dots("COM" + std::to_string(shown * 8 + 1)),
                  dot_at(shown == line ? 54 - std::min(hds, 48) : 54));
      }
    }
  }
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66712_scroll, dots_cross_the_fold_and_add_to_the_shift) {
  hd66712_rig lcd;
  define_corner_dot(lcd, 5);
  lcd.cmd({0x8D});
  lcd.data({0});
  lcd.start();
  lcd.cmd({0x18});
  EXPECT_EQ(lcd.dots("COM9"), dot_at(0));
  lcd.extended({0x13, 0x81});
  EXPECT_EQ(lcd.dots("COM1"), dot_at(59));
  EXPECT_EQ(lcd.dots("COM9"), std::string(60, '.'));
}

}  // namespace
}  // namespace lcdvp::test
