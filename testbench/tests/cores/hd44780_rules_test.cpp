// The HD44780U's times and rules.
#include "hd44780_rig.hpp"

namespace lcdvp::test {
namespace {

class hd44780_rule : public testing::Test {
 protected:
  hd44780_rule() { lcd.cmd({0x38, 0x0C}); }

  rig lcd{boards::hd44780_16x2()};
};

// Table 6 has 37 us and 1.52 ms at 270 kHz.
TEST(hd44780_time, a_word_that_comes_too_early_is_lost) {
  for (const auto& [code, time] :
       {std::pair<std::uint16_t, picoseconds>{0x01, 1518us}, {0x02, 1518us}, {0x06, 37us}}) {
    for (const bool early : {true, false}) {
      rig lcd{boards::hd44780_16x2()};
      lcd.cmd({0x38, 0x0C, code});
      lcd.next_cycle_at(lcd.now() + time + (early ? 0us : 1us));
      lcd.print("A");
      EXPECT_EQ(lcd.text().front(), early ? "" : "A");
      EXPECT_EQ(lcd.fired(), strings(early ? 1 : 0, "write-while-busy"));
    }
  }
}

TEST(hd44780_time, the_internal_reset_takes_10_ms) {
  board module = boards::hd44780_16x2();
  module.head_start = 0s;
  for (const bool early : {true, false}) {
    rig lcd{module};
    lcd.next_cycle_at(early ? 9999us : 10ms);
    lcd.cmd({0x38});
    EXPECT_EQ(lcd.fired(), strings(early ? 1 : 0, "access-during-reset"));
  }
}

TEST(hd44780_time, has_the_limits_of_both_ac_tables) {
  const std::pair<volts, std::vector<int>> tables[] = {{3_V, {1000, 450, 60, 20, 195, 10, 360, 5}},
                                                       {5_V, {500, 230, 40, 10, 80, 10, 160, 5}}};
  for (const auto& [vcc, nanoseconds] : tables) {
    const auto bus = detail::type_named("hd44780").bus(bus_kind::m68_8, vcc).parallel;
    std::vector<int> found;
    for (const auto& limit :
         {bus.write.cycle, bus.write.active, bus.write.address_setup, bus.write.address_hold,
          bus.write_setup, bus.write_hold, bus.read_delay, bus.read_hold}) {
      found.push_back(static_cast<int>(limit.time / 1ns));
    }
    EXPECT_EQ(found, nanoseconds);
  }
}

class busy_strobe : public testing::TestWithParam<board (*)()> {
 protected:
  void hasty_strobe(bool rs, std::uint16_t half) {
    lcd.pace(false);
    lcd.strobe(rs, half);
    lcd.pace(true);
  }

  rig lcd{hd44780_on(bus_kind::m68_4, GetParam()())};
};

TEST_P(busy_strobe, lets_28_be_sent_as_two_quick_halves_in_8_bit_mode) {
  lcd.cmd({0x28, 0x28, 0x0C});
  lcd.print("Hi");
  EXPECT_THAT(lcd.text(), ElementsAre("Hi", ""));
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
}

TEST_P(busy_strobe, is_no_half_whatever_the_chip_is_busy_with) {
  lcd.strobe(false, 0x2);
  lcd.cmd({0x28, 0x0C});
  for (const std::uint16_t instruction : {0x01, 0x02, 0x06, 0x80}) {
    lcd.cmd({instruction});
    hasty_strobe(false, 0x8);
  }
  lcd.print("H");
  hasty_strobe(true, 0x7);
  lcd.print("i");
  EXPECT_THAT(lcd.text(), ElementsAre("Hi", ""));
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
}

// Without the 5 of 54, the halves 4, 6 5, 7 3 make 46 and 57.
TEST_P(busy_strobe, leaves_the_bus_out_of_step_if_the_other_half_comes_in_time) {
  lcd.strobe(false, 0x2);
  lcd.cmd({0x28, 0x0C, 0x01});
  hasty_strobe(true, 0x5);
  for (const std::uint16_t half : {0x4, 0x6, 0x5, 0x7, 0x3}) lcd.strobe(true, half);
  EXPECT_THAT(lcd.text(), ElementsAre("FW", ""));
}

TEST_P(busy_strobe, does_not_end_a_read_that_has_begun) {
  lcd.strobe(false, 0x2);
  lcd.cmd({0x28, 0x85});
  EXPECT_EQ(lcd.chip().read_cycle(lcd.now(), false), 0x8);
  hasty_strobe(false, 0x0);
  EXPECT_EQ(lcd.chip().read_cycle(lcd.now(), false), 0x5);
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
}

TEST_P(busy_strobe, is_traced_at_its_own_time_or_with_its_partner_as_a_word) {
  lcd.strobe(false, 0x2);
  lcd.cmd({0x28});
  std::vector<std::pair<int, picoseconds>> lost;
  lcd.trace([&](const access& word) {
    if (word.lost) lost.emplace_back(word.word, word.time);
  });
  hasty_strobe(true, 0x4);
  hasty_strobe(true, 0x1);
  const picoseconds pair_ended = lcd.now();
  hasty_strobe(true, 0x5);
  const picoseconds lone = lcd.now();
  lcd.cmd({0x0C});
  EXPECT_THAT(lost, ElementsAre(std::pair{0x41, pair_ended}, std::pair{0x5, lone}));
}

INSTANTIATE_TEST_SUITE_P(on, busy_strobe,
                         testing::Values(boards::hd44780_16x2, boards::hd66712_16x2),
                         [](const auto& made) { return made.param().chip; });

// Figure 24 lets the busy flag be checked after that function set.
TEST(hd44780_time, the_busy_flag_is_read_in_pairs_while_the_bus_changes_to_4_bits) {
  rig lcd{hd44780_on(bus_kind::m68_4)};
  lcd.strobe(false, 0x2);
  lcd.next_cycle_at(lcd.now() + 36800ns);
  EXPECT_EQ(lcd.status(), 0x80);
  EXPECT_EQ(lcd.status(), 0x00);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

// Those up to 39 are reported of a real module.
TEST(hd44780_address, outside_the_map_the_counter_finds_the_next_line) {
  const std::pair<int, strings> starts[] = {
      {0x27, {"", "123456789"}},  {0x28, {"", "0123456789"}}, {0x29, {"", "0123456789"}},
      {0x2F, {"", "0123456789"}}, {0x30, {"", "89"}},         {0x31, {"", "789"}},
      {0x38, {"", "0123456789"}}, {0x39, {"", "0123456789"}}, {0x3F, {"", "0123456789"}},
      {0x68, {"0123456789", ""}}, {0x72, {"6789", ""}},       {0x7F, {"0123456789", ""}}};
  for (const auto& [address, rows] : starts) {
    rig lcd{boards::hd44780_16x2()};
    lcd.cmd({0x38, 0x0C, static_cast<std::uint16_t>(0x80 | address)});
    lcd.print("0123456789");
    EXPECT_EQ(lcd.text(), rows) << address;
    EXPECT_EQ(lcd.fired(), strings(address == 0x27 ? 0 : 1, "bad-address:DDRAM")) << address;
  }
}

TEST_F(hd44780_rule, the_counter_moves_so_at_a_cursor_shift_and_a_change_to_two_lines) {
  lcd.cmd({0xB6, 0x14});
  EXPECT_EQ(lcd.status(), 0x37);
  lcd.cmd({0x14});
  EXPECT_EQ(lcd.status(), 0x40);
  lcd.cmd({0x30, 0xA9});
  EXPECT_EQ(lcd.status(), 0x29) << "one line has that address";
  lcd.cmd({0x38});
  EXPECT_EQ(lcd.status(), 0x40);
  lcd.cmd({0x68, 0x38});
  EXPECT_EQ(lcd.status(), 0x28) << "and so has CGRAM";
}

TEST_F(hd44780_rule, the_lines_and_font_are_set_only_at_the_head) {
  lcd.cmd({0x38, 0x3C, 0x01});
  EXPECT_THAT(lcd.fired(), IsEmpty()) << "with two lines, F has no effect";
  lcd.cmd({0x30, 0x30, 0x30, 0x34, 0x01});
  EXPECT_THAT(lcd.fired(), IsEmpty()) << "an initialisation is a new head";
  lcd.cmd({0x38, 0x01});
  EXPECT_THAT(lcd.fired(), ElementsAre("late-function-set"));
}

TEST_F(hd44780_rule, a_read_needs_an_address_and_a_free_chip) {
  lcd.print("A");
  EXPECT_THAT(lcd.read(), ElementsAre('A'));
  EXPECT_THAT(lcd.fired(), ElementsAre("stale-read"));
  lcd.cmd({0x80});
  lcd.pace(false);
  lcd.read();
  EXPECT_THAT(lcd.fired(), ElementsAre("stale-read", "read-while-busy"));
}

TEST_F(hd44780_rule, an_unwritten_pattern_shows) {
  lcd.data({0x01});
  EXPECT_THAT(lcd.fired(), ElementsAre("uninitialised-ram:CGRAM"));
}

TEST(hd44780_font, an_unwritten_ninth_line_shows) {
  rig lcd{boards::hd44780_16x2()};
  lcd.cmd({0x34, 0x0C, 0x40});
  lcd.data(words(8, 0x1F));
  lcd.cmd({0x80});
  lcd.data({0x00});
  EXPECT_THAT(lcd.fired(), ElementsAre("uninitialised-ram:CGRAM"));
}

// Open DB0 to DB3 pins make the word 2F, which has already chosen two lines.
TEST(hd44780_bus, a_function_set_may_follow_display_on_if_it_changes_nothing) {
  rig lcd{hd44780_on(bus_kind::m68_4)};
  for (const int nibble : {3, 3, 3, 2}) lcd.strobe(false, nibble);
  lcd.cmd({0x0C, 0x28, 0x06, 0x01});
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd44780_bus, the_halves_of_a_word_must_match) {
  rig lcd{hd44780_on(bus_kind::m68_4)};
  lcd.strobe(false, 0x2);
  lcd.strobe(false, 0x4);
  lcd.strobe(true, 0x1);
  EXPECT_THAT(lcd.fired(), ElementsAre("transfer-mismatch"));
}

TEST(hd44780_supply, keeps_to_its_ranges) {
  const auto fired_with = [](volts v0) {
    board module = boards::hd44780_16x2();
    module.v0 = v0;
    rig lcd{module};
    lcd.cmd({0x38, 0x0C});
    lcd.wait(1s);
    return lcd.fired();
  };
  EXPECT_THAT(fired_with(0_V), IsEmpty());
  EXPECT_THAT(fired_with(2_V), ElementsAre("low-contrast"));
  EXPECT_THAT(fired_with(volts{-6}), ElementsAre("low-contrast"));
  EXPECT_THAT(fired_with(2.01_V), testing::Contains("supply-range:VCC-V5"));
  EXPECT_THAT(fired_with(volts{-6.01}), testing::Contains("supply-range:VCC-V5"));
}

TEST_F(hd44780_rule, v1_is_at_most_a_quarter_of_the_way_down) {
  detail::supply_inputs inputs = lcd.core().inputs();
  inputs.taps = {4_V, 3_V, 3_V, 2_V, 1_V};
  lcd.set_supply(inputs);
  EXPECT_THAT(lcd.fired(), IsEmpty());
  inputs.taps->front() = 3.9_V;
  lcd.set_supply(inputs);
  EXPECT_THAT(lcd.fired(), ElementsAre("supply-range:VCC-V1"));
}

TEST(hd66712_mode, a_change_under_a_shift_needs_a_return_home) {
  for (const bool goes_home : {false, true}) {
    rig lcd{boards::hd66712_20x4()};
    lcd.cmd({0x38, 0x0C, 0x18, 0x18, 0x3C, 0x09, 0x38});
    lcd.cmd({static_cast<std::uint16_t>(goes_home ? 0x02 : 0x80)});
    EXPECT_EQ(lcd.fired(), strings(goes_home ? 0 : 1, "home-after-mode-change"));
  }
}

TEST(hd66712_mode, a_change_of_font_width_is_named_as_what_destroyed_the_ram) {
  rig lcd{boards::hd66712_16x2()};
  lcd.cmd({0x38, 0x0C, 0x3C, 0x0C, 0x38, 0x80});
  lcd.read();
  ASSERT_THAT(lcd.violations(), Not(IsEmpty()));
  for (const violation& broken : lcd.violations()) {
    EXPECT_THAT(to_string(broken), testing::HasSubstr("changing FW destroyed the RAM"));
  }
}

}  // namespace
}  // namespace lcdvp::test
