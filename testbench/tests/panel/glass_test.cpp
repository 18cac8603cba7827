#include <gmock/gmock.h>

#include <functional>
#include <set>
#include <stdexcept>
#include <utility>

#include <lcdvp/board.hpp>

#include "models/panel/curve.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/geometry.hpp"
#include "models/panel/summaries.hpp"
#include "testbench/tests/panel/patterns.hpp"

namespace lcdvp::test {
namespace {

/// Two cells of 2 by 2 dots from (4, 4), and a square ring from (12, 4) on COM 2.
glass small_glass() {
  glass sheet;
  sheet.width = 20;
  sheet.height = 12;
  sheet.areas = {{{4, 4}, 4, 2, 0, 0, 1, 1, 2, 1, 0}};
  sheet.icons = {{"ring", 2, 0, {12, 4}, {}}};
  sheet.icons[0].polygons = {{{0, 0}, {3, 0}, {3, 3}, {0, 3}}, {{1, 1}, {2, 1}, {2, 2}, {1, 2}}};
  return sheet;
}

/// The small glass's icon and the top left dot of each cell are black. The rest is at threshold.
exposure small_exposure() {
  exposure seen = detail::unexposed(3, 4);
  seen.mean_square.assign(12, 1.4F * 1.4F);
  seen.mean_square[0] = seen.mean_square[2] = seen.mean_square[8] = 25;
  return seen;
}

TEST(darkness, is_fixed_by_threshold_and_steepness) {
  glass sheet;
  sheet.threshold = 2_V;
  sheet.steepness = 1.21;
  EXPECT_EQ(darkness(sheet, 0_V), 0);
  EXPECT_NEAR(darkness(sheet, 2_V), 0.1, 1e-9);
  EXPECT_NEAR(darkness(sheet, 2.2_V), 0.5, 1e-9);
  EXPECT_NEAR(darkness(sheet, 2.42_V), 0.9, 1e-9);
}

TEST(darkness, table_is_within_half_a_pixel_level_of_the_curve) {
  glass sheet;
  for (const double steepness : {1.02, 1.17, 3.0}) {
    sheet.steepness = steepness;
    const detail::darkness_table table{sheet};
    for (int millivolts = 0; millivolts < 20000; ++millivolts) {
      const double rms = millivolts / 1000.0;
      ASSERT_NEAR(table(rms * rms), darkness(sheet, volts{rms}), 0.5 / 255) << rms;
    }
  }
}

TEST(glass, validation_names_the_cause) {
  const std::pair<std::function<void(glass&)>, const char*> cases[] = {
      {[](glass& g) { g.width = NAN; }, "glass: width is"},
      {[](glass& g) { g.height = 1e9; }, "must be from 1 to 2048"},
      {[](glass& g) { g.threshold = 0_V; }, "threshold is"},
      {[](glass& g) { g.steepness = 1; }, "steepness is 1,"},
      {[](glass& g) { g.areas[0].rows = 0; }, "area 1: rows is 0"},
      {[](glass& g) { g.areas[0].seg = 1; }, "area 1: uses seg pin 4, but the pins are 0 to 3"},
      {[](glass& g) { g.areas[0].com_step = -1; }, "uses com pin -1"},
      {[](glass& g) { g.areas[0].seg_step = 0; }, "seg_step is 0"},
      {[](glass& g) { g.areas[0].seg_step = 2'000'000'000; }, "uses seg pin 6000000000"},
      {[](glass& g) { g.areas[0].cell_gap = 13; }, "reaches (21, 6), which is off the 20 by 12"},
      {[](glass& g) { g.icons[0].com = 3; }, "icon 1 \"ring\": uses com pin 3"},
      {[](glass& g) { g.icons[0].at.y = INFINITY; }, "off the 20 by 12 glass"},
      {[](glass& g) { g.icons[0].polygons[1].resize(2); }, "number of corners is 2"},
  };
  EXPECT_NO_THROW(validate(small_glass(), 3, 4));
  for (const auto& [spoil, message] : cases) {
    glass sheet = small_glass();
    spoil(sheet);
    EXPECT_THAT([&] { validate(sheet, 3, 4); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(message)));
  }
}

TEST(picture, has_separate_dots_cell_gaps_faint_unlit_dots_and_holes) {
  const picture drawn = draw(small_glass(), small_exposure(), 8);
  ASSERT_EQ(drawn.width, 160);
  ASSERT_EQ(drawn.height, 96);
  const auto green = [&](double x, double y) {
    return int{drawn.pixels.at(static_cast<int>(y * 8) * 160 + static_cast<int>(x * 8)).green};
  };
  const int ink = small_glass().ink.green;
  const int bare = green(6.7, 5.5);  // Between the cells.
  EXPECT_NEAR(bare, small_glass().background.green, 10);
  EXPECT_EQ(green(4.5, 4.5), ink);
  EXPECT_EQ(green(7.5, 4.5), ink);
  EXPECT_GT(green(4.9, 4.5), (ink + bare) / 2) << "between two dots";
  EXPECT_NEAR(green(8.6, 5.6), bare - 0.1 * (bare - ink), 5) << "an unlit dot";
  EXPECT_EQ(green(12.5, 5.5), ink);
  EXPECT_GT(green(13.5, 5.5), (ink + bare) / 2) << "the ring's hole";
}

TEST(picture, refuses_a_scale_that_it_cannot_draw) {
  EXPECT_THROW(draw(small_glass(), {}, 0), std::invalid_argument);
  EXPECT_THROW(draw(small_glass(), {}, 1000), std::invalid_argument);
}

TEST(picture, the_programs_scale_shrinks_to_fit_64_million_pixels) {
  glass sheet;
  sheet.width = sheet.height = 1000;
  EXPECT_EQ(detail::fitting_scale(sheet, 8), 8);
  sheet.width = sheet.height = 2048;
  EXPECT_EQ(detail::fitting_scale(sheet, 8), 3);
}

TEST(picture, icon_edges_are_antialiased) {
  double area = 0;
  int partial = 0;
  const icon triangle{"", 0, 0, {1, 1}, {{{0, 0}, {4, 0}, {0, 4}}}};
  detail::rasterise(triangle, 2, [&](int, int, float coverage) {
    area += coverage;
    if (coverage < 0.99) ++partial;
  });
  EXPECT_NEAR(area, 8 * 8 / 2.0, 1e-4);
  EXPECT_EQ(partial, 8);
}

std::string shaded_row(const shade_grid& grid, int y) {
  std::string row;
  for (int x = 0; x < grid.width; ++x) {
    const float dark = grid.darkness.at(y * grid.width + x);
    row += dark == shade_grid::no_dot ? ' ' : dark > 0.5 ? '#' : '.';
  }
  return row;
}

TEST(shade, places_dots_and_icons_as_they_are_wired) {
  glass sheet = small_glass();
  EXPECT_EQ(shaded_row(shade(sheet, small_exposure()), 4), "    #. #.   ###     ");
  EXPECT_EQ(shaded_row(shade(sheet, small_exposure()), 5), "    .. ..   # #     ");
  EXPECT_EQ(shaded_row(shade(sheet, {}), 4), "    .. ..   ...     ") << "nothing drives it";
  sheet.areas[0].seg = 3;
  sheet.areas[0].seg_step = -1;
  EXPECT_EQ(shaded_row(shade(sheet, small_exposure()), 4), "    .# .#   ###     ");
}

TEST(rms_range, spans_only_the_scanned_dots) {
  exposure seen = small_exposure();
  seen.mean_square[9] = 100;  // The glass has no dot at this crossing.
  EXPECT_EQ(rms_range(small_glass(), seen).max.value, 0);
  seen.scanned.set(1);
  EXPECT_NEAR(rms_range(small_glass(), seen).max.value, 1.4, 1e-6);
  seen.scanned.set(2);
  EXPECT_NEAR(rms_range(small_glass(), seen).min.value, 1.4, 1e-6);
  EXPECT_NEAR(rms_range(small_glass(), seen).max.value, 5, 1e-6);
}

std::vector<board> hd66712_boards() {
  return {boards::hd66712_16x2(), boards::hd66712_24x2(), boards::hd66712_12x4()};
}

TEST(boards, hd66712_glass_has_each_crossing_once) {
  std::vector<std::size_t> dots;
  for (const board& each : hd66712_boards()) {
    EXPECT_NO_THROW(validate(each.glass, 34, 60));
    std::set<std::pair<int, int>> used;
    const auto use = [&](point, int com, int seg) { EXPECT_TRUE(used.emplace(com, seg).second); };
    detail::for_each_dot(each.glass, use);
    dots.push_back(used.size());
    for (const icon& mark : each.glass.icons) use({}, mark.com, mark.seg);
    EXPECT_EQ(each.glass.icons.empty(), each.name == "hd66712-16x2");
  }
  EXPECT_THAT(dots, testing::ElementsAre(16 * 2 * 40, 24 * 2 * 40, 12 * 4 * 40));
}

TEST(boards, hd66712_lines_fold_after_twelve_characters) {
  const std::vector<dot_area> areas = boards::hd66712_16x2().glass.areas;
  ASSERT_EQ(areas.size(), 4U);
  for (int i = 0; i < 4; ++i) {
    EXPECT_EQ(areas[i].com, 1 + 8 * i);
    EXPECT_EQ(areas[i].seg, 0);
    EXPECT_EQ(areas[i].text_row, i / 2);
    EXPECT_EQ(areas[i].at.x - areas[0].at.x, i % 2 * 12 * 6);
  }
}

TEST(boards, hd66712_glass_suits_its_ladder) {
  for (const board& each : hd66712_boards()) {
    const double bias = each.ladder.bias;
    const double bleeder = bias * each.ladder.resistor.value;
    const double per_vcc = 2 * bleeder / (1200 + bleeder + each.ladder.contrast.value);
    const auto dark = [&](auto rms, double vcc, int lines) {
      return darkness(each.glass, volts{rms(vcc * per_vcc, bias, lines)});
    };
    EXPECT_NEAR(5 * per_vcc, 7, 0.1);
    EXPECT_NEAR(dark(rms_off, 5, 33), 0.05, 0.01);
    EXPECT_GE(dark(rms_on, 5, 33), 0.85);
    EXPECT_GT(dark(rms_on, 5, 17) - dark(rms_off, 5, 17), 0.2);
    EXPECT_LT(dark(rms_on, 3.3, 33), 0.01);
  }
}

}  // namespace
}  // namespace lcdvp::test
