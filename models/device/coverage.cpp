#include "models/seam/coverage.hpp"

#include <algorithm>

#include "models/device/abilities.hpp"
#include "models/device/running_board.hpp"

namespace lcdvp::detail {
namespace {

using point_list = std::vector<coverage_point>;

// Rows that share a name share their points, and a field's values stay together.
void add_value_point(point_list& points, const std::string& field, unsigned value,
                     std::uint64_t hits) {
  const std::string name = concat(field, value);
  const auto last = std::find_if(points.rbegin(), points.rend(), [&](const coverage_point& each) {
    return each.name.rfind(field, 0) == 0 && each.name <= name;
  });
  if (last != points.rend() && last->name == name) {
    last->hits += hits;
  } else {
    points.insert(last == points.rend() ? points.end() : last.base(), {name, hits});
  }
}

void add_row_points(point_list& points, const table_row& row, const chip_abilities& able,
                    const chip_tally& tally) {
  auto own = std::find_if(points.begin(), points.end(),
                          [&](const coverage_point& each) { return each.name == row.title(); });
  if (own == points.end()) own = points.insert(own, {std::string{row.title()}});
  own->hits += tally.uses_of(row);
  for (const auto& field : small_fields{*row.layout, row.first_value}) {
    for (unsigned value = 0; value < 1U << field.width; ++value) {
      const std::size_t place = field.first_value + value;
      if (!able.values[place]) continue;
      add_value_point(points, concat(row.title(), ' ', field.name, '='), value,
                      tally.values[place]);
    }
  }
}

point_list points_of_chip(const chip_core& chip, const chip_abilities& able) {
  const chip_tally& tally = chip.tally;
  point_list points;
  for (const table_row& row : chip.table_rows()) {
    if (able.rows[row.place]) add_row_points(points, row, able, tally);
  }
  for (std::size_t place = 0; place < chip.rams().size(); ++place) {
    const std::string_view name = chip.rams()[place].name();
    points.push_back(
        {concat(name, " write"), tally.ram_writes.at(place) - tally.dropped_writes[place]});
    if (able.reads) points.push_back({concat(name, " read"), tally.ram_reads[place]});
  }
  for (const int rs : {0, 1}) {
    if (!able.register_reads[rs].empty())
      points.push_back({able.register_reads[rs], tally.register_reads[rs]});
  }
  constexpr std::string_view mode_names[] = {"", "low-power mode", "sleep", "standby"};
  for (std::size_t mode = 1; mode < chip_tally::modes; ++mode) {
    if (!able.modes[mode]) continue;
    points.push_back({concat("enter ", mode_names[mode]), tally.entered[mode]});
    points.push_back({concat("leave ", mode_names[mode]), tally.left[mode]});
  }
  return points;
}

}  // namespace

std::vector<coverage_point> coverage_of(const device& lcd) {
  const chip_abilities able = abilities_of(board_of(lcd).any_chip());
  point_list sum;
  for (const chip_on_bus& chip : board_of(lcd).chips()) {
    point_list own = points_of_chip(chip.core(), able);
    for (std::size_t place = 0; place < sum.size(); ++place) own[place].hits += sum[place].hits;
    sum = std::move(own);
  }
  return sum;
}

}  // namespace lcdvp::detail
