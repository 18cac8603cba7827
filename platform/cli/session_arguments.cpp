#include "platform/cli/session_arguments.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "platform/input/backpack_options.hpp"
#include "platform/input/board_file.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

picoseconds time_of(const std::string& option, const std::string& text) {
  return with_location(option, [&] { return parse_time(text); });
}

// The text may hold an @, so the time starts only at an @ that a digit follows.
text_check parse_text_check(std::string_view words, const board& lcd_board) {
  const std::size_t equals = words.find('=');
  if (equals == std::string_view::npos) {
    throw input_error{in_quotes(words) + " is not ROW=TEXT or ROW=TEXT@TIME"};
  }
  text_check check;
  check.row = static_cast<int>(parse_count(trimmed(words.substr(0, equals))));
  require_row(lcd_board, check.row);

  std::string_view text = words.substr(equals + 1);
  if (const std::size_t at = text.rfind('@'); at != std::string_view::npos) {
    const std::string_view after = text.substr(at + 1);
    const bool timed = !after.empty() && std::isdigit(static_cast<unsigned char>(after[0])) != 0;
    if (timed) check.time = parse_time(after);
    if (timed || after == "end") text = text.substr(0, at);
  }
  check.text = text;
  return check;
}

key_press parse_key_press(std::string_view words, const board& lcd_board) {
  require_keys(lcd_board);
  const std::size_t at = words.find('@');
  const auto pins = split(words.substr(0, at), ',');
  if (at == std::string_view::npos || pins.size() != 2) {
    throw input_error{in_quotes(words) + " is not KST,KIN@FROM..TO, as in 1,4@200ms..300ms"};
  }
  const auto pin = [](const char* name, std::string_view text, int count) {
    return with_location(
        name, [&] { return static_cast<int>(parse_count(trimmed(text), 0, count - 1)); });
  };
  const key_press key{pin("KST", pins[0], key_strobes), pin("KIN", pins[1], key_inputs),
                      parse_period(words.substr(at + 1))};
  if (key.period.min == key.period.max) throw input_error{in_quotes(words) + " lasts no time"};
  return key;
}

/// Nothing without `--variant`, and for all.
std::optional<std::string> named_variant(const arguments& given, const board& lcd_board) {
  const std::optional<std::string> text = given.one("variant");
  if (!text) return std::nullopt;
  const chip_info& chip = chip_named(lcd_board.chip);
  if (chip.variants.empty()) {
    throw input_error{
        fmt::format("--variant: the {} of {} has no variants; give a --board like hd44780-16x2",
                    chip.title, lcd_board.name)};
  }
  std::vector<std::string> names{chip.variants.begin(), chip.variants.end()};
  names.emplace_back("all");
  const std::size_t chosen = choose("variant", *text, names);
  return chosen < chip.variants.size() ? std::optional{names[chosen]} : std::nullopt;
}

}  // namespace

board chosen_board(const arguments& given, const script_heading& source,
                   std::vector<std::filesystem::path>& inputs) {
  board lcd_board =
      source.board && !given.has("board")
          ? with_location(source.file_name, source.board->line,
                          [&] { return load_board(source.board->text, source.folder, &inputs); })
          : load_board(given.one("board").value_or(default_board), {}, &inputs);
  const auto note_rom_image = [&] {
    if (!lcd_board.rom_image.empty()) inputs.emplace_back(lcd_board.rom);
  };
  note_rom_image();

  // Settings may depend on each other, so only the outcome must be valid. An error names the
  // setting after which the board stayed invalid.
  std::string invalid_since;
  const auto apply = [&](const std::string& place, const std::string& setting,
                         const std::filesystem::path& folder) {
    with_location(place, [&] { apply_setting(lcd_board, setting, folder); });
    note_rom_image();
    try {
      validate(lcd_board);
      invalid_since.clear();
    } catch (const std::invalid_argument&) {
      if (invalid_since.empty()) invalid_since = place;
    }
  };
  for (const auto& setting : source.settings) {
    apply(source.file_name + ':' + std::to_string(setting.line), setting.text, source.folder);
  }
  for (const auto& setting : given.all("set")) apply("--set", setting, {});
  with_location(invalid_since, [&] { validate(lcd_board); });
  lcd_board.variant = named_variant(given, lcd_board).value_or(lcd_board.variant);
  return lcd_board;
}

link_wiring chosen_link(const std::function<std::optional<std::string>(const std::string&)>& option,
                        const std::function<std::string(const std::string&)>& place_of, int chips) {
  const std::optional<std::string> expander = option("backpack"), pins = option("backpack-pins");
  if (pins && !expander) throw input_error{"--backpack-pins needs --backpack, as in --backpack 27"};
  if (!expander) return {};
  link_wiring chosen =
      with_location(place_of("backpack"), [&] { return parse_backpack(*expander); });
  with_location(place_of("backpack-pins"), [&] {
    if (pins) chosen.outputs = parse_backpack_pins(*pins);
    detail::validate(chosen, chips);
  });
  return chosen;
}

void require_bus_as_set(const arguments& given, const script_heading& source, bus_kind chosen,
                        bus_kind wired) {
  if (chosen == wired) return;
  const auto check = [&](const std::string& place, const std::string& setting) {
    if (lower_case(trimmed(setting.substr(0, setting.find('=')))) != "bus") return;
    throw input_error{
        fmt::format("{}: the bus is set to {}, but the pins make it {}; leave the setting out, or "
                    "give the pins of that bus",
                    place, to_string(chosen), to_string(wired))};
  };
  for (const std::string& each : given.all("set")) check("--set", each);
  for (const board_choice& each : source.settings)
    check(fmt::format("{}:{}", source.file_name, each.line), each.text);
}

std::vector<specimen> chosen_specimens(const arguments& given, const board& lcd_board) {
  const std::size_t index =
      choose("corner", given.one("corner").value_or("typ"), {"slow", "typ", "fast", "all"});
  const std::vector<corner> all{corner::slow, corner::typ, corner::fast};
  const std::vector<corner> corners = index < all.size() ? std::vector{all[index]} : all;
  const bool all_variants = given.has("variant") && !named_variant(given, lcd_board);
  std::vector<specimen> parts;
  for (const std::string_view variant : all_variants
                                            ? chip_named(lcd_board.chip).variants
                                            : std::vector{specimen_of(lcd_board).variant}) {
    for (const corner which : corners) parts.push_back({variant, which});
  }
  return parts;
}

session_options chosen_options(const arguments& given, const board& lcd_board,
                               picoseconds usual_limit) {
  session_options options;
  options.strict = given.has("strict");
  options.specimens = chosen_specimens(given, lcd_board);
  if (const auto name = given.one("drive")) {
    options.level = static_cast<drive>(choose("drive level", *name, {"frame", "line", "pin"}));
  }
  if (const auto text = given.one("quantum")) options.quantum = time_of("--quantum", *text);
  for (const auto& text : given.all("snapshot")) {
    options.snapshots.push_back(time_of("--snapshot", text));
  }
  for (const auto& text : given.all("expect-text")) {
    options.text_checks.push_back(
        with_location("--expect-text", [&] { return parse_text_check(text, lcd_board); }));
  }
  for (const auto& text : given.all("key")) {
    options.keys.push_back(
        with_location("--key", [&] { return parse_key_press(text, lcd_board); }));
  }
  for (const auto& text : given.all("waive")) {
    options.waivers.push_back(
        with_location("--waive", [&] { return parse_waiver(text, chip_named(lcd_board.chip)); }));
  }
  if (const auto file = given.one("waivers"))
    options.stored_waivers = load_waivers(*file, chip_named(lcd_board.chip));
  options.writes_waivers = given.has("write-waivers");
  options.keeps_history = given.has("html");

  const auto time = given.one("time");
  options.until_closed =
      !time && usual_limit != never && (given.has("window") || given.has("live"));
  if (options.until_closed) usual_limit = longest_time;
  options.limit = time ? time_of("--time", *time) : std::max(usual_limit, options.last_event());
  if (options.last_observation() > options.limit) {
    throw input_error{"a snapshot or check at " + to_string(options.last_observation()) +
                      " comes after the run ends at " + to_string(options.limit) +
                      "; raise --time"};
  }
  for (const key_press& key : options.keys) {
    if (key.period.min <= options.limit) continue;
    throw input_error{"--key: a press at " + to_string(key.period.min) +
                      " comes after the run ends at " + to_string(options.limit) +
                      "; raise --time"};
  }
  return options;
}

}  // namespace lcdvp::platform
