// Takes each rule of the HD66751S to its limit, and just past it.
#include "hd66751s_rig.hpp"

namespace lcdvp::test::hd66751s {
namespace {

strings only_if(bool broken, const char* rule) { return broken ? strings{rule} : strings{}; }

board just_powered() {
  board module = boards::hd66751_128x128();
  module.head_start = 0ms;
  return module;
}

/// The parameter tells whether to step over the limit.
struct hd66751s_rule : testing::TestWithParam<bool> {
  const bool over = GetParam();
  const int one_more = over ? 1 : 0;
  const picoseconds early = over ? 1ns : 0ns;

  strings if_over(const char* rule) const { return only_if(over, rule); }
};

INSTANTIATE_TEST_SUITE_P(limit, hd66751s_rule, testing::Bool(),
                         [](const auto& run) { return run.param ? "broken" : "kept"; });

TEST_P(hd66751s_rule, the_oscillator_starts_for_10_ms_after_power_on) {
  hd66751s_rig lcd{just_powered()};
  lcd.wait(1ms);
  lcd.pulse_reset(1ms);
  lcd.next_cycle_at(10ms - early);
  lcd.select(contrast);
  EXPECT_EQ(lcd.fired(), if_over("access-during-reset"));
}

TEST_P(hd66751s_rule, the_oscillator_starts_for_10_ms_after_a_reset_in_standby) {
  started_rig lcd;
  lcd.reg(power, stb);
  const picoseconds restart = lcd.now();
  lcd.pulse_reset(1ms);
  lcd.next_cycle_at(restart + 10ms - early);
  lcd.select(contrast);
  EXPECT_EQ(lcd.fired(), if_over("access-during-reset"));
}

TEST_P(hd66751s_rule, an_access_waits_until_the_reset_is_over) {
  started_rig lcd;
  lcd.chip().set_reset(lcd.now(), true);
  lcd.wait(1ms);
  lcd.status();
  if (!over) lcd.chip().set_reset(lcd.now(), false);
  lcd.reg(contrast, 0x15);
  EXPECT_EQ(lcd.status() & 0xFF, over ? 0 : 0x15);
  EXPECT_EQ(lcd.fired(), if_over("access-during-reset"));
}

TEST_P(hd66751s_rule, the_reset_pulse_lasts_1_ms) {
  started_rig lcd;
  lcd.pulse_reset(1ms - early);
  EXPECT_EQ(lcd.fired(), if_over("bus-timing:tRES"));
}

TEST_P(hd66751s_rule, a_reset_comes_before_the_first_write) {
  hd66751s_rig lcd{just_powered()};
  lcd.chip().set_reset(lcd.now(), false);
  lcd.wait(10ms);
  if (!over) lcd.reset();
  lcd.reg(contrast, 0);
  EXPECT_EQ(lcd.fired(), if_over("missing-reset"));
}

TEST_P(hd66751s_rule, a_write_waits_10_ms_after_start_oscillation) {
  hd66751s_rig lcd;
  lcd.reg(power, stb);
  lcd.reg(oscillation, 1);
  const picoseconds stable = lcd.now() + 10ms;
  lcd.pace(false);
  lcd.select(power);
  lcd.next_cycle_at(stable - early);
  lcd.data({0});
  EXPECT_EQ(lcd.fired(), if_over("oscillator-not-stable:wait"));
}

TEST_P(hd66751s_rule, standby_ends_with_start_oscillation) {
  hd66751s_rig lcd;
  lcd.reg(power, stb);
  if (!over) lcd.reg(oscillation, 1);
  lcd.reg(power, 0);
  EXPECT_EQ(lcd.fired(), if_over("oscillator-not-stable:STB"));
}

TEST_P(hd66751s_rule, shown_ram_is_written_again_after_standby) {
  started_rig lcd;
  lcd.reg(power, powered | stb);
  lcd.reg(oscillation, 1);
  lcd.reg(power, powered);
  lcd.reg(driver_output, 0x000E);  // The duty shows 120 rows.
  lcd.put(0, words(120 * row_words - one_more));
  EXPECT_EQ(lcd.fired(), if_over("not-restored-after-standby"));
}

TEST_P(hd66751s_rule, registers_take_only_their_listed_values) {
  const struct {
    int number, kept, broken;
    const char* rule;
  } cases[] = {{entry_mode, 0x18, 0x1C, "prohibited-value:AM"},
               {oscillation, 0x0001, 0xFFFE, "prohibited-value:DB0 of start oscillation"},
               {double_height, 0x40C0, 0xC041, "prohibited-value:DS"},
               {cursor_columns, 0x40C0, 0xC041, "prohibited-value:HS"},
               {cursor_rows, 0x40C0, 0xC041, "prohibited-value:VS"}};
  for (const auto& each : cases) {
    hd66751s_rig lcd;
    lcd.reg(each.number, over ? each.broken : each.kept);
    EXPECT_EQ(lcd.fired(), if_over(each.rule));
  }
}

TEST_P(hd66751s_rule, the_index_is_not_beyond_the_last_register) {
  hd66751s_rig lcd;
  lcd.select(ram_data + one_more);
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:the index"));
}

TEST_P(hd66751s_rule, the_gap_between_the_registers_is_not_written) {
  hd66751s_rig lcd;
  lcd.select(0x0D);
  if (over) lcd.data({0});
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:the index"));
}

TEST_P(hd66751s_rule, only_the_device_code_and_the_ram_are_read) {
  hd66751s_rig lcd;
  lcd.select(oscillation + one_more);
  EXPECT_THAT(lcd.read(), ElementsAre(over ? 0 : 0x0750));
  EXPECT_EQ(lcd.fired(), if_over("unreadable-register"));
}

TEST_P(hd66751s_rule, a_read_comes_before_each_logic_operation) {
  started_rig lcd;
  lcd.put(0, {0x00F0, 0x0F00});
  lcd.reg(entry_mode, 0x11);
  lcd.seek(0);
  lcd.read();
  lcd.data({1});
  if (!over) lcd.read();
  lcd.data({1});
  EXPECT_EQ(lcd.get(1), over ? 0x00F1 : 0x0F01);
  EXPECT_EQ(lcd.fired(), if_over("logic-without-read"));
}

TEST_P(hd66751s_rule, a_write_that_takes_nothing_from_the_latch_needs_no_read) {
  started_rig lcd;
  lcd.reg(entry_mode, 0x13);
  lcd.reg(write_mask, 0xFFFF - one_more);
  lcd.put(0, {0x1234});
  EXPECT_EQ(lcd.fired(), if_over("logic-without-read"));
}

TEST_P(hd66751s_rule, ram_is_written_before_it_is_read) {
  hd66751s_rig lcd;
  lcd.seek(0);
  lcd.read(1 + one_more);
  EXPECT_THAT(lcd.fired(), ElementsAre(over ? "uninitialised-ram:CGRAM" : "stale-read"));
}

TEST_P(hd66751s_rule, ram_is_written_before_it_goes_into_a_logic_operation) {
  hd66751s_rig lcd;
  lcd.reg(entry_mode, 0x12);
  lcd.seek(0);
  lcd.read();
  lcd.data({static_cast<std::uint16_t>(one_more)});  // An AND with 0 clears any word.
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:CGRAM"));
}

TEST_P(hd66751s_rule, ram_is_written_before_it_shows) {
  hd66751s_rig lcd;
  lcd.reg(driver_output, 0x000E);
  lcd.put(0, words(120 * row_words));
  lcd.reg(display_control, 1);
  lcd.reg(scroll, one_more);
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:CGRAM"));
}

TEST_P(hd66751s_rule, low_contrast_may_last_250_ms) {
  for (const int ct : {0x00, 0x3C}) {
    started_rig lcd;
    lcd.reg(contrast, ct);
    lcd.wait(over ? 250ms : 249ms);
    EXPECT_EQ(lcd.fired(), if_over("low-contrast"));
  }
}

TEST_P(hd66751s_rule, the_waveform_gives_each_row_both_polarities) {
  started_rig lcd;
  lcd.reg(waveform, over ? 0x47 : 0x67);  // The 128 rows are eight whole periods of 16.
  EXPECT_EQ(lcd.fired(), if_over("dc-bias"));
}

TEST_P(hd66751s_rule, the_boost_changes_only_with_the_display_off) {
  started_rig lcd;
  lcd.reg(power, over ? 0x0104 : 0x063C);
  EXPECT_EQ(lcd.fired(), if_over("boost-change-with-display-on"));
}

TEST_P(hd66751s_rule, the_display_waits_10_ms_for_a_new_boost) {
  const struct {
    int number;
    std::uint16_t dark, lit;
  } ways[] = {{display_control, 0, 1}, {power, powered | slp, 0x0104}};
  for (const auto& way : ways) {
    started_rig lcd;
    lcd.reg(way.number, way.dark);
    lcd.reg(power, way.number == power ? 0x0104 | slp : 0x0104);
    const picoseconds stable = lcd.now() + 10ms;
    lcd.select(way.number);
    lcd.next_cycle_at(stable - early);
    lcd.data({way.lit});
    EXPECT_EQ(lcd.fired(), if_over("boost-change-with-display-on"));
  }
}

TEST_P(hd66751s_rule, the_boost_is_free_to_change_under_an_external_vlcd) {
  started_rig lcd;
  if (!over) lcd.set_supply({2.7_V, {}, 15.8_V, {}});
  lcd.reg(power, 0x0104);
  EXPECT_EQ(lcd.fired(), if_over("boost-change-with-display-on"));
}

TEST_P(hd66751s_rule, a_vlcd_that_is_wired_to_vlout_is_not_external) {
  started_rig lcd;
  lcd.set_supply({2.7_V, {}, lcd.supply().booster[0], {}});
  lcd.reg(power, over ? 0x0104 : powered);
  EXPECT_EQ(lcd.fired(), if_over("boost-change-with-display-on"));
}

TEST_P(hd66751s_rule, vci_is_limited_also_if_vlcd_is_wired_to_vlout) {
  hd66751s_rig lcd;
  const volts vci{over ? 3.61 : 3.6};
  lcd.set_supply({2.7_V, vci, 2.7_V, {}});
  lcd.reg(power, 0x0004);
  lcd.wait(10ms);
  lcd.set_supply({2.7_V, vci, lcd.supply().booster[0], {}});
  EXPECT_EQ(lcd.fired(), if_over("supply-range:Vci"));
}

TEST_P(hd66751s_rule, the_margins_of_table_24_hold_at_each_bias) {
  for (int bs = 0; bs < 8; ++bs) {
    const double bias = 11 - bs;
    const struct {
      int ct;
      double least_vlcd;
      const char* rule;
    } margins[] = {{0x3F, 0.1 * (bias + 0.05) / 0.05, "supply-range:VLCD-V1"},
                   {0x3E, 0.1 * (bias + 0.1) / 0.1, "supply-range:VLCD-V1"},
                   {0x00, 1.4 * (bias + 3.2) / 2, "supply-range:V4-GND"}};
    for (const auto& margin : margins) {
      if (margin.least_vlcd < 5 || margin.least_vlcd > 16.5) continue;
      started_rig lcd;
      lcd.reg(power, powered | bs << 10);
      lcd.reg(contrast, margin.ct);
      lcd.set_supply({2.7_V, {}, volts{margin.least_vlcd - 0.01 * one_more}, {}});
      EXPECT_EQ(lcd.fired(), if_over(margin.rule)) << "1/" << bias << " bias, CT " << margin.ct;
    }
  }
}

TEST_P(hd66751s_rule, the_supplies_stay_in_their_ranges) {
  const double step = over ? 0.01 : 0;
  const struct {
    detail::supply_inputs inputs;
    int power_control, ct;
    const char* rule;
  } cases[] = {
      {{volts{1.7 - step}, {}, 15_V, {}}, 0x0204, 32, "supply-range:VCC"},
      {{volts{3.6 + step}, 2.7_V, {}, {}}, 0x0204, 32, "supply-range:VCC"},
      {{2.7_V, volts{3.6 + step}, {}, {}}, 0x1C04, 32, "supply-range:Vci"},
      // It is 7 Vci - 0.3 V.
      {{2.7_V, volts{2.4 + step}, {}, {}}, 0x0304, 32, "supply-range:VLCD"},
      {{2.7_V, {}, volts{16.5 + step}, {}}, 0x0204, 32, "supply-range:VLCD"},
      {{2.7_V, {}, volts{5 - step}, {}}, 0x1E04, 32, "supply-range:VLCD"},
      // It is VLCD / 111.
      {{2.7_V, {}, volts{11.1 - step}, {}}, 0x0204, 62, "supply-range:VLCD-V1"},
      {{2.7_V, {}, volts{8.4 - step}, {}}, 0x0204, 44, "supply-range:V4-GND"},  // It is VLCD / 6.
  };
  for (const auto& each : cases) {
    started_rig lcd;
    lcd.reg(display_control, 0);
    lcd.reg(power, each.power_control);
    lcd.reg(contrast, each.ct);
    lcd.set_supply(each.inputs);
    lcd.wait(10ms);
    lcd.reg(display_control, 1);
    EXPECT_EQ(lcd.fired(), if_over(each.rule));
  }
}

TEST_P(hd66751s_rule, the_margins_apply_with_the_display_on) {
  started_rig lcd;
  lcd.reg(display_control, one_more);
  lcd.reg(contrast, 0x3F);  // The margin is 15.9 V x 0.05 / 11.05.
  EXPECT_EQ(lcd.fired(), if_over("supply-range:VLCD-V1"));
}

TEST_P(hd66751s_rule, the_clock_stays_in_its_range) {
  for (const double fosc : {over ? 49.9e3 : 50e3, over ? 150.1e3 : 150e3}) {
    board module = boards::hd66751_128x128();
    module.fosc = hertz{fosc};
    EXPECT_EQ(hd66751s_rig{module}.fired(), if_over("supply-range:fosc"));
  }
}

TEST_P(hd66751s_rule, both_halves_of_a_word_have_the_same_rs) {
  hd66751s_rig lcd{on_bus(bus_kind::i80_8)};
  lcd.strobe(false, 0x00);
  lcd.strobe(over, 0x01);
  EXPECT_EQ(lcd.fired(), if_over("transfer-mismatch"));
}

TEST_P(hd66751s_rule, unused_data_pins_are_tied) {
  board module = on_bus(over ? bus_kind::m68_8 : bus_kind::m68_16);
  module.unused_db = unused_pins::open;
  started_rig lcd{module};
  lcd.put(0, {0x1200});
  EXPECT_EQ(lcd.get(0), 0x1200);
  EXPECT_EQ(lcd.fired(), if_over("floating-data-pins"));
}

TEST(hd66751s_asleep, exactly_the_listed_registers_are_written) {
  for (const int mode : {slp, stb}) {
    for (int number = 0; number <= ram_data; ++number) {
      if (number > cursor_rows && number < write_mask) continue;
      const bool accepted = number == power || (mode == stb && number == oscillation);
      hd66751s_rig lcd;
      lcd.reg(power, mode);
      lcd.reg(number, mode);
      EXPECT_EQ(lcd.fired(), only_if(!accepted, "access-while-asleep")) << number;
      EXPECT_EQ(lcd.status() & 0xFF, 0);
    }
  }
}

TEST(hd66751s_asleep, the_ram_is_closed) {
  for (const bool write : {false, true}) {
    started_rig lcd;
    lcd.put(0, {0x1234});
    lcd.seek(0);
    lcd.reg(power, slp);
    lcd.select(ram_data);
    if (write) {
      lcd.data({0xFFFF});
    } else {
      EXPECT_THAT(lcd.read(2), ElementsAre(0, 0));
    }
    lcd.reg(power, 0);
    EXPECT_EQ(lcd.get(0), 0x1234);
    EXPECT_THAT(lcd.fired(), ElementsAre("access-while-asleep"));
  }
}

TEST_P(hd66751s_rule, a_second_read_follows_the_dummy_read) {
  for (const std::string_view next : {"nothing", "address", "write", "reset"}) {
    started_rig lcd;
    lcd.seek(0x21);
    lcd.read(2 - one_more);
    if (next == "write") lcd.data({0});
    if (next == "reset") lcd.reset();
    if (next == "address") lcd.seek(0x30);
    if (next != "nothing") {
      lcd.select(ram_data);
      lcd.read(2);
    }
    EXPECT_EQ(lcd.fired(), if_over("stale-read")) << next;
  }
}

TEST(hd66751s_latch, one_read_is_enough_for_a_logic_operation) {
  started_rig lcd;
  lcd.seek(0x21);
  lcd.read();
  lcd.reg(entry_mode, 0x11);
  lcd.reg(ram_data, 0x0003);
  lcd.read();
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::test::hd66751s
