#include "platform/input/board_file.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <lcdvp/chips.hpp>

#include "models/boards/hd44780.hpp"
#include "platform/input/board_settings.hpp"
#include "platform/input/format_version.hpp"
#include "platform/input/glass_file.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"
#include "platform/input/toml_node.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t largest_board_file = mebibyte;

const chip_info& read_chip(const toml_node& value) {
  std::vector<std::string> names;
  for (const chip_info* chip : all_chips()) names.emplace_back(chip->name);
  const std::string& name = value.text();
  return *all_chips()[value.locate_errors([&] { return choose("chip", name, names); })];
}

// The settings are those of the chip's first stock board, so that a new glass is driven well.
board board_without_glass(const chip_info& chip) {
  for (board& stock : boards::all()) {
    if (stock.chip != chip.name) continue;
    stock.description.clear();
    stock.glass.width = stock.glass.height = 0;
    stock.glass.areas.clear();
    stock.glass.icons.clear();
    return stock;
  }
  throw input_error(fmt::format("the {} has no stock board to take settings from", chip.title));
}

// A size like "12x2" gives an HD44780U module with its glass, its drivers and its chips.
board sized_board(const toml_node& file, const toml_node& size) {
  board made = size.locate_errors([&] {
    const std::string text = lower_case(size.text());
    const auto parts = split(text, 'x');
    if (parts.size() != 2) {
      throw input_error("expected characters by rows, like \"12x2\", not " + in_quotes(text));
    }
    return boards::hd44780_module(static_cast<int>(parse_count(parts[0], 1, 1000)),
                                  static_cast<int>(parse_count(parts[1], 1, 1000)));
  });
  for (const char* key : {"base", "chip"}) {
    const toml_node* other = file.find(key);
    if (other == nullptr || lower_case(other->text()).rfind(made.chip, 0) == 0) continue;
    other->fail("a size makes an HD44780U module; give another chip its areas in [glass]");
  }
  return made;
}

board base_board(const toml_node& file) {
  if (const toml_node* size = file.find("size")) return sized_board(file, *size);
  const toml_node* base = file.find("base");
  const toml_node* chip = file.find("chip");
  if (base == nullptr) {
    if (chip == nullptr || file.find("glass") == nullptr) {
      file.fail(
          fmt::format("a board file needs a 'chip' and a [glass], a 'size' like \"12x2\", "
                      "or else a 'base' from {}",
                      fmt::join(names_of(boards::all()), ", ")));
    }
    return board_without_glass(read_chip(*chip));
  }
  const std::vector<board> stock = boards::all();
  const std::string& name = base->text();
  board lcd_board =
      stock[base->locate_errors([&] { return choose("board", name, names_of(stock)); })];
  if (chip != nullptr && read_chip(*chip).name != lcd_board.chip) {
    chip->fail(fmt::format("the base, {}, has the chip {}", lcd_board.name, lcd_board.chip));
  }
  lcd_board.description.clear();
  return lcd_board;
}

// A blank glass has one dot, on pins that every chip has.
glass blank_glass(glass lcd_glass) {
  lcd_glass.areas.clear();
  lcd_glass.icons.clear();
  lcd_glass.width = lcd_glass.height = 1;
  dot_area& dot = lcd_glass.areas.emplace_back();
  dot.columns = dot.rows = 1;
  return lcd_glass;
}

// A number needs no quotes in TOML.
std::string toml_value(const std::string& text) {
  const bool is_number =
      !text.empty() &&
      text.find_first_not_of("0123456789.", text[0] == '-' ? 1 : 0) == std::string::npos;
  return is_number ? text : toml_string(text);
}

}  // namespace

board parse_board(std::string_view text, const std::filesystem::path& path) {
  const toml_node file = toml_node::parse(text, path.string());
  // The format is checked first, since a newer one may have keys that this one lacks.
  if (const auto* format = file.find("format")) {
    const int stated = format->whole_number(0, std::numeric_limits<int>::max());
    format->locate_errors([&] { check_format(stated); });
  }
  std::vector<std::string> keys = setting_keys();
  keys.insert(keys.begin(), {"format", "base", "size", "chip", "name", "description"});
  keys.emplace_back("glass");
  file.allow_only(keys);

  board lcd_board = base_board(file);
  const auto* name = file.find("name");
  lcd_board.name = name != nullptr ? name->label() : printable(path.stem().string());
  if (const auto* description = file.find("description"))
    lcd_board.description = description->label();
  // The settings decide a new glass's pins, so they are not checked against the old glass.
  const auto* glass_table = file.find("glass");
  const glass drawn = lcd_board.glass;
  if (glass_table != nullptr) lcd_board.glass = blank_glass(drawn);
  for (const board_setting& setting : board_settings()) {
    const auto* value = file.find(setting.name);
    if (value == nullptr) continue;
    const std::string given = value->text_or_number();
    value->locate_errors([&] { setting.apply(lcd_board, {given, path.parent_path()}); });
  }
  if (glass_table == nullptr) return lcd_board;
  lcd_board.glass.width = drawn.width;
  lcd_board.glass.height = drawn.height;
  lcd_board.glass.areas = drawn.areas;
  lcd_board.glass.icons = drawn.icons;
  read_glass(*glass_table, extended_chip(lcd_board), lcd_board.glass);
  glass_table->locate_errors([&] { validate(lcd_board); });
  return lcd_board;
}

board load_board(std::string_view name_or_path, const std::filesystem::path& base_folder,
                 std::vector<std::filesystem::path>* inputs) {
  std::vector<board> stock = boards::all();
  for (board& each : stock) {
    if (lower_case(each.name) == lower_case(name_or_path)) return std::move(each);
  }
  if (!names_a_file(name_or_path, base_folder)) {
    throw input_error(unknown_choice("board", name_or_path, names_of(stock)) +
                      ", or give the path of a board file");
  }
  if (inputs != nullptr) inputs->push_back(base_folder / name_or_path);
  const auto path = base_folder / name_or_path;
  return parse_board(read_text_file(path, "board file", largest_board_file), path);
}

std::string to_toml(const board& lcd_board) {
  constexpr std::size_t comment_column = 24;
  std::string text = fmt::format("format = {}\nname = {}\ndescription = {}\nchip = {}\n\n",
                                 file_format, toml_string(lcd_board.name),
                                 toml_string(lcd_board.description), toml_string(lcd_board.chip));
  for (const board_setting& setting : board_settings()) {
    if (!setting.applies_to(lcd_board)) continue;
    std::string line = fmt::format("{} = {}", setting.name, toml_value(setting.get(lcd_board)));
    line.resize(std::max(line.size(), comment_column), ' ');
    text += fmt::format("{}  # {}\n", line, setting.meaning);
  }
  return text + glass_to_toml(lcd_board.glass, extended_chip(lcd_board));
}

}  // namespace lcdvp::platform
