// Faults that a test injects into the bus.
#include "paced_device.hpp"

namespace lcdvp::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class fault : public ::testing::Test {
 protected:
  void start(board module, bus_kind bus) {
    module.bus = bus;
    lcd = device{module};
    if (bus == bus_kind::m68_4) write(false, {2, 2, 8, 0, 0xC});
    if (bus == bus_kind::m68_8) write(false, {0x38, 0x0C});
  }
  void write(bool rs, std::initializer_list<int> cycles) {
    for (const int each : cycles) lcd.write(now += 100us, rs, each);
  }
  int status() { return lcd.read(now += 100us, false); }
  std::string row(int place = 0) { return lcd.text(now).at(place).substr(0, 4); }

  /// Sends one frame, and returns the chip's bits.
  std::string frame(const std::string& bits) {
    std::string answer;
    lcd.select(now += 100us, true);
    for (const char bit : bits) {
      if (const auto sent = lcd.shift(now += 2us, bit == '1')) answer += *sent ? '1' : '0';
    }
    lcd.select(now, false);
    return answer;
  }

  device lcd{boards::hd44780_16x2()};
  picoseconds now{};
};

TEST_F(fault, a_stuck_data_line_changes_writes_and_reads_until_it_is_cleared) {
  start(boards::hd44780_16x2(), bus_kind::m68_8);
  lcd.inject_fault("stuck DB0 0");
  lcd.inject_fault("stuck d5 1");
  write(true, {'A', 'B', 'C'});
  EXPECT_EQ(status(), 0x22);
  lcd.clear_faults();
  write(true, {'A'});
  EXPECT_EQ(row(), "`bbA");
  EXPECT_EQ(status(), 0x04);
}

TEST_F(fault, an_open_line_is_high_at_the_chip_and_keeps_the_masters_last_level) {
  start(boards::hd44780_16x2(), bus_kind::m68_8);
  lcd.inject_fault("open DB0");
  write(true, {'B'});
  EXPECT_EQ(status(), 0);
  write(true, {'C'});
  EXPECT_EQ(status(), 3);
  lcd.inject_fault("open rs");
  write(false, {'1'});
  EXPECT_EQ(row(), "CC1 ");
}

TEST_F(fault, data_lines_have_their_pins_names_on_a_narrow_bus) {
  start(boards::hd44780_16x2(), bus_kind::m68_4);
  lcd.inject_fault("stuck DB5 1");
  write(true, {4, 1});
  EXPECT_EQ(row(), "c   ");
  EXPECT_THAT([&] { lcd.inject_fault("open DB3"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("DB4, DB5, DB6, DB7")));
}

TEST_F(fault, a_stuck_strobe_leaves_only_the_pull_ups_and_spares_the_other_chip) {
  start(boards::hd44780_40x4(), bus_kind::m68_8);
  lcd.inject_fault("stuck E 0");
  lcd.select_chips(3);
  write(false, {0x38, 0x0C});
  write(true, {'A'});
  EXPECT_EQ(row(0) + row(2), "    A   ");
  lcd.select_chips(1);
  EXPECT_EQ(status(), 0xFF);
}

TEST_F(fault, a_read_with_rw_stuck_low_writes_all_ones) {
  start(boards::hd66712_16x2(), bus_kind::m68_8);
  lcd.inject_fault("stuck rw 0");
  EXPECT_EQ(status(), 0xFF);
  EXPECT_EQ(lcd.state(now).at("AC"), 0x7F);
}

TEST_F(fault, a_busy_flag_never_clears_on_any_chip_that_has_one) {
  for (const board& module :
       {boards::hd44780_16x2(), boards::hd66712_16x2(), boards::hd66730_10x4()}) {
    lcd = device{module};
    lcd.inject_fault("busy");
    EXPECT_EQ(lcd.read(1s, false) & 0x80, 0x80) << module.name;
    EXPECT_EQ(device{lcd}.read(2s, false) & 0x80, 0) << module.name;
    lcd.clear_faults();
    EXPECT_EQ(lcd.read(2s, false) & 0x80, 0) << module.name;
  }
  EXPECT_THAT([] { device{boards::hd66726_16x5()}.inject_fault("busy"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("no busy flag")));
}

TEST_F(fault, a_dropped_or_extra_strobe_slips_the_halves_once) {
  start(boards::hd44780_16x2(), bus_kind::m68_4);
  lcd.inject_fault("drop strobe after 2");
  write(true, {4, 1, 7, 4, 2, 4, 3});
  EXPECT_EQ(row(), "ABC ");
  lcd.inject_fault("extra strobe");
  write(true, {4});
  EXPECT_EQ(row(), "ABCD");
}

TEST_F(fault, serial_lines_and_clocks_fail_too) {
  start(boards::hd66712_16x2(), bus_kind::serial);
  const std::string display_on = "111110000011000000000000", read_status = "1111110000000000";
  lcd.inject_fault("stuck sclk 0");
  frame(display_on);
  lcd.clear_faults();
  lcd.inject_fault("drop strobe after 23");
  frame(display_on);
  EXPECT_EQ(lcd.state(now).at("D"), 0);
  frame(display_on);
  EXPECT_EQ(lcd.state(now).at("D"), 1);
  lcd.inject_fault("busy");
  EXPECT_EQ(frame(read_status), "00000001");
  lcd.inject_fault("stuck sod 1");
  EXPECT_EQ(frame(read_status), "11111111");
}

TEST_F(fault, other_words_are_refused_with_the_list_of_faults) {
  for (const char* text : {"", "stuck", "stuck DB0", "stuck DB0 2", "drop", "drop strobe after -1",
                           "extra strobe after 99999999999", "busy now"}) {
    EXPECT_THAT([&] { lcd.inject_fault(text); },
                ThrowsMessage<std::invalid_argument>(HasSubstr("open LINE")));
  }
}

}  // namespace
}  // namespace lcdvp::test
