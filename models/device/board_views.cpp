#include "models/device/board_views.hpp"

#include <algorithm>

#include "models/core/bits.hpp"
#include "models/core/text/unicode.hpp"
#include "models/device/frame.hpp"
#include "models/device/state_views.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/summaries.hpp"

namespace lcdvp::detail {
namespace {

std::map<std::string, bool> general_outputs(const chip_core& core) {
  const key_scan* const keys = core.keys();
  if (keys == nullptr) return {};
  return {{"irq_n", !keys->interrupting()},
          {"port0", bit(keys->ports(), 0)},
          {"port1", bit(keys->ports(), 1)},
          {"port2", bit(keys->ports(), 2)}};
}

struct text_cell {
  const chip_core& chip;
  int row;
  shown_character shown;
};

template <class Visit>
void for_each_cell(running_board& lcd, Visit visit) {
  const auto coms = static_cast<int>(lcd.any_chip().wiring().com_pins.size());
  for (const dot_area& area : lcd.data().glass.areas) {
    const int com = area.com + (area.rows - 1) / 2 * area.com_step;
    const chip_core& core = lcd.chips()[com / coms].core();
    if (!area.text_row || core.text() == nullptr) continue;
    for (int column = 0; column < area.columns; ++column) {
      const int seg = area.seg + column * area.seg_step;
      if (const auto found = core.text()->character_centred_at(com % coms, seg)) {
        visit(text_cell{core, *area.text_row, *found});
      }
    }
  }
}

std::optional<cursor_place> cursor_of(running_board& lcd) {
  std::map<int, int> columns;
  std::optional<cursor_place> found;
  for_each_cell(lcd, [&](const text_cell& cell) {
    const int column = ++columns[cell.row];
    if (!found && cell.chip.showing() && cell.shown.has_cursor) {
      found = {cell.row + 1, column};
    }
  });
  return found;
}

exposure exposure_of(chip_on_bus& chip) {
  const drive_pattern pattern = pattern_of(chip.core());
  if (chip.glass_wires().empty()) return expose(pattern);
  std::vector<pin_set> lines(pattern.lines);
  for (int line = 0; line < pattern.lines; ++line)
    chip.core().raster().commons(line).add_to(lines[line]);
  return expose(pattern, lines, chip.glass_wires());
}

}  // namespace

std::vector<std::string> text_of(running_board& lcd, picoseconds now) {
  lcd.reach(now);
  std::vector<std::string> rows;
  for_each_cell(lcd, [&](const text_cell& cell) {
    rows.resize(std::max<std::size_t>(rows.size(), cell.row + 1));
    rows[cell.row] += cell.chip.showing() ? to_utf8({&cell.shown.character, 1}) : " ";
  });
  if (rows.empty()) return rows;
  for (const dot_area& area : lcd.data().glass.areas) {
    rows.resize(std::max<std::size_t>(rows.size(), area.text_row.value_or(0) + 1));
  }
  return rows;
}

exposure exposure_of(running_board& lcd, picoseconds now) {
  lcd.reach(now);
  exposure seen;
  for (chip_on_bus& chip : lcd.chips()) stack(seen, exposure_of(chip));
  seen.backlight = lcd.backlight();
  return seen;
}

supply_levels supplies_of(running_board& lcd, picoseconds now) {
  lcd.reach(now);
  const chip_core& core = lcd.any_chip();
  const supply_outputs out = core.supply(core.now());
  supply_levels levels{out.vlcd, {}};
  // A ladder on the board has VCC for its top rail.
  const int v1 = core.type().ladder_on_board ? 1 : 0;
  std::copy_n(out.rails.begin() + v1, levels.v.size(), levels.v.begin());
  return levels;
}

supply_current current_of(running_board& lcd, picoseconds now) {
  lcd.reach(now);
  supply_current sum;
  for (const chip_on_bus& chip : lcd.chips()) {
    sum = {sum.present + chip.core().supply_current(), sum.average + chip.average_current()};
  }
  return sum;
}

chip_state state_of(running_board& lcd, picoseconds now) {
  lcd.reach(now);
  chip_state state;
  int place = 0;
  for (const chip_on_bus& chip : lcd.chips()) {
    const std::string prefix = chip_prefix(place++);
    for_each_register(chip.core(), [&](std::string_view name, int value, int /*highest*/) {
      state.emplace(concat(prefix, name), value);
    });
  }
  return state;
}

snapshot snapshot_of(running_board& lcd, picoseconds now, exposure seen) {
  lcd.look(now);
  snapshot taken;
  taken.time = now;
  taken.text = text_of(lcd, now);
  taken.vrms = rms_range(lcd.data().glass, seen);
  taken.vdc = worst_dc(lcd.data().glass, seen);
  taken.exposure = std::move(seen);
  taken.current = current_of(lcd, now);
  taken.supplies = supplies_of(lcd, now);
  taken.pins = general_outputs(lcd.any_chip());
  taken.state = state_of(lcd, now);
  taken.cursor = cursor_of(lcd);
  return taken;
}

}  // namespace lcdvp::detail
