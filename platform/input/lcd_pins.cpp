#include "platform/input/lcd_pins.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

const std::string& pin_among(const std::vector<std::string>& names, std::string_view typed) {
  auto found = std::find(names.begin(), names.end(), lower_case(typed));
  if (const auto usual = usual_pin_name(typed); found == names.end() && usual) {
    found = std::find(names.begin(), names.end(), usual->pin);
  }
  return found != names.end() ? *found : names[choose("LCD pin", typed, names)];
}

}  // namespace

std::optional<usual_name> usual_pin_name(std::string_view typed) {
  std::string letters = lower_case(typed);
  letters.erase(std::remove_if(letters.begin(), letters.end(),
                               [](unsigned char each) { return std::isalnum(each) == 0; }),
                letters.end());
  std::string_view name = letters;
  const bool prefixed = skip(name, "lcd");
  if (name.empty()) return std::nullopt;

  // An n at either end of a name marks an active-low pin, which those pins are anyway.
  for (const auto form : {name, name[0] == 'n'       ? name.substr(1)
                                : name.back() == 'n' ? name.substr(0, name.size() - 1)
                                                     : name}) {
    if (const auto* usual = detail::control_pin_named(form)) {
      return usual_name{std::string{usual->option}, prefixed};
    }
  }
  if (!skip(name, "data") && !skip(name, "db") && !skip(name, "d")) return std::nullopt;
  for (int number = 0; number < 16; ++number) {
    if (name == fmt::to_string(number)) return usual_name{fmt::format("d{}", number), prefixed};
  }
  return std::nullopt;
}

std::vector<std::string> lcd_pin_names() {
  std::vector<std::string> names;
  for (const detail::control_pin& each : detail::control_pin_table) names.emplace_back(each.option);
  for (int number = 0; number < most_data_pins; ++number)
    names.push_back(fmt::format("d{}", number));
  return names;
}

pin_assignments parse_pins(std::string_view text) {
  return parse_pins(text, lcd_pin_names(), "rs=PB4");
}

pin_assignments parse_pins(std::string_view text, const std::vector<std::string>& names,
                           std::string_view example) {
  pin_assignments pins;
  for (const std::string_view item : split(text, ',')) {
    if (trimmed(item).empty()) continue;
    const auto equals = item.find('=');
    if (equals == std::string_view::npos) {
      throw input_error(fmt::format("{} is not LCD_PIN=WHERE, as in {}", in_quotes(item), example));
    }
    const std::string& name = pin_among(names, trimmed(item.substr(0, equals)));
    const std::string_view end = trimmed(item.substr(equals + 1));
    for (const auto& [other, its_end] : pins) {
      if (other == name) throw input_error(name + " is given twice");
      if (lower_case(its_end) != lower_case(end)) continue;
      throw input_error(
          fmt::format("{} is used twice, for {} and {}", printable(end), other, name));
    }
    pins.emplace(name, end);
  }
  return pins;
}

}  // namespace lcdvp::platform
