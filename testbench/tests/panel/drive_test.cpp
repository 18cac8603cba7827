#include <gtest/gtest.h>

#include <stdexcept>
#include <tuple>

#include "models/core/polarities.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/integrator.hpp"
#include "testbench/tests/panel/patterns.hpp"

namespace lcdvp::test {
namespace {

using detail::expose;

constexpr double tolerance = 1e-4;
constexpr rail_volts uneven_rails{{{5}, {4.3}, {2.6}, {0.4}, {-1.2}, {-2}}};

struct integrated_wires {
  detail::line_integrator integrator;
  picoseconds now{};

  void hold(const detail::wire_levels& levels, picoseconds length) {
    now += length;
    integrator.hold(levels, now);
  }

  void scan(const drive_pattern& pattern, int first, int lines) {
    for (int count = first; count < first + lines; ++count) {
      const auto [com, seg] = line_of(pattern, count);
      hold({{com}, {seg}, pattern.rails}, pattern.frame_period / pattern.lines);
    }
  }
};

exposure measure(const drive_pattern& pattern) {
  integrated_wires wires;
  wires.scan(pattern, 1, 3 * pattern.lines + 1);
  return wires.integrator.measured();
}

void expect_alike(const exposure& seen, const exposure& expected) {
  EXPECT_EQ(seen.dots, expected.dots);
  EXPECT_EQ(seen.scanned, expected.scanned);
  EXPECT_DOUBLE_EQ(seen.frame_rate.value, expected.frame_rate.value);
  ASSERT_EQ(seen.mean_square.size(), expected.mean_square.size());
  for (std::size_t dot = 0; dot < seen.mean_square.size(); ++dot) {
    ASSERT_NEAR(seen.mean_square[dot], expected.mean_square[dot], tolerance) << "dot " << dot;
  }
}

TEST(drive, both_levels_follow_the_closed_forms) {
  for (const auto& [lines, bias] :
       {std::tuple{2, 2.0}, {3, 3.0}, {17, 5.0}, {33, 6.7}, {128, 11}}) {
    SCOPED_TRACE(lines);
    const drive_pattern pattern = mixed_pattern(lines + 1, 130, lines, ladder(7, bias));
    for (const exposure& seen : {expose(pattern), measure(pattern)}) {
      EXPECT_NEAR(seen.rms(0, 0).value, rms_on(7, bias, lines), tolerance);
      EXPECT_NEAR(seen.rms(0, 1).value, rms_off(7, bias, lines), tolerance);
      EXPECT_NEAR(seen.rms(lines, 0).value, 7 / bias, tolerance) << "a COM pin that stays idle";
      EXPECT_NEAR(seen.frame_rate.value, 2500.0 / lines, 1e-9);
      EXPECT_EQ(seen.dots, pattern.frames[0]);
    }
  }
}

TEST(drive, levels_agree_with_an_uneven_ladder_and_two_pins_on_one_line) {
  drive_pattern pattern = mixed_pattern(34, 60, 33, uneven_rails);
  pattern.scanned.set(33);
  pattern.frames[0][33] = pattern.frames[0][0];
  expect_alike(measure(pattern), expose(pattern));
}

TEST(frame_level, uses_the_actual_rails_in_both_polarities) {
  drive_pattern pattern = blank_pattern(2, 1, 2, uneven_rails);
  pattern.frames[0][0].set(0);
  // In each polarity, the dot sees a selected COM against an on SEG, and then an idle COM against
  // an off SEG.
  const double expected = (7 * 7 + 1.6 * 1.6 + 7 * 7 + 1.7 * 1.7) / 4;
  EXPECT_NEAR(expose(pattern).mean_square[0], expected, tolerance);
}

TEST(frame_level, averages_the_grey_frames) {
  drive_pattern pattern = blank_pattern(8, 1, 8, ladder(5, 4));
  pattern.frames.resize(3, dot_matrix(8));
  pattern.frames[1][0].set(0);
  const double expected = (std::pow(rms_on(5, 4, 8), 2) + 2 * std::pow(rms_off(5, 4, 8), 2)) / 3;
  EXPECT_NEAR(expose(pattern).mean_square[0], expected, tolerance);
  EXPECT_FALSE(expose(pattern).dots[0][0]);
}

TEST(frame_level, has_no_voltage_without_lines) {
  drive_pattern pattern = mixed_pattern(4, 4, 4, ladder(7, 5));
  pattern.lines = 0;
  expect_alike(expose(pattern), detail::unexposed(4, 4));
}

TEST(line_level, shows_only_whole_frames) {
  const drive_pattern blank = blank_pattern(8, 8, 8, ladder(5, 4));
  const drive_pattern busy = mixed_pattern(8, 8, 8, blank.rails);
  integrated_wires wires;
  wires.scan(busy, 0, 8);
  expect_alike(wires.integrator.measured(), detail::unexposed(8, 8));
  wires.scan(blank, 8, 5);
  expect_alike(wires.integrator.measured(), expose(busy));
  wires.scan(blank, 13, 4);
  EXPECT_EQ(wires.integrator.measured().dots, blank.frames[0]);
}

TEST(line_level, follows_rails_within_a_line_and_ignores_what_lasts_no_time) {
  const drive_pattern pattern = mixed_pattern(8, 8, 8, ladder(5, 4));
  integrated_wires wires;
  for (int count = 0; count < 20; ++count) {
    const auto [com, seg] = line_of(pattern, count);
    wires.hold({{com}, {seg}, ladder(8, 4)}, line_time / 4);
    wires.hold({{line_of(pattern, 0).com}, {}, uneven_rails}, 0us);
    wires.hold({{com}, {seg}, ladder(4, 4)}, 3 * line_time / 4);
  }
  const double drive = std::sqrt(8 * 8 * 0.25 + 4 * 4 * 0.75);
  EXPECT_NEAR(wires.integrator.measured().rms(0, 0).value, rms_on(drive, 4, 8), tolerance);
  EXPECT_NEAR(wires.integrator.measured().frame_rate.value, 312.5, 1e-9);
}

TEST(line_level, follows_a_change_of_duty_and_a_very_slow_scan) {
  integrated_wires wires;
  wires.scan(mixed_pattern(34, 60, 33, uneven_rails), 0, 86);
  drive_pattern slow = mixed_pattern(34, 60, 17, uneven_rails);
  slow.frame_period = 17 * 10ms;
  wires.scan(slow, 0, 4 * 17);
  expect_alike(wires.integrator.measured(), expose(slow));
}

TEST(line_level, clears_when_the_scan_stops_and_recovers_when_it_resumes) {
  const drive_pattern pattern = mixed_pattern(8, 8, 8, uneven_rails);
  const drive_levels resting{{}, 8, 0, 0};
  for (const picoseconds rest : {picoseconds{50ms}, picoseconds{1000h}}) {
    integrated_wires wires;
    wires.scan(pattern, 0, 27);
    wires.hold({{resting}, {resting}, uneven_rails}, rest);
    expect_alike(wires.integrator.measured(), detail::unexposed(8, 8));
    wires.scan(pattern, 0, 17);
    expect_alike(wires.integrator.measured(), expose(pattern));
  }
}

TEST(line_level, a_rest_before_a_short_scan_is_not_taken_for_a_slow_line) {
  const drive_pattern pattern = mixed_pattern(8, 8, 8, uneven_rails);
  const drive_levels resting{{}, 8, 0, 0};
  for (const int lines : {3, 9, 17, 25}) {
    integrated_wires wires;
    wires.scan(pattern, 0, 27);
    wires.hold({{resting}, {resting}, uneven_rails}, 300ms);
    wires.scan(pattern, 0, lines);
    wires.hold({{resting}, {resting}, uneven_rails}, 50ms);
    expect_alike(wires.integrator.measured(), detail::unexposed(8, 8));
  }
}

TEST(line_level, a_stuck_scan_leaves_the_whole_drive_on_one_row) {
  const drive_pattern pattern = mixed_pattern(8, 8, 8, ladder(6, 4));
  const auto [com, seg] = line_of(pattern, 0);
  integrated_wires wires;
  wires.hold({{com}, {seg}, pattern.rails}, 1s);
  const exposure seen = wires.integrator.measured();
  EXPECT_NEAR(seen.rms(0, 0).value, 6, tolerance);
  EXPECT_NEAR(seen.rms(1, 0).value, 1.5, tolerance);
  EXPECT_EQ(seen.frame_rate.value, 0);
}

/// Returns the pins from `first` on, as if a separate driver had them.
drive_levels from_pin(const drive_levels& whole, int first) {
  drive_levels rest = whole;
  rest.pins -= first;
  rest.active = {};
  for (int pin = 0; pin < rest.pins; ++pin) {
    if (whole.active[first + pin]) rest.active.set(pin);
  }
  return rest;
}

TEST(line_level, joins_the_pins_of_several_drivers) {
  const drive_pattern pattern = mixed_pattern(10, 141, 10, uneven_rails);
  integrated_wires wires;
  for (int count = 0; count < 21; ++count) {
    const auto [com, seg] = line_of(pattern, count);
    detail::wire_levels levels{{com, from_pin(com, 3)}, {seg, from_pin(seg, 61)}, uneven_rails};
    levels.com[0].pins = 3;
    levels.seg[0].pins = 61;
    wires.hold(levels, line_time);
  }
  expect_alike(wires.integrator.measured(), expose(pattern));
}

TEST(line_level, com_drivers_may_idle_on_different_rails) {
  integrated_wires wires;
  wires.hold({{{{}, 1, 0, 0}, {{}, 1, 0, 2}}, {{{}, 1, 5, 5}}, uneven_rails}, 1s);
  EXPECT_NEAR(wires.integrator.measured().rms(0, 0).value, 7, tolerance);
  EXPECT_NEAR(wires.integrator.measured().rms(1, 0).value, 4.6, tolerance);
}

TEST(line_level, refuses_pins_and_rails_that_cannot_exist) {
  const drive_levels wide{{}, 300, 0, 0};
  const drive_levels seventh_rail{{}, 1, 0, 6};
  EXPECT_THROW(integrated_wires{}.hold({{wide}, {wide, wide}, {}}, 1ms), std::invalid_argument);
  EXPECT_THROW(integrated_wires{}.hold({{wide}, {seventh_rail}, {}}, 1ms), std::invalid_argument);
}

}  // namespace
}  // namespace lcdvp::test
