// The HD66751S's polarities, booster, power sequences and current.
#include <numeric>

#include "hd66751s_rig.hpp"

namespace lcdvp::test::hd66751s {
namespace {

/// Returns the polarity of each line of the next `frames` frames.
strings polarities_of(hd66751s_rig& lcd, int frames) {
  const detail::scan_position first = lcd.core().position();
  lcd.wait_until(lcd.core().clock().time_of(first.frame_start + lcd.core().shape().frame_clocks()));
  strings signs(frames);
  for (std::string& frame : signs) {
    for (int line = 0; line < lcd.core().shape().lines; ++line) {
      frame += lcd.core().raster().polarity(lcd.core().position()) == 0 ? '+' : '-';
      lcd.wait_until(lcd.core().clock().time_of(lcd.core().position().line_end));
    }
  }
  return signs;
}

TEST(hd66751s_drive, the_b_pattern_alternates_by_frames_and_the_c_pattern_by_rows) {
  const struct {
    int control;
    std::string cycle;
  } cases[] = {{0x00, "++++++++--------"},
               {0x22, "++++++++--------"},  // The B-pattern ignores EOR and NW.
               {0x40, "+-"},
               {0x42, "+++---"},
               {0x5F, std::string(32, '+') + std::string(32, '-')},
               {0x60, "+-+-+-+--+-+-+-+"}};
  started_rig lcd;
  lcd.reg(driver_output, 0);
  for (const auto& each : cases) {
    lcd.reg(waveform, each.control);
    const strings frames = polarities_of(lcd, 16);
    std::string endless;
    while (endless.size() < 256) endless += each.cycle;
    EXPECT_THAT(endless,
                testing::HasSubstr(std::accumulate(frames.begin(), frames.end(), std::string{})));
  }
}

// An unlit dot sees V1 less two steps of the ladder in its own line, and minus one step in the
// rest.
TEST(hd66751s_drive, dc_bias_fires_just_when_a_dot_gets_more_than_50_millivolts) {
  for (const int nl : {0, 2, 4}) {
    for (int control = 0x40; control < 0x80; ++control) {
      started_rig lcd;
      lcd.reg(driver_output, nl);
      lcd.reg(waveform, control);
      // The waveform repeats after 2 (NW + 1) frames at the latest.
      const strings frames = polarities_of(lcd, 2 * (control % 32 + 1));
      std::vector<double> excess(frames[0].size());
      for (const std::string& frame : frames) {
        for (std::size_t line = 0; line < excess.size(); ++line)
          excess[line] += (frame[line] == '+' ? 1.0 : -1.0) / frames.size() / excess.size();
      }
      const double all = std::accumulate(excess.begin(), excess.end(), 0.0);
      const rail_volts rails = lcd.supply().rails;
      const double step = (rails[0] - rails[1]).value, selected = rails[0].value - 2 * step;
      double worst = 0;
      for (const double own : excess)
        worst = std::max(worst, std::abs(own * selected - (all - own) * step));
      const strings fired = lcd.fired();
      EXPECT_EQ(std::count(fired.begin(), fired.end(), "dc-bias") != 0, worst > 0.05)
          << nl << ' ' << control << ' ' << worst;
    }
  }
}

TEST(hd66751s_drive, the_booster_settles_on_its_typical_values) {
  const double typical[] = {4.2, 10.8, 12.9, 15.1};  // Booster Characteristics has these by BT.
  board module = boards::hd66751_128x128();
  module.vcc = 2.2_V;
  hd66751s_rig lcd{module};
  double before = 2.2;
  EXPECT_DOUBLE_EQ(lcd.supply().booster[0].value, before);
  for (int bt = 0; bt < 4; ++bt) {
    lcd.reg(power, bt << 8 | (bt % 3 + 1) << 2);
    lcd.wait(5ms);
    EXPECT_GT(lcd.supply().vlcd.value, before);
    EXPECT_LT(lcd.supply().vlcd.value, typical[bt] - 0.1);
    lcd.wait(5ms);
    EXPECT_NEAR(lcd.supply().vlcd.value, typical[bt], 1e-9);
    before = typical[bt];
  }
  lcd.reg(power, 0x0300);
  lcd.wait(10ms);
  EXPECT_DOUBLE_EQ(lcd.supply().booster[0].value, 2.2);
  EXPECT_EQ(lcd.supply().rails, rail_volts{});
}

// HD66753 Figure 58 (iii): half of the drop of 0.3 V goes with the period of the boost clock.
TEST(hd66751s_drive, a_faster_boost_clock_lessens_the_drop_and_each_setting_costs_current) {
  started_rig lcd;
  const auto current_with = [&](int dc, int ap) {
    lcd.reg(power, 0x0200 | dc << 4 | ap << 2);
    lcd.wait(10ms);
    EXPECT_NEAR(lcd.supply().vlcd.value, 6 * 2.7 - 0.15 - 0.15 / (1 << dc), 1e-9) << dc;
    return lcd.core().supply_current();
  };
  for (int dc = 1; dc < 4; ++dc) EXPECT_GT(current_with(dc, 1), current_with(dc - 1, 1));
  for (int ap = 2; ap < 4; ++ap) EXPECT_GT(current_with(0, ap), current_with(0, ap - 1));
}

// HD66753 Figure 64
TEST(hd66751s_drive, the_display_goes_on_10_ms_after_the_amplifiers) {
  for (const picoseconds pause : {9990us, 10000us}) {
    hd66751s_rig lcd;
    lcd.put(0, words(ram_words));
    lcd.reg(contrast, 0x20);
    lcd.reg(power, powered);
    lcd.wait(pause);
    lcd.reg(display_control, 1);
    lcd.wait(20ms);
    EXPECT_EQ(lcd.fired(), strings(pause < 10ms ? 1 : 0, "power-sequence:on"));
  }
}

// HD66753 Figures 66 and 67
TEST(hd66751s_drive, vcc_goes_off_after_the_display_and_the_amplifiers_or_under_reset) {
  for (const std::string before : {"nothing", "D", "D and AP", "RESET*"}) {
    started_rig lcd;
    if (before[0] == 'D') lcd.reg(display_control, 0);
    if (before == "D and AP") lcd.reg(power, 0);
    if (before == "RESET*") lcd.chip().set_reset(lcd.now(), true);
    lcd.set_supply({0_V, {}, {}, {}});
    lcd.wait(1s);
    const bool is_orderly = before == "D and AP" || before == "RESET*";
    EXPECT_EQ(lcd.fired(), strings(is_orderly ? 0 : 1, "power-sequence:off")) << before;
  }
}

TEST(hd66751s_drive, with_opoff_the_levels_are_external) {
  started_rig lcd;
  lcd.set_supply({2.7_V, {}, 13.2_V, {{13.2_V, 12_V, 10.8_V, 2.4_V, 1.2_V}}});
  lcd.reg(power, 0);
  lcd.reg(contrast, 0x3F);
  EXPECT_EQ(lcd.supply().rails, (rail_volts{13.2_V, 12_V, 10.8_V, 2.4_V, 1.2_V, 0_V}));
  EXPECT_THAT(lcd.fired(), IsEmpty());
  lcd.set_supply({2.7_V, {}, 13.2_V, {{13.2_V, 12_V, 10.8_V, 1.2_V, 0.6_V}}});
  EXPECT_EQ(lcd.fired(), strings{"dc-bias"}) << "an idle row is 0.3 V above an unlit column";
}

TEST(hd66751s_drive, table_29_gives_what_runs_in_sleep_and_standby) {
  for (const int mode : {slp, stb}) {
    started_rig lcd;
    lcd.put(0, {0x00CC});
    lcd.reg(power, powered | mode);
    EXPECT_EQ(lcd.pattern().lines, 0);
    EXPECT_EQ(lcd.core().resting_rail(), rail_count - 1);
    EXPECT_EQ(lcd.core().clock().running(), mode == slp);
    if (mode == stb) lcd.reg(oscillation, 1);
    lcd.reg(power, powered);
    EXPECT_EQ(lcd.dots("COM1", 0, 4), ".#.#");
    lcd.reg(display_control, 0);
    EXPECT_EQ(lcd.pattern().lines, 0);
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

// The expected values are from Total Current Consumption Characteristics.
TEST(hd66751s_drive, the_logic_current_follows_duty_and_mode) {
  board module = boards::hd66751_128x128();
  module.fosc = 70_kHz;
  hd66751s_rig lcd{module};
  const auto microamps_after = [&](int number, int value) {
    lcd.reg(number, value);
    return lcd.core().supply_current() / 1_uA;
  };
  const int by_duty[][2] = {{16, 15}, {24, 15},  {32, 15},  {72, 40},  {80, 40}, {88, 45},
                            {96, 45}, {104, 45}, {112, 50}, {120, 50}, {128, 50}};
  for (const auto& [lines, typical] : by_duty) {
    EXPECT_NEAR(microamps_after(driver_output, lines / 8 - 1), typical, 1e-9) << lines;
  }
  EXPECT_NEAR(microamps_after(power, slp), 10, 1e-9);
  EXPECT_NEAR(microamps_after(power, stb), 0.1, 1e-9);
}

// The logic draws 50 uA, and the ladder 25 uA at a VLCD of 15 V.
TEST(hd66751s_drive, the_booster_multiplies_the_lcd_current_unless_vlcd_is_external) {
  board module = boards::hd66751_128x128();
  module.fosc = 70_kHz;
  started_rig lcd{module};
  const auto microamps_with = [&](std::optional<volts> vlcd) {
    lcd.set_supply({2.7_V, {}, vlcd, {}});
    return lcd.core().supply_current() / 1_uA;
  };
  const double boosted = 50 + 6 * 25 * (6 * 2.7 - 0.3) / 15;
  EXPECT_NEAR(microamps_with(std::nullopt), boosted, 1e-9);
  EXPECT_NEAR(microamps_with(lcd.supply().booster[0]), boosted, 1e-9) << "wired to VLOUT";
  EXPECT_NEAR(microamps_with(15_V), 50 + 25, 1e-9);
}

TEST(hd66751s_drive, table_21_changes_to_a_partial_display) {
  started_rig lcd;
  lcd.number_rows();
  lcd.reg(display_control, 0x0000);
  lcd.reg(power, 0x1914);
  lcd.wait(10ms);
  lcd.reg(contrast, 0x0006);
  lcd.reg(driver_output, 0x0245);
  lcd.reg(display_control, 0x0005);
  EXPECT_EQ(lcd.pattern().lines, 48);
  EXPECT_EQ(lcd.rows_shown()[96], 1);
  EXPECT_EQ(lcd.rows_shown()[49], 48);
  EXPECT_NEAR(lcd.supply().rails[0].value, (5 * 2.7 - 0.2 * 0.75) * 5 / (5 + 2.9), 1e-9);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::test::hd66751s
