#include <fmt/core.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <lcdvp/chips.hpp>

#include "platform/cli/commands.hpp"
#include "platform/input/board_file.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

using row = std::vector<std::string>;

std::string aligned(const std::vector<row>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& cells : rows) {
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], cells[i].size());
  }
  std::string text;
  for (const auto& cells : rows) {
    for (std::size_t i = 0; i + 1 < cells.size(); ++i) {
      text += fmt::format("{:<{}}  ", cells[i], widths[i]);
    }
    text += cells.back() + '\n';
  }
  return text;
}

std::string chips_with(const rule* wanted) {
  std::vector<std::string_view> names;
  for (const chip_info* chip : all_chips()) {
    const auto& rules = chip->rules;
    if (std::find(rules.begin(), rules.end(), wanted) != rules.end()) names.push_back(chip->name);
  }
  return names.size() == all_chips().size() ? "all" : fmt::to_string(fmt::join(names, ", "));
}

std::string rules_page(const std::vector<const rule*>& rules) {
  const auto cell = [](std::string_view text) {
    std::string escaped;
    for (const char each : text) escaped += each == '*' ? std::string{"\\*"} : std::string{each};
    return escaped;
  };
  std::string page =
      "# Rules\n\n"
      "`lcdvp rules --markdown` makes this page from the rule tables. An error fails a run, a "
      "warning\n"
      "does so with `--strict`, and a note never does. Each chip's page says what its rules "
      "cover.\n\n"
      "| Rule | Severity | Chips | Fires when | What to do |\n|---|---|---|---|---|\n";
  for (const rule* each : rules) {
    page += fmt::format("| `{}` | {} | {} | {} | {} |\n", each->name, to_string(each->level),
                        chips_with(each), cell(each->fires_when), cell(each->advice));
  }
  return page;
}

}  // namespace

std::string boards_listing(const arguments& given) {
  if (given.operand) return to_toml(load_board(*given.operand));
  std::vector<row> rows{{"BOARD", "BUS", "VCC", "FOSC", "DESCRIPTION"}};
  for (const auto& lcd_board : boards::all()) {
    rows.push_back({lcd_board.name, std::string{to_string(lcd_board.bus)}, to_string(lcd_board.vcc),
                    to_string(lcd_board.fosc), lcd_board.description});
  }
  return aligned(rows);
}

std::string rules_listing(const arguments& given) {
  std::vector<const chip_info*> chips = all_chips();
  if (const auto name = given.one("chip")) chips = {&chip_named(lower_case(*name))};

  std::vector<const rule*> seen;
  std::vector<row> rows{{"RULE", "SEVERITY", "CHIPS", "FIRES WHEN"}};
  for (const chip_info* chip : chips) {
    for (const rule* each : chip->rules) {
      if (std::find(seen.begin(), seen.end(), each) != seen.end()) continue;
      seen.push_back(each);
      rows.push_back({std::string{each->name}, std::string{to_string(each->level)},
                      chips_with(each), std::string{each->fires_when}});
    }
  }
  return given.has("markdown") ? rules_page(seen) : aligned(rows);
}

}  // namespace lcdvp::platform
