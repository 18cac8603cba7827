// The HD66751S's dots and voltages against the tables of its datasheet.
#include "hd66751s_rig.hpp"

namespace lcdvp::test::hd66751s {
namespace {

TEST(hd66751s_tables, tables_6_and_18_give_the_duty_and_the_frame) {
  const struct {
    int nl, lines, hertz, clocks;
  } rows[] = {{0b0000, 8, 70, 1024},  // Table 18 lacks this duty.
              {0b0001, 16, 70, 1024},  {0b0010, 24, 70, 1032},  {0b0011, 32, 70, 1024},
              {0b0100, 40, 69, 1040},  {0b0101, 48, 71, 1008},  {0b0110, 56, 71, 1008},
              {0b0111, 64, 70, 1024},  {0b1000, 72, 71, 1008},  {0b1001, 80, 69, 1040},
              {0b1010, 88, 68, 1056},  {0b1011, 96, 68, 1056},  {0b1100, 104, 69, 1040},
              {0b1101, 112, 71, 1008}, {0b1110, 120, 67, 1080}, {0b1111, 128, 70, 1024}};
  started_rig lcd;
  lcd.number_rows();
  for (const auto& row : rows) {
    SCOPED_TRACE(row.lines);
    lcd.reg(driver_output, row.nl);
    const drive_pattern drive = lcd.pattern();
    EXPECT_EQ(drive.lines, row.lines);
    EXPECT_NEAR(lcd.frame_hz(), row.hertz, 0.5);
    EXPECT_NEAR(72e3 / lcd.frame_hz(), row.clocks, 1e-3);
    const auto shown = lcd.rows_shown();
    for (int com = 1; com <= size; ++com) {
      EXPECT_EQ(drive.scanned[com - 1], com <= row.lines);
      EXPECT_EQ(shown[com], com <= row.lines ? com : 0);
    }
  }
}

TEST(hd66751s_tables, table_7_gives_the_row_of_each_common_pin) {
  // The first column, CN = 0 and CMS = 0, is also the pin's number.
  const int rows[][4] = {
      {1, 128, 97, 96},   {8, 121, 104, 89},  {9, 120, 105, 88},  {16, 113, 112, 81},
      {17, 112, 113, 80}, {24, 105, 120, 73}, {25, 104, 121, 72}, {32, 97, 128, 65},
      {33, 96, 1, 64},    {40, 89, 8, 57},    {41, 88, 9, 56},    {48, 81, 16, 49},
      {49, 80, 17, 48},   {56, 73, 24, 41},   {57, 72, 25, 40},   {64, 65, 32, 33},
      {65, 64, 33, 32},   {72, 57, 40, 25},   {73, 56, 41, 24},   {80, 49, 48, 17},
      {81, 48, 49, 16},   {88, 41, 56, 9},    {89, 40, 57, 8},    {96, 33, 64, 1},
      {97, 32, 65, 128},  {104, 25, 72, 121}, {105, 24, 73, 120}, {112, 17, 80, 113},
      {113, 16, 81, 112}, {120, 9, 88, 105},  {121, 8, 89, 104},  {128, 1, 96, 97}};
  const int settings[] = {0x000F, 0x020F, 0x004F, 0x024F};
  started_rig lcd;
  lcd.number_rows();
  for (int column = 0; column < 4; ++column) {
    lcd.reg(driver_output, settings[column]);
    const auto shown = lcd.rows_shown();
    for (const auto& row : rows) EXPECT_EQ(shown[row[0]], row[column]) << column;
  }
}

TEST(hd66751s_tables, table_4_gives_the_dot_of_each_segment_pin) {
  started_rig lcd;
  lcd.put(0x000, {0x000F, 0xC000});
  lcd.put(0x7FF, {0x3000});
  EXPECT_EQ(lcd.dots("COM1"), "##.............#" + std::string(112, '.'));
  EXPECT_EQ(lcd.dots("COM128"), std::string(126, '.') + "#.");
  lcd.reg(driver_output, 0x010F);
  EXPECT_EQ(lcd.dots("COM1"), std::string(112, '.') + "#.............##");
  EXPECT_EQ(lcd.dots("COM128"), ".#" + std::string(126, '.'));
}

TEST(hd66751s_tables, table_12_gives_the_contrast_resistor) {
  const struct {
    int ct;
    double vr;
  } rows[] = {{0b000000, 3.20}, {0b000001, 3.15}, {0b000010, 3.10}, {0b000011, 3.05},
              {0b000100, 3.00}, {0b011111, 1.65}, {0b100000, 1.60}, {0b100001, 1.55},
              {0b100010, 1.50}, {0b111101, 0.15}, {0b111110, 0.10}, {0b111111, 0.05}};
  started_rig lcd;
  for (const auto& row : rows) {
    lcd.reg(contrast, row.ct);
    const auto out = lcd.supply();
    // R lies between V1 and V2, and the same current flows through VR.
    EXPECT_NEAR((out.vlcd - out.rails[0]) / (out.rails[0] - out.rails[1]), row.vr, 1e-9);
    EXPECT_EQ(lcd.status() & 0xFF, row.ct);
  }
}

TEST(hd66751s_tables, tables_8_and_24_give_the_bias_and_the_drive_range) {
  const struct {
    int bs, bias;
    double least, most;
  } rows[] = {{0, 11, 0.775, 0.995}, {1, 10, 0.757, 0.995}, {2, 9, 0.737, 0.994},
              {3, 8, 0.714, 0.993},  {4, 7, 0.686, 0.993},  {5, 6, 0.652, 0.992},
              {6, 5, 0.610, 0.990},  {7, 4, 0.556, 0.988}};
  started_rig lcd;
  for (const auto& row : rows) {
    lcd.reg(power, powered | row.bs << 10);
    for (const int ct : {0, 63}) {
      lcd.reg(contrast, ct);
      const auto out = lcd.supply();
      EXPECT_NEAR(out.rails[0] / out.vlcd, ct == 0 ? row.least : row.most, 0.001);
      const int steps[] = {row.bias, row.bias - 1, row.bias - 2, 2, 1, 0};
      for (int rail = 0; rail < rail_count; ++rail) {
        EXPECT_NEAR(out.rails[rail] / out.rails[0] * row.bias, steps[rail], 1e-9);
      }
    }
  }
}

TEST(hd66751s_tables, table_25_gives_the_greys) {
  const struct {
    int control;
    const char* sixths;
    std::size_t period;
  } rows[] = {{0b001, "0246", 3}, {0b101, "0346", 12}, {0b011, "6420", 3}, {0b111, "6430", 12}};
  started_rig lcd;
  lcd.put(0, {0b11'10'01'00});
  for (const auto& row : rows) {
    lcd.reg(display_control, row.control);
    EXPECT_EQ(lcd.greys(1, 4), row.sixths);
    const drive_pattern drive = lcd.pattern();
    ASSERT_EQ(drive.frames.size(), row.period);
    for (std::size_t frame = 1; frame <= row.period; ++frame) {
      lcd.wait_frames(1);
      EXPECT_EQ(lcd.pattern().frames[0], drive.frames[frame % row.period]);
    }
  }
}

TEST(hd66751s_tables, table_26_gives_the_rows_of_a_partial_scroll) {
  const int starts[] = {0x00, 0x01, 0x02, 0x04, 0x07, 0x08, 0x7E, 0x7F};
  const int first_scrolled[] = {1, 2, 3, 5, 8, 9, 127, 128};
  const struct {
    int fixed, after_row_128;
    int on_com120[8];
  } by_ps[] = {{0, 1, {120, 121, 122, 124, 127, 128, 118, 119}},
               {8, 9, {112, 113, 114, 116, 119, 120, 118, 119}},
               {16, 17, {104, 105, 106, 108, 111, 112, 118, 119}},
               {24, 25, {96, 97, 98, 100, 103, 104, 118, 119}}};
  started_rig lcd;
  lcd.number_rows();
  for (int ps = 0; ps < 4; ++ps) {
    const auto& row = by_ps[ps];
    lcd.reg(display_control, ps << 4 | 1);
    for (int column = 0; column < 8; ++column) {
      SCOPED_TRACE(testing::Message() << "PS " << ps << ", SL " << starts[column]);
      lcd.reg(scroll, starts[column]);
      const auto shown = lcd.rows_shown();
      for (int com = 1; com <= row.fixed; ++com) EXPECT_EQ(shown[com], com);
      EXPECT_EQ(shown[row.fixed + 1], first_scrolled[column]);
      for (int com = row.fixed + 2; com <= size; ++com) {
        EXPECT_EQ(shown[com], shown[com - 1] == 128 ? row.after_row_128 : shown[com - 1] + 1);
      }
      EXPECT_EQ(shown[120], row.on_com120[column]);
    }
  }
}

TEST(hd66751s_display, double_height_stays_on_its_com_rows) {
  const struct {
    int control, position, sl;
    std::vector<int> rows;
  } cases[] = {{0x01, 0x0502, 0, {1, 2, 3, 4, 5, 6, 7, 8}},
               {0x09, 0x0502, 0, {1, 2, 3, 3, 4, 4, 5, 6}},
               {0x09, 0x0402, 0, {1, 2, 3, 3, 4, 4, 5, 6}},  // An odd height is rounded up.
               {0x09, 0x0000, 0, {1, 1, 2, 3, 4, 5, 6, 7}},
               {0x09, 0x0502, 125, {126, 127, 128, 128, 1, 1, 2, 3}},
               {0x19, 0x0704, 20, {1, 2, 3, 4, 5, 5, 6, 6}}};
  started_rig lcd;
  lcd.number_rows();
  for (const auto& each : cases) {
    lcd.reg(display_control, each.control);
    lcd.reg(double_height, each.position);
    lcd.reg(scroll, each.sl);
    const auto shown = lcd.rows_shown();
    EXPECT_EQ(std::vector<int>(&shown[1], &shown[9]), each.rows);
  }
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66751s_display, table_13_gives_the_window_cursors) {
  const std::string plain = "60246024";
  const struct {
    int control;
    std::string window;
    int frames_in_64;
  } rows[] = {{0b011, "60000024", 0},
              {0b100, "60000024", 32},
              {0b101, "66666024", 32},
              {0b110, "66420024", 64},
              {0b111, "66420024", 32}};
  started_rig lcd;
  lcd.put(0, words(5 * row_words, 0b10'01'00'11'10'01'00'11));
  lcd.reg(driver_output, 0);
  lcd.reg(cursor_columns, 0x0401);
  lcd.reg(cursor_rows, 0x0201);
  lcd.reg(scroll, 1);  // A scroll leaves the window where it is.
  for (const auto& row : rows) {
    SCOPED_TRACE(row.control);
    lcd.reg(cursor_control, row.control);
    strings seen;
    for (int frame = 0; frame < 64; ++frame, lcd.wait_frames(1)) {
      seen.push_back(lcd.greys(2, 8));
      EXPECT_THAT(seen.back(), testing::AnyOf(plain, row.window));
      EXPECT_EQ(lcd.greys(3, 8), seen.back());
      EXPECT_EQ(lcd.greys(1, 8) + lcd.greys(4, 8), plain + plain);
    }
    EXPECT_EQ(std::count(seen.begin(), seen.end(), row.window), row.frames_in_64);
    EXPECT_LE(std::unique(seen.begin(), seen.end()) - seen.begin(), 3) << "one blink in 64 frames";
  }
}

TEST(hd66751s_display, the_window_turns_with_the_picture) {
  started_rig lcd;
  lcd.reg(cursor_columns, 0x403F);
  lcd.reg(cursor_control, 0b110);
  EXPECT_EQ(lcd.dots("COM1", 62, 4), ".##.");
  lcd.reg(cursor_columns, 0x7F7E);
  lcd.reg(driver_output, 0x034F);
  EXPECT_EQ(lcd.dots("COM96"), "##" + std::string(126, '.'));
}

}  // namespace
}  // namespace lcdvp::test::hd66751s
