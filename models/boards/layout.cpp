#include "models/boards/layout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lcdvp::boards {
namespace {

// Whole dot pitches, so that coarse views keep every dot.
constexpr double margin = 4;
constexpr double gap_below_icons = 2;

}  // namespace

glass character_glass(const text_layout& text) {
  const double gap = text.gap;
  const point pitch{text.cell_width + gap, text.cell_height + gap};
  const int fold = text.fold > 0 ? text.fold : text.characters;
  glass sheet;
  sheet.width = text.characters * pitch.x - gap + 2 * margin;
  sheet.height = text.rows * pitch.y - gap + 2 * margin;
  for (int row = 0; row < text.rows; ++row) {
    for (int first = 0; first < text.characters; first += fold) {
      dot_area area;
      area.at = {margin + first * pitch.x, margin + row * pitch.y};
      area.columns = std::min(fold, text.characters - first) * text.cell_width;
      area.rows = text.cell_height;
      area.com = text.first_com + row * text.coms_per_row + first / fold * text.cell_height;
      area.cell_width = text.cell_width;
      area.cell_gap = gap;
      area.text_row = row;
      sheet.areas.push_back(area);
    }
  }
  return sheet;
}

glass graphics_glass(int columns, int rows) {
  glass sheet;
  sheet.width = columns + 2 * margin;
  sheet.height = rows + 2 * margin;
  dot_area& area = sheet.areas.emplace_back();
  area.at = {margin, margin};
  area.columns = columns;
  area.rows = rows;
  return sheet;
}

board stock_board(std::string name, std::string description, glass sheet) {
  board made;
  made.chip = name.substr(0, name.find('-'));
  made.name = std::move(name);
  made.description = std::move(description);
  made.glass = std::move(sheet);
  return made;
}

void add_icon_row(glass& sheet, icon_wiring pins, const std::vector<symbols::symbol>& row) {
  constexpr double added = symbols::height + gap_below_icons;
  sheet.height += added;
  for (dot_area& area : sheet.areas) area.at.y += added;
  for (icon& mark : sheet.icons) mark.at.y += added;

  double spare = sheet.width - 2 * margin;
  for (const symbols::symbol& each : row) spare -= each.width;
  const double space = spare / std::max(1, static_cast<int>(row.size()) - 1);

  double left = margin;
  int first_seg = pins.first_seg;
  for (const symbols::symbol& each : row) {
    int seg = first_seg;
    for (icon mark : each.parts) {
      mark.com = pins.com;
      mark.seg = seg++;
      mark.at = {std::round(left), margin};
      sheet.icons.push_back(std::move(mark));
    }
    left += each.width + space;
    first_seg += pins.seg_stride;
  }
}

}  // namespace lcdvp::boards
