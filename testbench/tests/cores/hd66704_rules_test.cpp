// Takes each rule of the HD66704 to its limit, and just past it.
#include "hd66704_rig.hpp"

namespace lcdvp::test {
namespace {

class hd66704_rule : public testing::TestWithParam<bool> {
 protected:
  static bool past() { return GetParam(); }
  static picoseconds around(picoseconds least) { return past() ? least - 1ns : least; }
  static void expect(rig& chip, const std::string& rule) {
    EXPECT_EQ(chip.fired(), past() ? strings{rule} : strings{});
  }
  void expect(const std::string& rule) { expect(lcd, rule); }
  /// Sets an external VLCD, and a VCC that keeps the doubler below it.
  void supply_externally(volts vlcd) { lcd.set_supply({1.8_V, {}, vlcd, {}}); }

  hd66704_rig lcd{hd66704_rig::on(bus_kind::m68_4)};
  hd66704_rig serial;
};
INSTANTIATE_TEST_SUITE_P(, hd66704_rule, testing::Bool(),
                         [](const auto& test) { return test.param ? "broken" : "kept"; });

constexpr picoseconds one_clock = 31250ns;

TEST_P(hd66704_rule, a_write_during_a_clear_is_judged_at_its_first_nibble) {
  lcd.start();
  lcd.cmd({0x01});
  lcd.next_cycle_at(lcd.now() + around(85 * one_clock));
  lcd.print("A");
  EXPECT_EQ(lcd.text()[0], past() ? "" : "A");
  expect("write-while-busy");
}

TEST_P(hd66704_rule, a_write_during_a_clear_is_judged_at_its_last_serial_bit) {
  serial.start();
  serial.cmd({0x01});
  serial.pace(false);
  // The write takes tCH, tCSU and two bytes.
  serial.wait(around(85 * one_clock) - (200ns + 60ns + 16 * 200ns));
  serial.print("A");
  EXPECT_EQ(serial.text()[0], past() ? "" : "A");
  expect(serial, "write-while-busy");
}

TEST_P(hd66704_rule, a_write_waits_500_clocks_after_a_reset) {
  lcd.wait(1ms);
  lcd.pulse_reset(1ms);
  lcd.next_cycle_at(lcd.now() + around(500 * one_clock));
  lcd.cmd({0x34});
  EXPECT_EQ(lcd.core().showing(), !past());
  expect("access-during-reset");
}

TEST_P(hd66704_rule, the_reset_pulse_lasts_its_minimum) {
  lcd.wait(1ms);
  lcd.pulse_reset(around(1ms));
  expect("bus-timing:tRES");
}

TEST_P(hd66704_rule, a_reset_comes_before_the_first_write) {
  board module = boards::hd66704_16x2();
  module.head_start = 100ms;
  hd66704_rig wired{module};
  wired.chip().set_reset({}, false);
  wired.wait(1ms);
  if (!past()) wired.reset();
  wired.start();
  expect(wired, "missing-reset");
}

TEST_P(hd66704_rule, ram_is_written_only_when_awake) {
  lcd.start();
  lcd.cmd({0x0E});
  if (!past()) lcd.cmd({0x0C});
  lcd.print("A");
  EXPECT_EQ(lcd.ddram(0), past() ? ' ' : 'A');
  expect("access-while-asleep");
}

TEST(hd66704_accepted_codes, sleep_and_standby_accept_exactly_their_instructions) {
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

TEST_P(hd66704_rule, standby_ends_with_start_oscillation) {
  lcd.cmd(past() ? words{0x09, 0x08} : words{0x09, 0x03, 0x08});
  expect("oscillator-not-stable:STB");
}

TEST_P(hd66704_rule, a_write_waits_10_ms_after_start_oscillation) {
  lcd.cmd({0x09, 0x03});
  lcd.next_cycle_at(lcd.now() + around(10ms) - 500ns);  // The second nibble ends the word.
  lcd.cmd({0x08});
  expect("oscillator-not-stable:wait");
}

TEST_P(hd66704_rule, shown_ram_is_written_again_after_standby) {
  lcd.start();
  lcd.cmd({0x09, 0x03, 0x0C});
  lcd.wait(past() ? 50ms : 49ms);
  lcd.cmd({0x01});
  expect("not-restored-after-standby");
}

TEST_P(hd66704_rule, every_shown_character_and_no_other_is_written_again_after_standby) {
  lcd.start();
  lcd.cmd({0x09, 0x03, 0x0C});
  for (const unsigned segments : {0x40, 0x60}) lcd.write_at(segments, words(20, 0));
  lcd.write_at(0x00, words(16, 'x'));
  lcd.write_at(0x20, words(past() ? 15 : 16, 'y'));
  expect("not-restored-after-standby");
}

TEST_P(hd66704_rule, a_prohibited_nl_is_ignored) {
  lcd.start(0b100);
  lcd.cmd(past() ? words{0x3B, 0x3F} : words{0x3A, 0x3E});
  EXPECT_EQ(lcd.pattern().lines, past() ? 11 : 18);
  expect("prohibited-value:NL");
}

TEST(hd66704_accepted_codes, only_codes_outside_table_18_are_prohibited) {
  for (unsigned word = 0x40; word < 0xC0; ++word) {
    hd66704_rig lcd;
    lcd.instruction(word);
    const bool listed = word <= 0x41 || word == 0x70 || (word & 0xDE) == 0x80;
    const strings rules = lcd.fired();
    EXPECT_EQ(rules == strings{"prohibited-value:an instruction code"}, !listed) << word;
  }
}

TEST_P(hd66704_rule, a_ddram_address_is_in_the_map) {
  lcd.start();
  lcd.write_at(past() ? 0x14 : 0x13, {'A'});
  EXPECT_EQ(lcd.ddram(19), past() ? ' ' : 'A');
  EXPECT_EQ(lcd.ddram(20), ' ');
  expect("bad-address:DDRAM");
}

TEST_P(hd66704_rule, a_cgram_address_is_in_the_map) {
  lcd.address(0x33);
  lcd.address(past() ? 0x10 : 0x0F, true);  // The counter passes through CGRAM address 33.
  expect("bad-address:CGRAM");
}

TEST_P(hd66704_rule, cgram_is_written_before_it_shows) {
  lcd.start();
  lcd.address(8, true);
  lcd.data(words(past() ? 7 : 8, 0x0A));
  lcd.write_at(0, {0x01});
  expect("uninitialised-ram:CGRAM");
}

TEST_P(hd66704_rule, a_character_needs_sb) {
  serial.start();
  serial.cmd({0x22});
  serial.write_at(past() ? 0x33 : 0x40, {0x41});
  expect(serial, "character-without-sb");
}

TEST_P(hd66704_rule, nibbles_written_with_the_display_off_are_judged_by_the_nl_that_shows_them) {
  serial.write_at(0x20, {0x90});
  const picoseconds written = serial.now();
  serial.start(past() ? 0b101 : 0b100);
  serial.cmd({0x3A});
  expect(serial, "character-without-sb");
  for (const violation& each : serial.violations()) EXPECT_LE(each.time, written);
}

TEST_P(hd66704_rule, a_character_needs_sb_even_if_the_display_never_comes_on) {
  serial.print("A");
  serial.instruction(past() ? 0x3C : 0x3A);
  expect(serial, "character-without-sb");
}

TEST_P(hd66704_rule, a_pattern_needs_sb) {
  serial.instruction(past() ? 0x22 : 0x23);
  serial.define_characters();
  expect(serial, "character-without-sb");
}

TEST_P(hd66704_rule, the_chip_is_never_read) {
  serial.shift({static_cast<std::uint8_t>(past() ? 0x71 : 0x75), 0x00});  // 75 is for the other ID.
  expect(serial, "read-from-write-only");
}

TEST_P(hd66704_rule, a_start_byte_has_the_device_code) {
  serial.shift({static_cast<std::uint8_t>(past() ? 0x78 : 0x74), 0x34});
  EXPECT_FALSE(serial.core().showing());
  expect(serial, "wrong-device-code");
}

TEST_P(hd66704_rule, both_halves_of_a_word_have_the_same_rs) {
  lcd.start();
  lcd.strobe(!past(), 0x4);
  lcd.strobe(true, 0x1);
  expect("transfer-mismatch");
}

TEST_P(hd66704_rule, the_amplifiers_are_on_within_250_ms_of_the_display) {
  lcd.cmd({0x34});
  lcd.wait(past() ? 250ms : 249ms);
  expect("low-contrast");
}

TEST_P(hd66704_rule, vcc_is_at_least_1v8) {
  lcd.set_supply({past() ? 1.79_V : 1.8_V, {}, {}, {}});
  expect("supply-range:VCC");
}

TEST_P(hd66704_rule, vcc_is_at_most_5v5) {
  lcd.set_supply({past() ? 5.51_V : 5.5_V, {}, {}, {}});
  expect("supply-range:VCC");
}

TEST_P(hd66704_rule, the_clock_stays_in_its_range) {
  for (const hertz fosc : {past() ? hertz{14.9e3} : 15_kHz, past() ? hertz{100.1e3} : 100_kHz}) {
    board module = boards::hd66704_16x2();
    module.fosc = fosc;
    hd66704_rig clocked{module};
    expect(clocked, "supply-range:fosc");
  }
}

TEST_P(hd66704_rule, the_tripler_gives_at_most_6v5) {
  lcd.set_supply({past() ? 2.21_V : 2.2_V, {}, {}, {}});
  lcd.boost_and_bias(1, 0);
  lcd.cmd({0x0C});
  expect("supply-range:VLCD");
}

TEST_P(hd66704_rule, an_external_vlcd_is_not_below_the_booster) {
  supply_externally(past() ? 3.49_V : 3.5_V);
  lcd.start();
  expect("supply-range:the external VLCD");
}

TEST_P(hd66704_rule, an_external_vlcd_is_not_below_vcc_with_the_amplifiers_off) {
  lcd.set_supply({5_V, {}, past() ? 4.99_V : 5_V, {}});
  lcd.cmd({0x34});
  expect("supply-range:the external VLCD");
}

TEST_P(hd66704_rule, the_tripler_is_off_under_an_external_vlcd) {
  supply_externally(past() ? 5.31_V : 5.3_V);  // The tripler's own output is 5.3 V.
  lcd.boost_and_bias(1, 0);
  lcd.start();
  expect("prohibited-value:BT");
}

// At 1/5 bias and CT = 1F, VLCD - V1 is VLCD / 51.
TEST_P(hd66704_rule, a_top_margin_below_100_millivolts_is_an_error) {
  supply_externally(past() ? 5.09_V : 5.1_V);
  lcd.start();
  lcd.contrast(0x1F);
  EXPECT_THAT(lcd.fired(), ElementsAre(past() ? "supply-range:VLCD-V1" : "supply-margin:VLCD-V1"));
}

// At 1/5 bias and CT = 1B, VLCD - V1 is VLCD / 11.
TEST_P(hd66704_rule, a_top_margin_below_400_millivolts_is_a_warning) {
  supply_externally(past() ? 4.39_V : 4.4_V);
  lcd.start();
  lcd.contrast(0x1B);
  expect("supply-margin:VLCD-V1");
}

TEST_P(hd66704_rule, margins_apply_only_with_the_display_on) {
  lcd.start();
  lcd.contrast(0x1F);
  if (!past()) lcd.cmd({0x30});
  expect("supply-margin:VLCD-V1");
}

}  // namespace
}  // namespace lcdvp::test
