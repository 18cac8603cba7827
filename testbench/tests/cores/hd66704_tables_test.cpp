// The HD66704 against the tables of its datasheet.
#include <array>

#include "hd66704_rig.hpp"

namespace lcdvp::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

TEST(hd66704_table, tables_4_and_5_put_each_ddram_line_on_its_commons) {
  struct row {
    unsigned nl, address;
    int com;
    bool characters;
  };
  constexpr row table[] = {{4, 0x00, 1, true},   {4, 0x20, 9, false},  {4, 0x40, 10, false},
                           {4, 0x60, 11, false}, {5, 0x00, 1, true},   {5, 0x20, 9, true},
                           {5, 0x40, 17, false}, {5, 0x60, 18, false}, {0, 0x00, 1, false},
                           {0, 0x20, 2, false},  {1, 0x40, 3, false},  {2, 0x60, 4, false}};
  for (const auto& [nl, address, com, characters] : table) {
    for (unsigned place = 0; place < 20; ++place) {
      SCOPED_TRACE(testing::Message() << "NL " << nl << ", address " << address + place);
      hd66704_rig lcd;
      lcd.start(nl);
      lcd.define_characters();
      const unsigned text_lines = nl < 4 ? 0 : nl - 3;
      for (unsigned line = 0; line < 4; ++line) lcd.data(words(20, line < text_lines ? 0x20 : 0));
      lcd.write_at(address + place, characters ? words{0x01} : words{0xF0});

      const std::size_t width = characters ? 5 : 4;
      std::string lit = std::string(place * width, '.') + std::string(width, '#');
      lit.resize(80, '.');  // Characters 17 to 20 have no pins.
      for (int pin = 1; pin <= 18; ++pin) {
        const bool selected = pin >= com && pin < com + (characters ? 8 : 1);
        EXPECT_EQ(lcd.com(pin), selected ? lit : std::string(80, '.')) << "COM" << pin;
      }
    }
  }
}

TEST(hd66704_table, table_13_gives_the_contrast_resistor) {
  constexpr double vr[] = {2.5, 2.5, 2.5, 2.5, 2.5, 2.5, 2.5, 2.5, 2.4, 2.3, 2.2,
                           2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5, 1.4, 1.3, 1.2, 1.1,
                           1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1};
  hd66704_rig lcd;
  lcd.cmd({0x0C});
  lcd.wait(10ms);
  for (unsigned ct = 0; ct < 32; ++ct) {
    lcd.contrast(ct);
    EXPECT_NEAR(lcd.supply().rails[0].value, 5.9 * 5 / (5 + vr[ct]), 1e-9) << "CT " << ct;
  }
}

TEST(hd66704_table, table_21_gives_the_duty_and_the_frame) {
  struct row {
    unsigned nl;
    int lines, clocks;
    double hertz;
  };
  constexpr row table[] = {{0, 2, 360, 88},  {1, 3, 360, 88},  {2, 4, 360, 88},
                           {4, 11, 352, 91}, {5, 18, 360, 88}, {6, 18, 360, 88}};
  for (const auto& [nl, lines, clocks, hertz] : table) {
    SCOPED_TRACE(nl);
    hd66704_rig lcd;
    lcd.start(nl);
    const drive_pattern drive = lcd.pattern();
    EXPECT_EQ(drive.lines, lines);
    for (int pin = 0; pin < 18; ++pin) EXPECT_EQ(drive.scanned[pin], pin < lines);
    EXPECT_NEAR(lcd.frame_hz(), 32e3 / clocks, 1e-6);
    EXPECT_NEAR(lcd.frame_hz(), hertz, 0.9);  // The table prints 88.9 as 88.
  }
}

TEST(hd66704_table, table_24_and_figure_26_give_the_range_and_levels_of_each_bias) {
  struct row {
    unsigned bs;
    double least, most;
    std::array<double, 6> levels;
  };
  constexpr row table[] = {{0, 0.667, 0.980, {1, 0.8, 0.6, 0.4, 0.2, 0}},
                           {1, 0.615, 0.976, {1, 0.75, 0.5, 0.5, 0.25, 0}},
                           {2, 0.545, 0.968, {1, 2.0 / 3, 1.0 / 3, 2.0 / 3, 1.0 / 3, 0}},
                           {3, 0.444, 0.952, {1, 0.5, 0, 1, 0.5, 0}}};
  for (const auto& [bs, least, most, levels] : table) {
    SCOPED_TRACE(bs);
    hd66704_rig lcd;
    lcd.cmd({0x0C});
    lcd.wait(10ms);
    lcd.boost_and_bias(0, bs);
    EXPECT_NEAR(lcd.supply().rails[0] / 5.9_V, least, 0.0005);
    lcd.contrast(0x1F);
    const rail_volts rails = lcd.supply().rails;
    EXPECT_NEAR(rails[0] / 5.9_V, most, 0.0005);
    std::vector<double> shares;
    for (const volts rail : rails) shares.push_back(rail / rails[0]);
    EXPECT_THAT(shares, Pointwise(DoubleNear(1e-9), levels));
  }
}

// Each row of 16 codes starts with this CGROM font in each bank. A 0 stands for CGRAM.
constexpr int first_font[2][16] = {
    {0, 1, 17, 33, 49, 65, 81, 97, 113, 129, 145, 161, 177, 193, 209, 225},
    {0, 0, 241, 257, 273, 289, 305, 321, 0, 0, 337, 353, 369, 385, 401, 417}};

// The image has Table 12's layout. The first and last rows of each font hold its number.
std::vector<std::uint8_t> numbered_fonts() {
  std::vector<std::uint8_t> image(0x2000);
  for (int bank = 0; bank < 2; ++bank) {
    for (int code = 0; code < 256; ++code) {
      if (first_font[bank][code / 16] == 0) continue;
      const int number = first_font[bank][code / 16] + code % 16;
      image[bank << 12 | code << 4] = number / 32;
      image[bank << 12 | code << 4 | 7] = number % 32;
    }
  }
  return image;
}

int spelled(const strings& cell) {
  int number = 0;
  for (const char dot : cell.front() + cell.back()) number = number * 2 + (dot == '#' ? 1 : 0);
  return number;
}

TEST(hd66704_table, table_25_maps_every_code_of_both_banks) {
  board module = boards::hd66704_16x2();
  module.rom_image = numbered_fonts();
  hd66704_rig lcd{module};
  lcd.start();
  lcd.define_characters();
  for (unsigned bank = 0; bank < 2; ++bank) {
    lcd.instruction(0x23 | bank << 2);
    for (std::uint16_t code = 0; code < 256; ++code) {
      SCOPED_TRACE(testing::Message() << "bank " << bank << ", code " << code);
      lcd.write_at(0, {code});
      if (const int first = first_font[bank][code / 16]; first != 0) {
        EXPECT_EQ(spelled(lcd.cell(1)), first + code % 16);
      } else {
        EXPECT_EQ(lcd.cell(1), code % 2 == 0 ? hd66704_rig::flag : hd66704_rig::dark);
        EXPECT_EQ(lcd.text()[0], code % 2 == 0 ? "\uE000" : "\uE001");
      }
    }
  }
}

}  // namespace
}  // namespace lcdvp::test
