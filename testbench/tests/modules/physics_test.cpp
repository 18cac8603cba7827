// Wires, glass, supplies and clocks, with the test support that users get.
#include <gtest/gtest-spi.h>

#include <cmath>
#include <deque>

#include <lcdvp/fan_out.hpp>
#include <lcdvp/files.hpp>
#include <lcdvp/matchers.hpp>
#include <lcdvp/panel.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using fault_kind = wire_fault::kind;

struct driven_display {
  explicit driven_display(const board& module, drive level = drive::frame)
      : lcd{sc_core::sc_gen_unique_name("lcd"), module, level},
        bus{sc_core::sc_gen_unique_name("bus"), lcd} {}

  /// Makes an HD66712 show a user-defined character whose rows all differ.
  void show_steps() {
    bus.cmd({0x38, 0x40});
    bus.data({0x10, 0x18, 0x14, 0x0A, 0, 0, 0, 0});
    bus.cmd({0x01, 0x0C});
    bus.data({0, 'x'});
  }

  display<> lcd;
  bus_driver<> bus;
};

TEST(wires, a_cut_blanks_one_row_a_swap_swaps_columns_and_a_short_joins_them) {
  driven_display rig{boards::hd66712_16x2(), drive::pin};
  simulate([&] {
    const auto with = [&](const std::vector<wire_fault>& faults) {
      rig.lcd.wires().clear_faults();
      for (const auto& fault : faults) rig.lcd.wires().add_fault(fault);
      sc_core::wait(ms(50));
      return rig.lcd.snapshot();
    };
    rig.show_steps();
    const snapshot sound = with({});
    EXPECT_THAT(sound, shows_dots(1, 0, {"#....", "##...", "#.#..", ".#.#."}));

    const snapshot cut = with({{fault_kind::cut, {"COM3"}}});
    EXPECT_THAT(cut, shows_dots(1, 0, {"#....", "##...", ".....", ".#.#."}));
    for (int com = 0; com < 34; ++com) {
      for (int seg = 0; seg < 60; ++seg) {
        const double expected = com == 3 ? 0 : sound.exposure.rms(com, seg).value;
        ASSERT_NEAR(cut.exposure.rms(com, seg).value, expected, 2e-3) << com << ", " << seg;
      }
    }
    EXPECT_THAT(with({{fault_kind::swapped, {"SEG1", "SEG4"}}}),
                shows_dots(1, 0, {"...#.", ".#.#.", "..##.", "##..."}));
    EXPECT_EQ(with({{fault_kind::cut, {"SEG2"}}}).exposure.rms(2, 1).value, 0);

    const exposure joined = with({{fault_kind::shorted, {"SEG1", "SEG2"}}}).exposure;
    EXPECT_EQ(joined.rms(1, 0), joined.rms(1, 1));
    EXPECT_GT(joined.rms(1, 1), joined.rms(5, 1));
    EXPECT_LT(joined.rms(1, 0), joined.rms(2, 0));
    EXPECT_THROW(rig.lcd.wires().add_fault({fault_kind::cut, {"COM99"}}), std::invalid_argument);
    EXPECT_THROW(rig.lcd.wires().add_fault({fault_kind::swapped, {"SEG1", "SEG1"}}),
                 std::invalid_argument);
  });
}

TEST(wires, a_panel_takes_a_driver_of_ones_own) {
  glass sheet;
  sheet.width = sheet.height = 2;
  sheet.areas.emplace_back().columns = 2;
  sheet.areas.back().rows = 2;
  panel lcd{"panel", sheet};
  sc_core::sc_signal<double> com[2], seg[2];
  for (int pin = 0; pin < 2; ++pin) lcd.com_pins(com[pin]), lcd.seg_pins(seg[pin]);
  simulate([&] {
    // The drive has 1/2 duty and 1/3 bias from 3 V. The diagonal is lit, and one column is 0.1 V
    // too high.
    for (int line = 0; line < 40; ++line) {
      const auto level = [&](double volts) { return line / 2 % 2 == 0 ? volts : 3 - volts; };
      for (int pin = 0; pin < 2; ++pin) {
        com[pin] = level(pin == line % 2 ? 3 : 1);
        seg[pin] = level(pin == line % 2 ? 0 : 2) + 0.1 * pin;
      }
      sc_core::wait(ms(5));
    }
    const exposure seen = lcd.exposure();
    EXPECT_NEAR(seen.rms(0, 0).value, std::sqrt(5), 1e-4);
    EXPECT_NEAR(seen.rms(1, 0).value, 1, 1e-4);
    EXPECT_NEAR(seen.dc(0, 0).value, 0, 1e-4);
    EXPECT_NEAR(seen.dc(0, 1).value, -0.1, 1e-4);
    EXPECT_NEAR(seen.frame_rate.value, 100, 1e-6);
    EXPECT_EQ(seen.dots[1].words[0], 2U);
  });
}

TEST(glass, goes_nine_tenths_of_a_step_in_its_response_time) {
  board module = boards::hd66712_16x2();
  module.glass.rise = 1s;
  module.glass.decay = 2s;
  module.glass.threshold = 0.1_V;  // Always dark.
  driven_display dark{module, drive::line};
  module.glass.threshold = 9_V;
  driven_display light{module, drive::line};
  module.glass.temperature = 10;
  driven_display cold{module, drive::line};
  simulate([&] {
    const auto part = [](driven_display& rig) {
      const exposure seen = rig.lcd.exposure();
      return seen.lagged_square[60] / seen.mean_square[60];
    };
    sc_core::wait(ms(1000));
    EXPECT_NEAR(part(dark), 0.9, 0.005);
    sc_core::wait(ms(1000));
    EXPECT_NEAR(part(light), 0.9, 0.005);
    sc_core::wait(ms(2000));
    EXPECT_NEAR(part(cold), 0.9, 0.005);
  });
}

TEST(glass, a_shift_smears_until_the_dots_have_followed) {
  driven_display rig{boards::hd66712_16x2(), drive::line};
  simulate([&] {
    // The test watches the first character's top left dot, and the place that a right shift moves
    // it to.
    const auto dark = [&](int seg) {
      return darkness(rig.lcd.board().glass,
                      {std::sqrt(rig.lcd.exposure().lagged_square[60 + seg])});
    };
    rig.show_steps();
    sc_core::wait(ms(1000));
    rig.bus.cmd({0x1C});
    sc_core::wait(ms(60));
    for (const int seg : {0, 5}) EXPECT_NEAR(dark(seg), 0.5, 0.3) << seg;
    sc_core::wait(ms(1000));
    EXPECT_LT(dark(0), 0.1);
    EXPECT_NEAR(dark(5), darkness(rig.lcd.board().glass, rig.lcd.snapshot().vrms.max), 0.01);
  });
}

TEST(glass, greys_shimmer_only_on_fast_glass) {
  board module = boards::hd66751_128x128();
  module.glass.rise = module.glass.decay = 500ms;
  driven_display slow{module, drive::line};
  module.glass.rise = module.glass.decay = 5ms;
  driven_display fast{module, drive::line};
  simulate([&] {
    const auto ripple = [](driven_display& rig) {
      rig.bus.reg(3, {0x0204});
      rig.bus.reg(4, {0x20});
      rig.bus.reg(0x12, words(2048, 0x5555));
      sc_core::wait(ms(10));
      rig.bus.reg(7, {1});
      sc_core::wait(ms(2000));
      range<double> dark{1, 0};
      for (int frame = 0; frame < 12; ++frame) {
        sc_core::wait(to_sc_time(rig.lcd.pattern().frame_period));
        const volts rms{std::sqrt(rig.lcd.exposure().lagged_square[0])};
        const double now = darkness(rig.lcd.board().glass, rms);
        dark = {std::min(dark.min, now), std::max(dark.max, now)};
      }
      return dark.max - dark.min;
    };
    EXPECT_LT(ripple(slow), 0.1);
    EXPECT_GT(ripple(fast), 0.5);
  });
}

TEST(glass, a_board_for_5_volts_shows_almost_nothing_at_3_3) {
  board module = boards::hd66712_16x2();
  module.vcc = 3.3_V;
  driven_display rig{module, drive::pin};
  expect_violations(rig.lcd);
  simulate([&] {
    rig.bus.cmd({0x38, 0x0C});
    rig.bus.print("Hello");
    sc_core::wait(ms(600));
    const snapshot seen = rig.lcd.snapshot();
    EXPECT_THAT(seen, shows_text({"Hello"}));
    EXPECT_LT(darkness(module.glass, seen.vrms.max), 0.01);
    EXPECT_THAT(fired(rig.lcd), ElementsAre("low-contrast"));
  });
}

TEST(glass, heat_lowers_the_threshold_until_all_is_dark) {
  board module = boards::hd66712_16x2();
  module.glass.threshold_drift = -0.005;
  driven_display rig{module};
  expect_violations(rig.lcd);
  simulate([&] {
    rig.show_steps();
    sc_core::wait(ms(300));
    rig.lcd.set_temperature(65);
    EXPECT_NEAR(darkness(rig.lcd.board().glass, 1.39_V * 0.8), 0.1, 1e-6);
    EXPECT_THAT(rig.lcd.violations(), has_no_violations());
    sc_core::wait(ms(300));
    EXPECT_THAT(fired(rig.lcd), ElementsAre("low-contrast"));
  });
}

TEST(supply, boosters_lose_voltage_with_load_and_settle_in_time) {
  board external_ladder = boards::hd66712_16x2();
  external_ladder.vci = 4.5_V;
  external_ladder.ladder.contrast = 1e6_kohm;
  external_ladder.booster_load = 250_uA;
  driven_display text{external_ladder};
  sc_core::sc_signal<double> vci{"vci", 4.5};
  text.lcd.vci(vci);
  board internal_supply = boards::hd66726_16x5();
  internal_supply.booster_load = 30_uA;
  driven_display keypad{internal_supply};
  simulate([&] {
    keypad.bus.cmd({0x16, 0x0C});
    EXPECT_NEAR(text.lcd.supplies().vlcd.value, 8.7, 0.001);
    vci = 3.5;
    sc_core::wait(us(1200));  // The time constant is 1.2 kohm times 1 uF.
    EXPECT_NEAR(text.lcd.supplies().vlcd.value, 6.7 + 2 / std::exp(1), 0.02);
    sc_core::wait(ms(10));
    EXPECT_NEAR(text.lcd.supplies().vlcd.value, 6.7, 0.001);
    EXPECT_NEAR(keypad.lcd.supplies().vlcd.value, 8.8, 0.001);  // Each 30 uA costs 0.1 V.
  });
}

TEST(supply, the_dots_follow_external_levels_that_change_in_mid_run) {
  driven_display rig{boards::hd66731_10x4(), drive::pin};
  expect_violations(rig.lcd);
  sc_core::sc_signal<double> taps[5];
  rig.lcd.v1(taps[0]), rig.lcd.v2(taps[1]), rig.lcd.v3(taps[2]), rig.lcd.v4(taps[3]);
  rig.lcd.v5(taps[4]);
  simulate([&] {
    for (const double step : {1.0, 0.5}) {  // The levels have 1/8 bias, and lie below 5 V.
      int tap = 0;
      for (const int steps : {1, 2, 6, 7, 8}) taps[tap++] = 5 - steps * step;
      sc_core::wait(ms(40));
      EXPECT_NEAR(rig.lcd.exposure().rms(1, 0).value, step * std::sqrt((36.0 + 52) / 53), 1e-3);
    }
  });
}

TEST(supply, the_dots_follow_an_external_vlcd_that_changes_in_mid_run) {
  driven_display external_ladder{boards::hd66731_10x4(), drive::line};
  driven_display internal_supply{boards::hd66751_128x128(), drive::line};
  sc_core::sc_signal<double> vlcd{"vlcd", 12.5};
  external_ladder.lcd.vlcd(vlcd);
  internal_supply.lcd.vlcd(vlcd);
  simulate([&] {
    internal_supply.bus.reg(3, {0x0004});
    internal_supply.bus.reg(0x12, words(2048, 0));
    sc_core::wait(ms(10));
    internal_supply.bus.reg(7, {0x0001});
    const auto levels = [&] {
      sc_core::wait(ms(60));
      return std::pair{external_ladder.lcd.exposure().rms(1, 0),
                       internal_supply.lcd.exposure().rms(1, 0)};
    };
    const auto before = levels();
    vlcd = 10;
    const auto after = levels();
    EXPECT_NEAR(after.first / before.first, 0.8, 1e-4);
    EXPECT_NEAR(after.second / before.second, 0.8, 1e-4);
  });
}

TEST(supply, the_current_follows_the_typical_figures) {
  driven_display rig{boards::hd66726_16x5()};
  simulate([&] {
    const auto microamps_after = [&](const words& instructions) {
      rig.bus.cmd(instructions);
      const double present = rig.lcd.current().present.value * 1e6;
      sc_core::wait(ms(1000));
      return present;
    };
    const double driving = 25 + 3 * 15 * 8.9 / 8;
    EXPECT_NEAR(microamps_after({0x16, 0x0C}), driving, 1e-6);
    EXPECT_NEAR(microamps_after({0x0A}), 15, 1e-6);
    EXPECT_NEAR(microamps_after({0x09}), 0.1, 1e-6);
    EXPECT_NEAR(rig.lcd.current().average.value * 1e6, (driving + 15.1) / 3, 0.01);
  });
}

TEST(clock, follows_rf_and_vcc) {
  const struct {
    const char* board;
    double rf, vcc, kilohertz;
  } cells[] = {{"hd66704-16x2", 620, 3, 32},    {"hd66704-16x2", 390, 4.5, 50.5},
               {"hd66726-16x5", 300, 2.2, 56},  {"hd66726-16x5", 470, 5, 43},
               {"hd66751-128x128", 270, 3, 88}, {"hd66751-128x128", 470, 1.8, 44}};
  std::deque<display<>> pairs;
  for (const auto& cell : cells) {
    board module = load_board(cell.board);
    module.vcc = {cell.vcc};
    module.fosc = {cell.kilohertz * 1e3};
    pairs.emplace_back(sc_core::sc_gen_unique_name("stated"), module);
    module.fosc = 1_kHz;
    module.rf = 1_kohm * cell.rf;
    pairs.emplace_back(sc_core::sc_gen_unique_name("derived"), module);
  }
  std::deque<bus_driver<>> buses;
  for (auto& lcd : pairs) {
    buses.emplace_back(sc_core::sc_gen_unique_name("bus"), lcd);
    expect_violations(lcd);
  }
  sc_core::sc_signal<double> vcc{"vcc", 3};
  pairs[1].vcc(vcc);
  simulate([&] {
    for (std::size_t i = 0; i < pairs.size(); ++i)
      i < 8 ? buses[i].cmd({0x34}) : buses[i].reg(7, {1});
    const auto rate = [&](std::size_t i) { return pairs[i].exposure().frame_rate.value; };
    for (std::size_t i = 0; i < pairs.size(); i += 2) EXPECT_NEAR(rate(i + 1) / rate(i), 1, 1e-6);
    vcc = 1.8;
    sc_core::wait(ms(1));
    EXPECT_NEAR(rate(1) / rate(0), 28.0 / 32, 1e-6);
  });
}

TEST(clock, an_external_one_sets_the_rate_and_must_not_stop) {
  driven_display fixed{boards::hd66712_16x2()};
  driven_display gated{boards::hd66712_16x2()};
  sc_core::sc_clock clock{"clock", us(5)};
  sc_core::sc_signal<bool> wire;
  fixed.lcd.osc1(clock);
  gated.lcd.osc1(wire);
  expect_violations(gated.lcd);
  simulate([&] {
    for (int edge = 0; edge < 20; ++edge) {
      wire = !wire;
      sc_core::wait(us(2));
    }
    EXPECT_NEAR(fixed.lcd.exposure().frame_rate.value, 200e3 / 3300, 1e-3);
    EXPECT_NEAR(gated.lcd.exposure().frame_rate.value, 250e3 / 3300, 1e-3);
    EXPECT_THAT(gated.lcd.violations(), has_no_violations());
    sc_core::wait(ms(2));
    EXPECT_THAT(fired(gated.lcd), ElementsAre("dc-bias"));
  });
}

TEST(support, a_snapshot_after_a_dummy_read_breaks_no_rule) {
  driven_display rig{boards::hd66730_6x2()};
  simulate([&] {
    rig.bus.reg(8, {0});
    rig.bus.reg(9, {0xC1});
    rig.bus.read(1);
    rig.lcd.snapshot();
    rig.bus.read(1);
    EXPECT_THAT(rig.lcd.violations(), has_no_violations());
  });
}

TEST(support, failures_draw_expected_beside_actual) {
  driven_display rig{boards::hd66712_16x2()};
  expect_violations(rig.lcd);
  const std::string golden = ::testing::TempDir() + "lcdvp-golden.png";
  simulate([&] {
    rig.show_steps();
    save_png(rig.lcd.picture(), golden);
    EXPECT_THAT(rig.lcd.picture(), matches_png(golden));
    rig.bus.print("yz");
    rig.bus.pace(false);
    rig.bus.print("!");
  });
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.snapshot(), shows_text({"abc"})), "> |abc     | |");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.snapshot(), shows_dots(1, 0, {"#.", ".."})),
                          "  |#.      | |#.|\n> |..      | |##|");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.snapshot(), shows_text({"東京1"})), "> |東京1   | |");
  setenv("LCDVP_UPDATE_GOLDEN", "0", 1);
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.picture(), matches_png(golden)), "wrong pixels");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.picture(), matches_png("absent.png")), "cannot read");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(rig.lcd.violations(), has_no_violations()),
                          "a write arrived");
}

}  // namespace
}  // namespace lcdvp::testing
