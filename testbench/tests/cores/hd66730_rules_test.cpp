// Takes each rule of the HD66730 and HD66731 to its limit, and just past it.
#include "hd66730_rig.hpp"
#include "models/chips/hd66730/glyphs.hpp"

namespace lcdvp::test::hd66730 {
namespace {

/// The parameters tell whether the chip is an HD66731, and whether to step over the limit.
struct hd66730_rule : testing::TestWithParam<std::tuple<bool, bool>> {
  const bool hd66731 = std::get<0>(GetParam());
  const bool over = std::get<1>(GetParam());
  const picoseconds early = over ? 1ns : 0ns;
  board module = wired(hd66731 ? boards::hd66731_10x4() : boards::hd66730_6x2());

  strings if_over(const char* rule) const { return over ? strings{rule} : strings{}; }
  /// Writes `kept` or `broken` to a started chip, and returns the rules that fired.
  strings after_writing(int index, int kept, int broken) const {
    started_rig lcd{module};
    lcd.reg(index, over ? broken : kept);
    return lcd.fired();
  }
};

INSTANTIATE_TEST_SUITE_P(limit, hd66730_rule, testing::Combine(testing::Bool(), testing::Bool()),
                         [](const auto& run) {
                           return std::string{std::get<0>(run.param) ? "hd66731" : "hd66730"} +
                                  (std::get<1>(run.param) ? "_broken" : "_kept");
                         });

TEST_P(hd66730_rule, a_write_waits_until_the_chip_is_free) {
  started_rig lcd{module};
  lcd.next_cycle_at(lcd.now() + 12 * one_clock - early);
  lcd.print("A");
  EXPECT_EQ(lcd.fired(), if_over("write-while-busy"));
  EXPECT_EQ(lcd.text()[0], over ? "" : "A");
}

TEST_P(hd66730_rule, the_busy_time_follows_a_clock_that_changes) {
  for (const auto& [clock, twelve_clocks] : {std::pair{100_kHz, 120us}, {400_kHz, 30us}}) {
    started_rig lcd{module};
    detail::supply_inputs inputs = lcd.core().inputs();
    inputs.clock = clock;
    lcd.wait_until_ready();
    lcd.set_supply(inputs);
    lcd.print("A");
    lcd.next_cycle_at(lcd.now() + twelve_clocks - early);
    lcd.print("B");
    EXPECT_EQ(lcd.fired(), if_over("write-while-busy")) << clock.value;
    EXPECT_EQ(lcd.text()[0], over ? "A" : "AB");
  }
}

TEST_P(hd66730_rule, an_index_waits_for_a_clear) {
  hd66730_rig lcd{module};
  lcd.reg(1, 0x31);
  lcd.next_cycle_at(lcd.now() + 492 * one_clock - early);
  lcd.cmd({9});
  EXPECT_EQ(lcd.fired(), if_over("write-while-busy"));
}

TEST_P(hd66730_rule, a_serial_word_is_judged_at_its_last_bit) {
  started_rig lcd{wired(module, bus_kind::serial)};
  lcd.pace(false);
  // The write takes the chip select's set-up time and 24 bits.
  lcd.wait_until(lcd.core().ready_at() - 60ns - 24 * 500ns - early);
  lcd.print("A");
  EXPECT_EQ(lcd.fired(), if_over("write-while-busy"));
}

TEST_P(hd66730_rule, a_ram_read_waits_until_the_chip_is_free) {
  started_rig lcd{module};
  lcd.read();
  lcd.next_cycle_at(lcd.now() + 12 * one_clock - early);
  lcd.read();
  EXPECT_EQ(lcd.fired(), if_over("read-while-busy"));
}

TEST_P(hd66730_rule, a_serial_read_waits_12_clocks_after_its_start_byte) {
  started_rig lcd{wired(module, bus_kind::serial)};
  lcd.wait_until_ready();
  for (const char level : std::string{"11111110"}) lcd.chip().shift(lcd.now(), level == '1');
  lcd.wait(12 * one_clock - early);
  for (int bit = 0; bit < 8; ++bit) lcd.chip().shift(lcd.now(), false);
  EXPECT_EQ(lcd.fired(), if_over("early-serial-read"));
}

TEST_P(hd66730_rule, a_start_byte_ends_in_0) {
  started_rig lcd{wired(module, bus_kind::serial)};
  lcd.shift({static_cast<std::uint8_t>(over ? 0xFB : 0xFA)});
  EXPECT_EQ(lcd.fired(), if_over("serial-framing:start byte"));
}

TEST_P(hd66730_rule, sid_stays_low_during_a_read_but_for_the_next_start_byte) {
  for (const std::uint8_t filler : {0x80, 0xF0, 0x01}) {
    started_rig lcd{wired(module, bus_kind::serial)};
    lcd.shift({0xFC, over ? filler : std::uint8_t{0}});
    lcd.shift({0xFC, 0x00, 0xFC, 0x00});
    EXPECT_EQ(lcd.fired(), if_over("serial-framing:SID")) << int{filler};
  }
}

TEST_P(hd66730_rule, a_read_after_a_write_needs_a_dummy_read) {
  started_rig lcd{module};
  lcd.print("A");
  lcd.read(over ? 1 : 2);
  EXPECT_EQ(lcd.fired(), if_over("stale-read"));
}

TEST_P(hd66730_rule, an_access_waits_until_the_reset_is_over) {
  hd66730_rig lcd{module};
  lcd.wait(1ms);
  lcd.chip().set_reset(lcd.now(), true);
  lcd.wait(10ms);
  lcd.cmd({0});
  if (!over) lcd.chip().set_reset(lcd.now(), false);
  lcd.data({0x04});
  EXPECT_EQ(lcd.fired(), if_over("access-during-reset"));
}

TEST_P(hd66730_rule, reset_takes_10_ms_and_1000_clocks) {
  for (const auto& [fosc, pulse] : {std::pair{200_kHz, 10'000us}, {80_kHz, 12'500us}}) {
    module.fosc = fosc;
    hd66730_rig lcd{module};
    lcd.wait(1ms);
    lcd.pulse_reset(pulse - early);
    EXPECT_EQ(lcd.fired(), if_over("bus-timing:tRES"));
  }
}

TEST_P(hd66730_rule, a_reset_comes_before_the_first_write) {
  module.head_start = 0ms;
  hd66730_rig lcd{module};
  lcd.chip().set_reset(lcd.now(), false);
  lcd.wait(30ms);
  if (!over) lcd.reset();
  lcd.reg(0, 0x04);
  EXPECT_EQ(lcd.fired(), if_over("missing-reset"));
}

TEST_P(hd66730_rule, the_index_is_set_after_reset) {
  started_rig lcd{module};
  lcd.cmd({0});
  lcd.reset();
  if (!over) lcd.cmd({0});
  lcd.data({0x04});
  EXPECT_EQ(lcd.fired(), if_over("not-set-after-reset:the index"));
}

TEST_P(hd66730_rule, the_address_is_set_after_reset) {
  for (const auto& [index, value] : {std::pair{8, 0x00}, {1, 0x31}, {2, 0x08}}) {
    started_rig lcd{module};
    lcd.reset();
    if (!over) lcd.reg(index, value);
    lcd.reg(9, 0xC1);
    EXPECT_EQ(lcd.fired(), if_over("not-set-after-reset:the RAM address"));
  }
}

TEST_P(hd66730_rule, the_index_names_a_register) {
  for (const auto& [kept, broken] : {std::pair{0x9, 0xA}, {0xF, 0xE}}) {
    hd66730_rig lcd{module};
    lcd.cmd(bytes({over ? broken : kept}));
    EXPECT_EQ(lcd.fired(), if_over("no-such-register"));
  }
}

// The expected values are from Table 18.
TEST_P(hd66730_rule, reserved_bits_are_0) {
  constexpr int used[] = {0x07, 0x7D, 0x0F, 0x07, 0x33, 0x6F, 0x3F, 0x3F};
  for (int index = 0; index < 8; ++index) {
    for (int mask = 1; mask < 0x100; mask <<= 1) {
      if (((used[index] & mask) == 0) != over) continue;
      hd66730_rig lcd{module};
      lcd.reg(index, mask | (index == 1 ? 0x30 : index == 4 ? 0x01 : 0));
      EXPECT_THAT(lcd.fired(),
                  testing::Contains(testing::StartsWith("reserved-bit")).Times(over ? 1 : 0))
          << "R" << index << " = " << mask;
    }
  }
}

TEST_P(hd66730_rule, registers_take_only_their_listed_values) {
  EXPECT_EQ(after_writing(4, 0x03, 0x02), if_over("prohibited-value:NL"));
  EXPECT_EQ(after_writing(5, 0x0C, 0x0D), if_over("prohibited-value:SL"));
  EXPECT_EQ(after_writing(15, 0x00, 0x01), if_over("prohibited-value:the test register"));
  EXPECT_EQ(after_writing(4, hd66731 ? 3 : 1, hd66731 ? 1 : 0), if_over("prohibited-value:DT"));
}

TEST_P(hd66730_rule, the_duty_may_exceed_nl_while_the_display_is_off) {
  hd66730_rig lcd{module};
  lcd.reg(1, lcd.function_set(1));
  lcd.wait(100ms);
  lcd.reg(3, over ? 0x02 : 0x00);
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:DT"));
}

TEST_P(hd66730_rule, the_first_line_is_one_that_nl_sets) {
  started_rig lcd{module};
  lcd.set_mode(1, 1, 0);
  lcd.reg(5, over ? 0x40 : 0x20);
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:SN"));
}

TEST_P(hd66730_rule, segram_has_three_blink_modes) {
  hd66730_rig lcd{module};
  lcd.put(segram, 0, bytes({over ? 0xC0 : 0xBF}));
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:B"));
}

TEST_P(hd66730_rule, only_r9_can_be_read) {
  started_rig lcd{module};
  lcd.cmd(bytes({over ? 8 : 9}));
  lcd.read();
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:the index of a read"));
}

TEST_P(hd66730_rule, the_ext_bits_suit_the_chip_and_the_board) {
  if (hd66731) {
    EXPECT_EQ(after_writing(1, 0x7C, 0x6C), if_over("prohibited-value:EXT"));
    EXPECT_EQ(after_writing(1, 0x7C, 0x5C), if_over("prohibited-value:EXT"));
    return;
  }
  EXPECT_EQ(after_writing(1, 0x54, 0x64), if_over("extension-mismatch:EXT2"));
  module = wired(boards::hd66730_10x4());
  EXPECT_EQ(after_writing(1, 0x7C, 0x6C), if_over("extension-mismatch:EXT1"));
  EXPECT_EQ(after_writing(1, 0x7C, 0x5C), if_over("extension-mismatch:EXT2"));
}

TEST_P(hd66730_rule, an_address_is_in_the_map) {
  EXPECT_EQ(after_writing(8, hd66731 ? 0x13 : 0x27, hd66731 ? 0x14 : 0x28),
            if_over("bad-address:DDRAM"));
  started_rig lcd{module};
  lcd.put(cgram, over ? 0x1A : 0x19, {0x3F});
  EXPECT_EQ(lcd.fired(), if_over("bad-address:CGRAM"));
  EXPECT_THAT(lcd.get(cgram, 0x19, 2), ElementsAre(over ? 0 : 0x3F, 0));
}

TEST_P(hd66730_rule, an_address_between_cgram_characters_leaves_the_counter_alone) {
  for (int last = 0x19; last < 0x100; last += 0x20) {
    for (int gap = 1; gap <= 6; ++gap) {
      started_rig lcd{module};
      lcd.seek(cgram, 0x42);
      lcd.reg(8, over ? last + gap : last);
      lcd.reg(9, {0x15, 0x16});
      EXPECT_THAT(lcd.get(cgram, 0x42, 2), ElementsAre(over ? 0x15 : 0, over ? 0x16 : 0));
      EXPECT_EQ(lcd.fired(), if_over("bad-address:CGRAM"));
    }
  }
}

TEST_P(hd66730_rule, icons_are_written_before_they_show) {
  hd66730_rig lcd{module};
  lcd.set_mode(hd66731 ? 3 : 1, 3, 0);
  lcd.reg(3, over ? 0x03 : 0x02);
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:SEGRAM"));
}

TEST_P(hd66730_rule, an_unwritten_user_character_shows_whichever_byte_comes_last) {
  for (const int last : {0, 1}) {
    hd66730_rig lcd{module};
    lcd.set_mode(1, 1, 0);
    lcd.define(0, 0, 0);
    lcd.put(ddram, 0, last == 0 ? words{0, 0} : bytes({over ? 1 : 0, 0xA0}));
    lcd.reg(3, 0x02);
    lcd.put(ddram, last, bytes({over && last == 0 ? 1 : 0}));
    EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:CGRAM"));
  }
}

TEST_P(hd66730_rule, ram_is_written_before_it_is_read) {
  hd66730_rig lcd{module};
  lcd.put(cgram, 0, {1});
  lcd.get(cgram, 0, over ? 2 : 1);
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:CGRAM"));
}

TEST_P(hd66730_rule, no_character_lies_across_the_last_column) {
  started_rig lcd{module};
  lcd.reg(4, 0x03);
  lcd.put(over ? 0x0B : 0x0A, "\uE000");
  const picoseconds written = lcd.now();
  lcd.put(0x20, "later");
  EXPECT_EQ(lcd.fired(), if_over("split-character:the last column"));
  for (const violation& split : lcd.violations()) EXPECT_EQ(split.time, written);
}

TEST_P(hd66730_rule, no_character_lies_across_the_end_of_a_line) {
  started_rig lcd{module};
  lcd.reg(4, 0x13);
  lcd.put(over ? 0x13 : 0x12, "\uE000");
  // The lower byte, alone on its line, makes a code without a glyph.
  const strings broken{"placeholder-glyph", "split-character:the start of the line"};
  EXPECT_EQ(lcd.fired(), over ? broken : strings{});
}

TEST_P(hd66730_rule, no_character_lies_across_the_edge_of_the_fixed_columns) {
  started_rig lcd{module};
  lcd.print(over ? "abc\uE000" : "ab\uE000");
  lcd.reg(6, 0x21);
  EXPECT_EQ(lcd.fired(), if_over("split-character:the edge of the fixed columns"));
}

TEST_P(hd66730_rule, half_a_character_may_show_for_50_ms) {
  started_rig lcd{module};
  for (int round = 0; round < 3; ++round) {
    lcd.put(0, "  ");
    lcd.put(ddram, 0, {0x01});
    // The index write takes 12 clocks, and the data write one cycle.
    lcd.wait(50ms - 12 * one_clock - 1us - (over ? 0ns : 1ns));
    lcd.reg(9, 0x00);
  }
  EXPECT_EQ(lcd.fired(), if_over("split-character:the start of the line"));
}

TEST_P(hd66730_rule, a_run_may_end_at_any_byte_of_a_rewrite) {
  started_rig lcd{module};
  for (const auto* text : {"小平市本町の", "A東京あ小平B", "の12東町あ"}) {
    lcd.seek(ddram, 0);
    for (const std::uint16_t byte : lcd.encode(text)) {
      lcd.reg(9, byte);
      EXPECT_THAT(lcd.fired(), testing::Not(testing::Contains(testing::StartsWith("split"))));
    }
  }
  started_rig left{module};
  left.data({0x2E});
  left.wait(50ms - (over ? 0ns : 1us));
  EXPECT_EQ(left.fired(), if_over("split-character:the start of the line"));
}

TEST_P(hd66730_rule, a_scrolled_line_has_a_margin) {
  started_rig lcd{module};
  lcd.set_mode(1, 1, (hd66731 ? 2 : 1) - (over ? 1 : 0));
  lcd.reg(6, 0x02);
  lcd.reg(7, 1);
  EXPECT_EQ(lcd.fired(), if_over("scroll-without-margin"));
}

TEST_P(hd66730_rule, the_margin_is_counted_from_the_glass) {
  module = wired(hd66731 ? boards::hd66731_10x4() : boards::hd66730_10x4());
  for (dot_area& area : module.glass.areas) area.columns = area.cell_width = over ? 84 : 72;
  started_rig lcd{module};
  lcd.reg(6, 0x01);
  lcd.reg(7, 1);
  EXPECT_EQ(lcd.fired(), if_over("scroll-without-margin"));
}

TEST_P(hd66730_rule, a_code_without_a_glyph_is_noted) {
  const bool has_kanji = detail::full_size_glyph(kanji::rom::a00, 0xAEC) != nullptr;
  for (const words& code :
       {over ? words{0x08, 0x00} : words{0x07, 0x00}, over ? words{0x81} : words{0xC1}}) {
    started_rig lcd{module};
    lcd.data(code);
    EXPECT_EQ(lcd.fired(), if_over("placeholder-glyph"));
  }
  started_rig lcd{module};
  lcd.print("東");
  EXPECT_EQ(lcd.fired(), has_kanji ? strings{} : strings{"placeholder-glyph"});
}

TEST_P(hd66730_rule, low_contrast_may_last_250_ms) {
  module.ladder.contrast = 60_kohm;
  started_rig lcd{module};
  lcd.wait(over ? 250ms : 249ms);
  EXPECT_EQ(lcd.fired(), if_over("low-contrast"));
}

TEST_P(hd66730_rule, the_booster_gives_at_most_700_microamps) {
  // The doubler makes 10 V behind 400 ohms.
  module.ladder = {5, ohms{(10 / (over ? 0.701e-3 : 0.699e-3) - 400) / 5}, 0_kohm, 2};
  EXPECT_EQ(after_writing(3, 0, 0), if_over("booster-overload"));
}

TEST_P(hd66730_rule, the_supplies_and_the_clock_stay_in_their_ranges) {
  const double step = over ? 0.01 : 0;
  const auto expect = [&](const char* rule, auto change) {
    board changed = module;
    changed.vlcd = 8_V;
    change(changed);
    started_rig lcd{changed};
    EXPECT_EQ(lcd.fired(), if_over(rule));
  };
  expect("supply-range:VCC", [&](board& it) { it.vcc = volts{2.4 - step}; });
  expect("supply-range:VCC", [&](board& it) { it.vcc = volts{5.5 + step}; });
  expect("supply-range:VCC-V5", [&](board& it) {
    it.vlcd = volts{3 - step};
    it.ladder.contrast = {};
  });
  expect("supply-range:VCC-V5", [&](board& it) {
    it.vlcd = volts{15 + step};
    it.ladder.contrast = {};
  });
  expect("supply-range:fosc", [&](board& it) { it.fosc = hertz{80e3 - step}; });
  expect("supply-range:fosc", [&](board& it) { it.fosc = hertz{550e3 + step}; });
  expect("supply-range:fosc below 2.7 V", [&](board& it) {
    it.vcc = 2.6_V;
    it.fosc = hertz{350e3 + step};
  });
  expect("supply-range:Vci", [&](board& it) {
    it.vlcd.reset();
    it.vcc = 4_V;
    it.vci = volts{4 + step};
  });
}

TEST_P(hd66730_rule, the_booster_may_stop_50_ms_before_standby) {
  module.ladder.contrast = 60_kohm;  // Leaves under 3 V of the stopped booster's 4.3 V.
  started_rig lcd{module};
  lcd.reg(1, lcd.function_set(1) & ~0x40);
  const picoseconds stopped = lcd.now();
  lcd.cmd({3});
  lcd.next_cycle_at(stopped + 50ms - (over ? 0ns : 1ns));
  lcd.data({0x04});
  EXPECT_EQ(lcd.fired(), if_over("supply-range:VCC-V5"));
}

TEST_P(hd66730_rule, comd_needs_v5_at_or_below_ground) {
  module = wired(boards::hd66730_10x4());
  module.ladder.contrast = {};
  module.vlcd = over ? 4.99_V : 5_V;
  EXPECT_EQ(started_rig{module}.fired(), if_over("supply-range:V5"));
}

}  // namespace
}  // namespace lcdvp::test::hd66730
