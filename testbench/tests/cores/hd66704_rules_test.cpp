// Each rule that the HD66704's core can fire, just past its limit and just within it.
#include "hd66704_rig.hpp"

namespace lcdvp::test {
namespace {

class Hd66704Rule : public testing::TestWithParam<bool> {
 protected:
  static bool past() { return GetParam(); }
  static picoseconds around(picoseconds least) { return past() ? least - 1ns : least; }
  static void expect(rig& chip, const std::string& rule) {
    EXPECT_EQ(chip.fired(), past() ? strings{rule} : strings{});
  }
  void expect(const std::string& rule) { expect(lcd, rule); }
  /// An external VLCD, with VCC low enough for the doubler to stay below it.
  void supply_externally(volts vlcd) { lcd.set_supply({1.8_V, {}, vlcd, {}}); }

  hd66704_rig lcd{hd66704_rig::on(bus_kind::m68_4)};
  hd66704_rig serial;
};
INSTANTIATE_TEST_SUITE_P(, Hd66704Rule, testing::Bool(),
                         [](const auto& test) { return test.param ? "Fires" : "AtTheLimit"; });

constexpr picoseconds one_clock = 31250ns;

TEST_P(Hd66704Rule, WriteDuringClearIsJudgedAtItsFirstNibble) {
  lcd.start();
  lcd.cmd({0x01});
  lcd.next_cycle_at(lcd.now() + around(85 * one_clock));
  lcd.print("A");
  EXPECT_EQ(lcd.text()[0], past() ? "" : "A");
  expect("write-while-busy");
}

TEST_P(Hd66704Rule, WriteDuringClearIsJudgedAtItsLastSerialBit) {
  serial.start();
  serial.cmd({0x01});
  serial.pace(false);
  serial.wait(around(85 * one_clock) - (200ns + 60ns + 16 * 200ns));  // tCH, tCSU and two bytes
  serial.print("A");
  EXPECT_EQ(serial.text()[0], past() ? "" : "A");
  expect(serial, "write-while-busy");
}

TEST_P(Hd66704Rule, WriteWithin500ClocksOfReset) {
  lcd.wait(1ms);
  lcd.pulse_reset(1ms);
  lcd.next_cycle_at(lcd.now() + around(500 * one_clock));
  lcd.cmd({0x34});
  EXPECT_EQ(lcd.core().showing(), !past());
  expect("access-during-reset");
}

TEST_P(Hd66704Rule, ShortResetPulse) {
  lcd.wait(1ms);
  lcd.pulse_reset(around(1ms));
  expect("bus-timing:tRES");
}

TEST_P(Hd66704Rule, MissingReset) {
  board module = boards::hd66704_16x2();
  module.head_start = 100ms;
  hd66704_rig wired{module};
  wired.chip().set_reset({}, false);
  wired.wait(1ms);
  if (!past()) wired.reset();
  wired.start();
  expect(wired, "missing-reset");
}

TEST_P(Hd66704Rule, RamWriteInSleep) {
  lcd.start();
  lcd.cmd({0x0E});
  if (!past()) lcd.cmd({0x0C});
  lcd.print("A");
  EXPECT_EQ(lcd.ddram(0), past() ? ' ' : 'A');
  expect("access-while-asleep");
}

TEST(Hd66704Rules, SleepAndStandbyAcceptExactlyTheirInstructions) {
  for (const bool standby : {false, true}) {
    for (unsigned word = 0; word < 256; ++word) {
      hd66704_rig lcd;
      lcd.instruction(standby ? 0x09 : 0x0A);
      lcd.instruction(word);
      const bool accepted = word == 0 || (word >= 0x08 && word <= 0x0F) || (standby && word == 3);
      const strings rules = lcd.fired();
      EXPECT_EQ(rules == strings{"access-while-asleep"}, !accepted) << standby << ' ' << word;
    }
  }
}

TEST_P(Hd66704Rule, StandbyCancelledWithoutStartOscillation) {
  lcd.cmd(past() ? words{0x09, 0x08} : words{0x09, 0x03, 0x08});
  expect("oscillator-not-stable:STB");
}

TEST_P(Hd66704Rule, WriteWithin10MsOfStartOscillation) {
  lcd.cmd({0x09, 0x03});
  lcd.next_cycle_at(lcd.now() + around(10ms) - 500ns);  // the second nibble completes the word
  lcd.cmd({0x08});
  expect("oscillator-not-stable:wait");
}

TEST_P(Hd66704Rule, NotRestoredAfterStandby) {
  lcd.start();
  lcd.cmd({0x09, 0x03, 0x0C});
  lcd.wait(past() ? 50ms : 49ms);
  lcd.print("A");
  expect("not-restored-after-standby");
}

TEST_P(Hd66704Rule, ProhibitedNlIsIgnored) {
  lcd.start(0b100);
  lcd.cmd(past() ? words{0x3B, 0x3F} : words{0x3A, 0x3E});
  EXPECT_EQ(lcd.pattern().lines, past() ? 11 : 18);
  expect("prohibited-value:NL");
}

TEST(Hd66704Rules, OnlyCodesOutsideTable18AreProhibited) {
  for (unsigned word = 0x40; word < 0xC0; ++word) {
    hd66704_rig lcd;
    lcd.instruction(word);
    const bool listed = word <= 0x41 || word == 0x70 || (word & 0xDE) == 0x80;
    const strings rules = lcd.fired();
    EXPECT_EQ(rules == strings{"prohibited-value:an instruction code"}, !listed) << word;
  }
}

TEST_P(Hd66704Rule, BadDdramAddress) {
  lcd.start();
  lcd.write_at(past() ? 0x14 : 0x13, {'A'});
  EXPECT_EQ(lcd.ddram(19), past() ? ' ' : 'A');
  EXPECT_EQ(lcd.ddram(20), ' ');
  expect("bad-address:DDRAM");
}

TEST_P(Hd66704Rule, BadCgramAddress) {
  lcd.address(0x33);
  lcd.address(past() ? 0x10 : 0x0F, true);  // passes through CGRAM address 33
  expect("bad-address:CGRAM");
}

TEST_P(Hd66704Rule, UnwrittenCgramOnTheGlass) {
  lcd.start();
  lcd.address(8, true);
  lcd.data(words(past() ? 7 : 8, 0x0A));
  lcd.write_at(0, {0x01});
  expect("uninitialised-ram:CGRAM");
}

TEST_P(Hd66704Rule, CharacterWithoutSb) {
  serial.start();
  serial.cmd({0x22});
  serial.write_at(past() ? 0x33 : 0x40, {0x41});
  expect(serial, "character-without-sb");
}

TEST_P(Hd66704Rule, NibblesWrittenWithTheDisplayOffAreJudgedByTheNlThatShowsThem) {
  serial.write_at(0x20, {0x90});
  const picoseconds written = serial.now();
  serial.start(past() ? 0b101 : 0b100);
  serial.cmd({0x3A});
  expect(serial, "character-without-sb");
  for (const violation& each : serial.violations()) EXPECT_LE(each.time, written);
}

TEST_P(Hd66704Rule, CharacterWithoutSbOnADisplayThatNeverComesOn) {
  serial.print("A");
  serial.instruction(past() ? 0x3C : 0x3A);
  expect(serial, "character-without-sb");
}

TEST_P(Hd66704Rule, PatternWithoutSb) {
  serial.instruction(past() ? 0x22 : 0x23);
  serial.define_characters();
  expect(serial, "character-without-sb");
}

TEST_P(Hd66704Rule, ReadFromWriteOnly) {
  serial.shift({static_cast<std::uint8_t>(past() ? 0x71 : 0x75), 0x00});  // 75 is another chip's
  expect(serial, "read-from-write-only");
}

TEST_P(Hd66704Rule, WrongDeviceCode) {
  serial.shift({static_cast<std::uint8_t>(past() ? 0x78 : 0x74), 0x34});
  EXPECT_FALSE(serial.core().showing());
  expect(serial, "wrong-device-code");
}

TEST_P(Hd66704Rule, TransferMismatch) {
  lcd.start();
  lcd.strobe(!past(), 0x4);
  lcd.strobe(true, 0x1);
  expect("transfer-mismatch");
}

TEST_P(Hd66704Rule, LowContrastWithTheAmplifiersOff) {
  lcd.cmd({0x34});
  lcd.wait(past() ? 250ms : 249ms);
  expect("low-contrast");
}

TEST_P(Hd66704Rule, LowVcc) {
  lcd.set_supply({past() ? 1.79_V : 1.8_V, {}, {}, {}});
  expect("supply-range:VCC");
}

TEST_P(Hd66704Rule, HighVcc) {
  lcd.set_supply({past() ? 5.51_V : 5.5_V, {}, {}, {}});
  expect("supply-range:VCC");
}

TEST_P(Hd66704Rule, ClockOutOfRange) {
  for (const hertz fosc : {past() ? hertz{14.9e3} : 15_kHz, past() ? hertz{100.1e3} : 100_kHz}) {
    board module = boards::hd66704_16x2();
    module.fosc = fosc;
    hd66704_rig clocked{module};
    expect(clocked, "supply-range:fosc");
  }
}

TEST_P(Hd66704Rule, TriplerAbove6V5) {
  lcd.set_supply({past() ? 2.21_V : 2.2_V, {}, {}, {}});
  lcd.boost_and_bias(1, 0);
  lcd.cmd({0x0C});
  expect("supply-range:VLCD");
}

TEST_P(Hd66704Rule, ExternalVlcdBelowTheBooster) {
  supply_externally(past() ? 3.49_V : 3.5_V);
  lcd.start();
  expect("supply-range:the external VLCD");
}

TEST_P(Hd66704Rule, ExternalVlcdBelowVccWithTheAmplifiersOff) {
  lcd.set_supply({5_V, {}, past() ? 4.99_V : 5_V, {}});
  lcd.cmd({0x34});
  expect("supply-range:the external VLCD");
}

TEST_P(Hd66704Rule, TriplerWithAnExternalVlcd) {
  supply_externally(past() ? 5.31_V : 5.3_V);  // 5.3 V is the tripler's own output
  lcd.boost_and_bias(1, 0);
  lcd.start();
  expect("prohibited-value:BT");
}

// At 1/5 bias and CT = 1F, VLCD - V1 is VLCD / 51.
TEST_P(Hd66704Rule, TopMarginBelow100Millivolts) {
  supply_externally(past() ? 5.09_V : 5.1_V);
  lcd.start();
  lcd.contrast(0x1F);
  EXPECT_THAT(lcd.fired(), ElementsAre(past() ? "supply-range:VLCD-V1" : "supply-margin:VLCD-V1"));
}

// At 1/5 bias and CT = 1B, VLCD - V1 is VLCD / 11.
TEST_P(Hd66704Rule, TopMarginBelow400Millivolts) {
  supply_externally(past() ? 4.39_V : 4.4_V);
  lcd.start();
  lcd.contrast(0x1B);
  expect("supply-margin:VLCD-V1");
}

TEST_P(Hd66704Rule, MarginsApplyOnlyWithTheDisplayOn) {
  lcd.start();
  lcd.contrast(0x1F);
  if (!past()) lcd.cmd({0x30});
  expect("supply-margin:VLCD-V1");
}

}  // namespace
}  // namespace lcdvp::test
