#include "platform/outputs/glass_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/core/text/unicode.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/summaries.hpp"

namespace lcdvp::platform {
namespace {

constexpr float lit_from = 0.5F;
constexpr float dim_from = 0.25F;
// Keeps unlit dots visible against the gaps, as they are on real glass.
constexpr float faintest_dot = 0.06F;
constexpr const char* end_of_colour = "\033[0m";

float darkness_at(const shade_grid& grid, int x, int y) {
  return x < grid.width && y < grid.height ? grid.darkness[y * grid.width + x] : shade_grid::no_dot;
}

bool lit(const shade_grid& grid, int x, int y) { return darkness_at(grid, x, y) >= lit_from; }

std::string rgb(const glass_colours& tints, float dark) {
  const float share = dark < 0 ? 0 : std::max(dark, faintest_dot);
  const auto mix = [share](int background, int ink) {
    return std::lround(background + (ink - background) * share);
  };
  return fmt::format("{};{};{}", mix(tints.background.red, tints.ink.red),
                     mix(tints.background.green, tints.ink.green),
                     mix(tints.background.blue, tints.ink.blue));
}

std::string colours(const glass_colours& tints, float foreground, float background) {
  return fmt::format("\033[38;2;{};48;2;{}m", rgb(tints, foreground), rgb(tints, background));
}

std::string ascii(const shade_grid& grid) {
  std::string view;
  for (int y = 0; y < grid.height; ++y) {
    std::string line;
    for (int x = 0; x < grid.width; ++x) {
      const float dark = darkness_at(grid, x, y);
      line += dark < 0 ? ' ' : dark < dim_from ? '.' : dark < lit_from ? '+' : '#';
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty() || !view.empty()) view += line + '\n';
  }
  view.erase(view.find_last_not_of('\n') + 1);
  return view + '\n';
}

std::string coloured_blocks(const shade_grid& grid, const glass_colours& tints) {
  std::string view;
  for (int y = 0; y < grid.height; y += 2) {
    std::string current;
    for (int x = 0; x < grid.width; ++x) {
      const auto wanted = colours(tints, darkness_at(grid, x, y), darkness_at(grid, x, y + 1));
      if (wanted != current) view += current = wanted;
      view += "▀";
    }
    view += std::string{end_of_colour} + '\n';
  }
  return view;
}

std::string plain_blocks(const shade_grid& grid) {
  constexpr const char* blocks[2][2] = {{" ", "▄"}, {"▀", "█"}};
  std::string view;
  for (int y = 0; y < grid.height; y += 2) {
    for (int x = 0; x < grid.width; ++x) view += blocks[lit(grid, x, y)][lit(grid, x, y + 1)];
    view += '\n';
  }
  return view;
}

char32_t braille_cell(const shade_grid& grid, int left, int top) {
  constexpr char32_t dot_bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
  char32_t cell = 0x2800;
  for (int y = 0; y < 4; ++y) {
    for (int x = 0; x < 2; ++x) cell |= lit(grid, left + x, top + y) ? dot_bits[y][x] : 0;
  }
  return cell;
}

std::string braille(const shade_grid& grid, const glass_colours& tints, bool in_colour) {
  std::string view;
  for (int y = 0; y < grid.height; y += 4) {
    if (in_colour) view += colours(tints, 1, shade_grid::no_dot);
    for (int x = 0; x < grid.width; x += 2)
      detail::append_character(view, braille_cell(grid, x, y));
    if (in_colour) view += end_of_colour;
    view += '\n';
  }
  return view;
}

}  // namespace

std::string glass_view(const glass& lcd_glass, const exposure& seen, const terminal& screen,
                       bool fit_rows) {
  const shade_grid grid = shade(lcd_glass, seen);
  if (!screen.attached) return ascii(grid);
  const glass_colours tints = detail::colours_of(lcd_glass, seen);
  const bool too_tall = fit_rows && grid.height > 2 * screen.rows;
  if (grid.width > screen.columns || too_tall) return braille(grid, tints, screen.colour);
  return screen.colour ? coloured_blocks(grid, tints) : plain_blocks(grid);
}

}  // namespace lcdvp::platform
