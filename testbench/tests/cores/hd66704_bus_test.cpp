// The HD66704's two buses and its seven-segment board.
#include <algorithm>
#include <random>

#include "hd66704_rig.hpp"

namespace lcdvp::test {
namespace {

// Sends one stream to a chip on each bus.
class both_buses {
 public:
  void cmd(unsigned word) {
    serial.instruction(word);
    parallel.instruction(word);
    if (word >> 3 == 0b00001) asleep_ = (word & 3) != 0;
    if (word >> 3 == 0b00100 && !asleep_) sb_ = (word & 1) != 0;
    align();
  }
  void data(std::uint16_t word) {
    serial.data({word});
    sb_ ? parallel.data({word}) : parallel.strobe(true, word >> 4);
    align();
  }
  /// Each step starts at the same time on both buses, and ends within the same frame.
  void align(picoseconds pause = {}) {
    const picoseconds next = std::max(serial.now(), serial.chip().core().ready_at()) + pause;
    const picoseconds step = 11250us;
    const picoseconds at = (next / step + 1) * step;
    serial.wait_until(at);
    parallel.wait_until(at);
  }

  hd66704_rig serial{hd66704_rig::on(bus_kind::serial)};
  hd66704_rig parallel{hd66704_rig::on(bus_kind::m68_4)};

 private:
  bool sb_ = false;
  bool asleep_ = false;
};

void random_step(both_buses& chips, std::mt19937& random) {
  const unsigned kind = random() % 20;
  const unsigned value = random() % 256;
  if (kind < 8) return chips.data(value);
  if (kind < 13) return chips.cmd(1 + value % 0x41);
  if (kind < 15) return chips.cmd(value | 0x40);
  if (kind < 16) return chips.cmd(0x80 | (value & 0x21));
  if (kind < 17) return chips.cmd(0x70);
  if (kind < 18) return chips.align(value * 1ms);
  for (const unsigned wake : {0x03U, 0x0CU, 0x34U | value % 4}) chips.cmd(wake);
}

TEST(hd66704_bus, a_random_stream_gives_the_same_dots_on_both_buses) {
  int lit_steps = 0;
  for (unsigned seed = 1; seed <= 20; ++seed) {
    std::mt19937 random{seed};
    both_buses chips;
    for (int step = 0; step < 300; ++step) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", step " << step);
      random_step(chips, random);
      const drive_pattern serial = chips.serial.pattern();
      const drive_pattern parallel = chips.parallel.pattern();
      ASSERT_TRUE(serial.frames == parallel.frames);
      ASSERT_NEAR(serial.rails[0].value, parallel.rails[0].value, 1e-9);
      lit_steps += serial.frames.empty() ? 0 : 1;
    }
    EXPECT_THAT(chips.parallel.fired(), testing::UnorderedElementsAreArray(chips.serial.fired()));
  }
  EXPECT_GT(lit_steps, 3000);
}

TEST(hd66704_bus, four_zero_nibbles_resynchronise_from_either_phase) {
  for (const int stray_rs : {-1, 0, 1}) {
    hd66704_rig lcd{hd66704_rig::on(bus_kind::m68_4)};
    lcd.start();
    if (stray_rs >= 0) lcd.strobe(stray_rs == 1, 0xC);
    for (int zero = 0; zero < 4; ++zero) lcd.strobe(false, 0);
    lcd.cmd({0x02});
    lcd.print("OK");
    EXPECT_EQ(lcd.text()[0], "OK") << stray_rs;
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

TEST(hd66704_bus, a_zero_nibble_before_a_reset_does_not_count_towards_the_four) {
  hd66704_rig lcd{hd66704_rig::on(bus_kind::m68_4)};
  lcd.cmd({0x30});
  lcd.reset();
  lcd.cmd({0x00, 0x00});
  lcd.start();
  lcd.print("OK");
  EXPECT_EQ(lcd.text()[0], "OK");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66704_bus, only_frames_with_the_chips_id_are_taken) {
  for (const int id : {0, 1}) {
    board module = boards::hd66704_16x2();
    module.id = id;
    hd66704_rig lcd{module};
    lcd.start();
    lcd.shift({0x72, 'l', 'o'});
    lcd.shift({0x76, 'h', 'i'});
    EXPECT_EQ(lcd.text()[0], id == 0 ? "lo" : "hi");
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

TEST(hd66704_bus, chip_select_drops_an_unfinished_byte) {
  hd66704_rig lcd;
  lcd.start();
  lcd.chip().select(lcd.now(), true);
  for (const char bit : std::string{"011100100101"}) lcd.chip().shift(lcd.now(), bit == '1');
  lcd.chip().select(lcd.now(), false);
  lcd.print("A");
  EXPECT_EQ(lcd.text()[0], "A");
}

TEST(hd66704_board, the_seven_segment_glass_is_wired_as_its_manual_says) {
  hd66704_rig lcd{boards::hd66704_seg()};
  lcd.start(0b010);
  lcd.data(words(80, 0));
  lcd.write_at(0x00, {0x20, 0, 0, 0x80, 0x80, 0x80, 0x80, 0, 0x80, 0, 0x80, 0, 0x90});
  lcd.write_at(0x20, {0x30});
  lcd.write_at(0x40, {0x10});
  lcd.write_at(0x60, {0x10, 0, 0x20});
  strings lit;
  for (const icon& mark : boards::hd66704_seg().glass.icons) {
    if (lcd.com(mark.com + 1, mark.seg, 1) == "#") lit.push_back(mark.name);
  }
  EXPECT_THAT(lit, testing::UnorderedElementsAre("digit 2 a", "digit 2 b", "digit 2 g", "digit 2 e",
                                                 "digit 2 d", "digit 6 point", "colon", "antenna",
                                                 "signal-4", "envelope", "bell", "lock", "battery",
                                                 "charge-3"));
}

}  // namespace
}  // namespace lcdvp::test
