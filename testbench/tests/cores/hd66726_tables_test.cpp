// The HD66726 against the tables of its datasheet.
#include <algorithm>

#include "hd66726_rig.hpp"

namespace lcdvp::test::hd66726 {
namespace {

/// Returns the first character of each row of the glass.
std::string initials(hd66726_rig& lcd) {
  std::string first;
  for (const std::string& row : lcd.text()) first += row.empty() ? ' ' : row[0];
  return first;
}

/// Says for each of 64 frames whether an icon is lit.
std::string icon_history(hd66726_rig& lcd, const char* common, int seg) {
  std::string history;
  for (int frame = 0; frame < 64; ++frame, lcd.wait_frames(1)) history += lcd.dots(common, seg, 1);
  return history;
}

/// Whether a history alternates `half` lit frames with `half` unlit ones.
bool blinks(const std::string& history, std::size_t half) {
  std::string wave;
  while (wave.size() < 128) wave += std::string(half, '#') + std::string(half, '.');
  return wave.find(history) != std::string::npos;
}

TEST(hd66726_table, table_5_gives_the_lines_shown_from_each_start_line) {
  const std::string by_sn[] = {"12345", "23451", "34512", "45123", "51234"};
  started_rig lcd;
  lcd.number_lines();
  for (int nl = 0; nl <= 5; ++nl) {
    for (int sn = 0; sn < 5; ++sn) {
      lcd.op(0x38 | nl);
      lcd.op(0x48 | sn);
      EXPECT_EQ(initials(lcd), by_sn[sn].substr(0, nl) + std::string(5 - nl, ' '));
      EXPECT_EQ(lcd.column(3).find('#', 8 * nl), std::string::npos);
    }
  }
}

TEST(hd66726_table, table_8_gives_the_dots_of_user_characters) {
  const struct {
    int first_code, address;
  } groups[] = {{0x00, 0x000}, {0x10, 0x100}, {0x80, 0x200}, {0x90, 0x300}};
  started_rig lcd;
  lcd.op(0x61);
  for (const auto& group : groups) {
    for (int n = 0; n < 16; ++n) {
      lcd.put(ddram, 0, {static_cast<std::uint16_t>(group.first_code + n)});
      lcd.put(cgram_1, group.address + 6 * n, {0x81, 0x02, 0x04, 0x08, 0x10, 0x60});
      EXPECT_THAT(lcd.cell(0, 0), ElementsAre("#.....", ".#....", "..#...", "...#..", "....#.",
                                              ".....#", ".....#", "#....."))
          << group.first_code + n;
      lcd.put(cgram_1, group.address + 6 * n, words(6));
    }
  }
}

TEST(hd66726_table, tables_10_and_11_give_the_dots_of_graphics) {
  const struct {
    memory ram;
    int address, first_com, seg, mirrored_seg;
  } places[] = {{cgram_1, 0x000, 1, 1, 96},  {cgram_1, 0x05F, 1, 96, 1},
                {cgram_1, 0x110, 9, 17, 80}, {cgram_1, 0x25B, 17, 92, 5},
                {cgram_1, 0x301, 25, 2, 95}, {cgram_1, 0x35F, 25, 96, 1},
                {cgram_2, 0x000, 33, 1, 96}, {cgram_2, 0x05F, 33, 96, 1}};
  started_rig lcd;
  lcd.print("not shown");
  lcd.op(0x23);
  for (const auto& place : places) {
    for (int db = 0; db < 8; ++db) {
      lcd.put(place.ram, place.address, {static_cast<std::uint16_t>(1 << db)});
      std::string expected(40, '.');
      expected[place.first_com - 1 + db] = '#';
      lcd.op(0x04);
      EXPECT_EQ(lcd.column(place.seg - 1), expected);
      lcd.op(0x05);
      EXPECT_EQ(lcd.column(place.mirrored_seg - 1), expected);
    }
    lcd.put(place.ram, place.address, {0});
  }
  EXPECT_THAT(lcd.text(), IsEmpty());
}

TEST(hd66726_table, table_13_makes_every_third_pin_grey) {
  started_rig lcd;
  // The value 2 is grey on those pins, and unlit on the others.
  lcd.put(segram, 0, words(96, 0x02));
  for (const int sgs : {0, 1}) {
    lcd.op(0x04 | sgs);
    pin_set ever;
    for (const dot_matrix& frame : lcd.pattern().frames) ever |= frame[40];
    for (int pin = 1; pin <= 96; ++pin) EXPECT_EQ(ever[pin - 1], pin % 3 == (sgs ? 0 : 1)) << pin;
  }
}

TEST(hd66726_table, table_14_gives_the_greys_of_icons) {
  const double level[] = {0,   1,    0.34, 0.38, 0.41, 0.44, 0.47, 0.50,
                          0.5, 0.53, 0.56, 0.59, 0.63, 0.66, 0.69, 0.72};
  started_rig lcd;
  for (int data = 0; data < 16; ++data) {
    for (const int shift : {0, 4}) {
      lcd.put(segram, 93, {static_cast<std::uint16_t>(data << shift)});
      const std::string history = icon_history(lcd, shift == 0 ? "COMS1" : "COMS2", 93);
      EXPECT_NEAR(std::count(history.begin(), history.end(), '#') / 64.0, level[data], 0.0051);
      EXPECT_EQ(blinks(history, 32), data == 8) << data;
      EXPECT_EQ(lcd.dots(shift == 0 ? "COMS2" : "COMS1", 93, 1), ".");
    }
  }
}

TEST(hd66726_table, table_15_gives_the_blinking_of_icons) {
  started_rig lcd;
  for (const int ignored : {0, 2, 4, 6}) {
    for (const int shift : {0, 4}) {
      const auto history = [&](int data) {
        lcd.put(segram, 1, {static_cast<std::uint16_t>((data | ignored) << shift)});
        return icon_history(lcd, shift == 0 ? "COMS1" : "COMS2", 1);
      };
      EXPECT_EQ(history(0), std::string(64, '.'));
      EXPECT_EQ(history(1), std::string(64, '#'));
      EXPECT_TRUE(blinks(history(8), 32));
      EXPECT_TRUE(blinks(history(9), 16));
    }
  }
}

TEST(hd66726_table, table_17_gives_the_contrast_resistor) {
  const double vr[] = {3.2, 3.1, 3.0, 2.9, 2.8, 2.7, 2.6, 2.5, 2.4, 2.3, 2.2,
                       2.1, 2.0, 1.9, 1.8, 1.7, 1.6, 1.5, 1.4, 1.3, 1.2, 1.1,
                       1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1};
  started_rig lcd;
  lcd.wait(10ms);
  for (int ct = 0; ct < 32; ++ct) {
    lcd.set_drive(2, 1, ct);
    EXPECT_NEAR(lcd.supply().rails[0].value, 8.9 * 7 / (7 + vr[ct]), 1e-9) << ct;
  }
}

TEST(hd66726_table, table_18_gives_the_boost_factor) {
  const double vlout[] = {3.0, 5.9, 8.9, 11.8};
  started_rig lcd;
  for (int bt = 0; bt < 4; ++bt) {
    lcd.op(0x14 | bt);
    lcd.wait(10ms);
    EXPECT_NEAR(lcd.supply().booster[0].value, vlout[bt], 1e-9);
  }
}

TEST(hd66726_table, table_20_gives_the_row_of_each_common_pin) {
  // Each pin carries these rows, with CEN and CMS at 00, 01, 10 and 11.
  const struct {
    int pin, row[4];
  } table[] = {{1, {1, 40, 33, 32}},  {2, {2, 39, 34, 31}},  {8, {8, 33, 40, 25}},
               {9, {9, 32, 1, 24}},   {16, {16, 25, 8, 17}}, {17, {17, 24, 9, 16}},
               {24, {24, 17, 16, 9}}, {25, {25, 16, 17, 8}}, {32, {32, 9, 24, 1}},
               {33, {33, 8, 25, 40}}, {34, {34, 7, 26, 39}}, {40, {40, 1, 32, 33}}};
  started_rig lcd;
  lcd.op(0x23);
  for (int row = 0; row < 40; ++row) {  // Row n lights SEGn.
    lcd.put(row < 32 ? cgram_1 : cgram_2, row / 8 % 4 * 0x100 + row,
            {static_cast<std::uint16_t>(1 << row % 8)});
  }
  lcd.put(segram, 0, {0x01, 0x10});
  for (int setting = 0; setting < 4; ++setting) {
    const bool cms = setting % 2 == 1;
    lcd.op(0x34 | (setting & 2));
    lcd.op(cms ? 0x06 : 0x04);
    for (const auto& each : table) {
      EXPECT_EQ(lcd.dots(com(each.pin)).find('#') + 1, each.row[setting]) << each.pin;
    }
    EXPECT_EQ(lcd.dots("COMS1", 0, 2), cms ? ".#" : "#.");
    EXPECT_EQ(lcd.dots("COMS2", 0, 2), cms ? "#." : ".#");
  }
}

TEST(hd66726_table, table_24_gives_the_key_scan_cycle) {
  const picoseconds pulse[] = {160us, 320us, 640us, 1280us};
  for (int kf = 0; kf < 4; ++kf) {
    hd66726_rig lcd;
    lcd.op(0x68 | kf);
    lcd.wait_until(lcd.key_scan().next_strobe_change());
    while (lcd.key_scan().active_strobes() != 1) lcd.wait(pulse[kf]);
    for (const unsigned strobe : {1, 2, 4, 8, 1}) {
      EXPECT_EQ(lcd.key_scan().active_strobes(), strobe);
      EXPECT_EQ(lcd.key_scan().next_strobe_change() - lcd.now(), pulse[kf]);
      lcd.wait(pulse[kf]);
    }
  }
}

TEST(hd66726_table, table_34_gives_the_duty_and_the_frame_rate) {
  const struct {
    int duty, hertz;
  } by_nl[] = {{2, 74}, {10, 74}, {18, 73}, {26, 74}, {34, 74}, {42, 74}};
  started_rig lcd;
  for (int nl = 0; nl <= 5; ++nl) {
    lcd.op(0x38 | nl);
    EXPECT_EQ(lcd.pattern().lines, by_nl[nl].duty);
    EXPECT_NEAR(lcd.frame_hz(), by_nl[nl].hertz, 0.5);
    for (int pin = 0; pin < 42; ++pin) {
      EXPECT_EQ(lcd.pattern().scanned[pin], pin < 8 * nl || pin >= 40);
    }
  }
}

TEST(hd66726_table, table_37_gives_the_drive_voltage_of_each_bias) {
  // The table has no 1/8 bias; that row is 8/11.2 and 8/8.1.
  const struct {
    double bias, least, most;
  } by_bs[] = {{8, 0.714, 0.988}, {7, 0.686, 0.986},   {6, 0.652, 0.984}, {5.5, 0.632, 0.982},
               {5, 0.610, 0.980}, {4.5, 0.584, 0.978}, {4, 0.556, 0.976}, {2, 0.385, 0.952}};
  started_rig lcd;
  lcd.wait(10ms);
  for (int bs = 0; bs < 8; ++bs) {
    lcd.set_drive(2, bs, 0);
    EXPECT_NEAR(lcd.supply().rails[0] / lcd.supply().vlcd, by_bs[bs].least, 0.0005);
    lcd.set_drive(2, bs, 31);
    const rail_volts rails = lcd.supply().rails;
    EXPECT_NEAR(rails[0] / lcd.supply().vlcd, by_bs[bs].most, 0.0005);
    const double step = 1 / by_bs[bs].bias;
    const double share[] = {1, 1 - step, 1 - 2 * step, 2 * step, step, 0};
    for (int rail = 0; rail < 6; ++rail) EXPECT_NEAR(rails[rail] / rails[0], share[rail], 1e-9);
  }
}

/// The image has Table 16's layout. A glyph's top rows hold its code, and the third its bank.
board with_telltale_rom() {
  board module = boards::hd66726_16x5();
  module.rom_image.resize(0x2000);
  for (int glyph = 0; glyph < 0x200; ++glyph) {
    module.rom_image[glyph << 4] = glyph >> 4 & 15;
    module.rom_image[glyph << 4 | 1] = glyph & 15;
    module.rom_image[glyph << 4 | 2] = glyph < 0x100 ? 0x20 : 0x01;
  }
  return module;
}

TEST(hd66726_table, table_39_gives_each_line_a_bank_bit) {
  const words select[] = {{0x58, 0x61}, {0x58, 0x62}, {0x58, 0x64}, {0x60, 0x59}, {0x60, 0x5A}};
  started_rig lcd{with_telltale_rom()};
  for (int chosen = 0; chosen < 5; ++chosen) {
    lcd.cmd(select[chosen]);
    for (int line = 0; line < 5; ++line) {
      EXPECT_EQ(lcd.cell(line, 0)[2], line == chosen ? ".....#" : "#.....");
    }
  }
  lcd.op(0x49);  // The bit stays with its DDRAM line.
  EXPECT_EQ(lcd.cell(3, 0)[2], ".....#");
}

TEST(hd66726_table, table_40_maps_the_codes_of_both_banks) {
  const std::string by_bank[] = {"Urrrrrrrrrrrrrrr", "UUrrrrrrUUrrrrrr"};  // U stands for CGRAM.
  const auto spelt = [](int nibble) {
    std::string row = "..";
    for (int bit = 3; bit >= 0; --bit) row += (nibble >> bit & 1) != 0 ? '#' : '.';
    return row;
  };
  started_rig lcd{with_telltale_rom()};
  for (int strip = 0; strip < 4; ++strip) lcd.put_strip(strip, words(96, 0x07));
  for (int bank = 0; bank < 2; ++bank) {
    lcd.op(0x60 | bank);
    for (std::uint16_t code = 0; code < 256; ++code) {
      lcd.put(ddram, 0, {code});
      strings expected{spelt(code >> 4), spelt(code & 15), bank == 0 ? "#....." : ".....#"};
      if (by_bank[bank][code >> 4] == 'U') expected.assign(3, "######");
      expected.resize(8, "......");
      EXPECT_EQ(lcd.cell(0, 0), expected) << bank << ' ' << code;
    }
  }
}

TEST(hd66726_table, table_41_gives_the_double_height_lines) {
  // Each DL shows these DDRAM lines, with two to five lines driven. An empty entry is forbidden.
  const std::string table[8][4] = {{"12", "123", "1234", "12345"}, {"11", "112", "1123", "11234"},
                                   {"", "122", "1223", "12234"},   {"11", "", "1122", "11223"},
                                   {"12", "", "1233", "12334"},    {"11", "112", "", "11233"},
                                   {"", "122", "", "12233"},       {"11", "", "1122", ""}};
  for (int dl = 0; dl < 8; ++dl) {
    for (int nl = 2; nl <= 5; ++nl) {
      SCOPED_TRACE("DL " + std::to_string(dl) + ", NL " + std::to_string(nl));
      started_rig lcd;
      lcd.number_lines();
      lcd.op(0x38 | nl);
      lcd.op(0x40 | dl);
      const std::string& lines = table[dl][nl - 2];
      EXPECT_EQ(lcd.fired(), lines.empty() ? strings{"prohibited-value:DL"} : strings{});
      EXPECT_THAT(initials(lcd), testing::StartsWith(lines));
    }
  }
}

}  // namespace
}  // namespace lcdvp::test::hd66726
