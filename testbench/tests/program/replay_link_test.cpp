// Replays I2C that the tests draw themselves, as levels and as volts.
#include "testbench/tests/support/run_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

/// A PCF8574's traffic, with ten samples to each period of the clock.
struct i2c_capture {
  std::vector<std::pair<bool, bool>> samples{10, {true, true}};
  bool acknowledges = true;

  void hold(int count, bool scl, bool sda) { samples.insert(samples.end(), count, {scl, sda}); }
  void clock(bool sda) {
    hold(3, false, sda);
    hold(5, true, sda);
    hold(2, false, sda);
  }
  void frame(unsigned address, const std::vector<unsigned>& bytes) {
    hold(5, true, false);
    for (std::size_t at = 0; at <= bytes.size(); ++at) {
      const unsigned byte = at == 0 ? address << 1 : bytes[at - 1];
      for (int bit = 7; bit >= 0; --bit) clock((byte >> bit & 1) != 0);
      clock(!acknowledges);
    }
    hold(3, false, false);
    hold(5, true, false);
    hold(10, true, true);
  }
  /// RS is P0, E is P2, the backlight is P3, and the data are P4 to P7.
  void nibble(unsigned value, bool rs) {
    const unsigned pins = value << 4 | 8 | (rs ? 1 : 0);
    frame(0x27, {pins, pins | 4, pins});
  }
  i2c_capture& word(unsigned value, bool rs) {
    nibble(value >> 4, rs);
    nibble(value & 15, rs);
    return *this;
  }
  i2c_capture& greet() {
    frame(0x68, {0});
    nibble(2, false);
    return word(0x28, false).word(0x0C, false).word(0x80, false).word('H', true).word('i', true);
  }

  std::string csv(const std::string& header, const char* low = "0", const char* high = "1") const {
    std::string text = header + '\n';
    for (const auto& [scl, sda] : samples)
      text += std::string{scl ? high : low} + ',' + (sda ? high : low) + '\n';
    return text;
  }
};

class replayed_i2c : public run_test {
 protected:
  outcome replay(const std::string& capture, const words& options,
                 const std::string& rate = "1MS/s") const {
    write("a.csv", capture);
    return lcdvp(
        words{"replay", "a.csv", "--board", "hd44780-16x2", "--sample-rate", rate, "--strict"} +
        options);
  }

  const words shows_hi_{"--backpack", "27", "--expect-text", "1=Hi"};
  const i2c_capture greeting_ = i2c_capture{}.greet();
};

TEST_F(replayed_i2c, goes_through_the_backpack) {
  const outcome result = replay(greeting_.csv("SCL,SDA"), shows_hi_);
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_EQ(result.err, "");
}

TEST_F(replayed_i2c, without_a_backpack_is_named_with_its_address_and_its_channels) {
  EXPECT_THAT(replay(greeting_.csv("SCL,SDA"), {}).err,
              HasSubstr("the capture is I2C, to address 27, 68; give --backpack 27"));
  const std::string unnamed = greeting_.csv("Channel 4,Channel 2");
  const std::string pins = "scl=Channel 4,sda=Channel 2";
  EXPECT_THAT(replay(unnamed, {}).err, AllOf(HasSubstr("--backpack 27"), HasSubstr(pins)));
  EXPECT_THAT(replay(unnamed, shows_hi_).err, HasSubstr(pins));
  EXPECT_EQ(replay(unnamed, shows_hi_ + words{"--pins", pins}).status, 0);
}

TEST_F(replayed_i2c, is_not_seen_in_wires_that_make_one_frame_by_chance) {
  // The ten clocks come at uneven times, as on a data line while RS is low.
  i2c_capture chance;
  chance.hold(5, true, false);
  for (int clock = 0; clock < 10; ++clock) {
    chance.hold(clock % 2 == 0 ? 3 : 200, false, false);
    chance.hold(5, true, false);
  }
  chance.hold(5, true, true);
  EXPECT_THAT(replay(chance.csv("Channel 0,Channel 1"), {}).err,
              HasSubstr("cannot tell which channel is which pin"));
}

TEST_F(replayed_i2c, says_when_the_backpack_or_its_wiring_is_another) {
  const std::string capture = greeting_.csv("SCL,SDA");
  EXPECT_THAT(replay(capture, {"--backpack", "3F"}).out, HasSubstr("the backpack is at 3F"));
  i2c_capture unanswered;
  unanswered.acknowledges = false;
  EXPECT_THAT(replay(unanswered.greet().csv("SCL,SDA"), shows_hi_).err,
              HasSubstr("nothing acknowledged"));
}

TEST_F(replayed_i2c, has_its_clock_judged_only_as_far_as_the_samples_allow) {
  // Seven periods are 70 samples. At 1.01 MS/s one more sample would make them 100 kHz.
  EXPECT_EQ(replay(greeting_.csv("SCL,SDA"), shows_hi_, "1.01MS/s").status, 0);
  EXPECT_THAT(replay(greeting_.csv("SCL,SDA"), shows_hi_, "1.02MS/s").out,
              HasSubstr("backpack-clock"));
}

TEST_F(replayed_i2c, may_start_late_and_in_mid_word) {
  write("init.lcd", "cmd 28 0C 06 01\n");
  i2c_capture late;
  late.nibble(1, true);
  late.word(0x80, false).word('H', true).word('i', true);
  const outcome result = replay(late.csv("SCL,SDA"), shows_hi_ + words{"--init", "init.lcd"});
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(result.err, HasSubstr("middle of a word"));
}

TEST_F(replayed_i2c, in_volts_is_judged_by_the_supply) {
  const std::string at_3v3 = greeting_.csv("SCL,SDA", "0.12", "3.28");
  EXPECT_EQ(replay(at_3v3, shows_hi_ + words{"--set", "vcc=3.3V", "--set", "v0=-1.2V"}).status, 0);
  const outcome result = replay(at_3v3, shows_hi_);
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(HasSubstr("logic-level"), HasSubstr("rises to 3.28 V")));
}

}  // namespace
}  // namespace lcdvp::testing
