// Builds the text of messages. The model libraries depend on no formatting library.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include <lcdvp/bus.hpp>
#include <lcdvp/units.hpp>

namespace lcdvp::detail {

/// Returns upper-case digits with no prefix, as in bus scripts.
std::string hex(unsigned value, int digits = 2);
/// Returns at most four significant digits.
std::string decimal(double value);

template <class Part>
void append(std::string& text, const Part& part) {
  if constexpr (std::is_convertible_v<Part, std::string_view> || std::is_same_v<Part, char>) {
    text += part;
  } else if constexpr (std::is_floating_point_v<Part>) {
    text += decimal(part);
  } else if constexpr (std::is_integral_v<Part>) {
    text += std::to_string(+part);
  } else {
    text += lcdvp::to_string(part);
  }
}

template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

template <class Items>
std::string listed(const Items& items) {
  std::string text;
  for (const auto& item : items) text += concat(text.empty() ? "" : ", ", item);
  return text;
}

}  // namespace lcdvp::detail
