#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

using cells = std::vector<std::string_view>;

/// `found` lacks the empty cells at the end, but the result counts them. Throws input_error.
std::size_t split_row(std::string_view line, char separator, cells& found);
bool is_comment(std::string_view line);

/// "CH1 (V)" has a name and a unit. A heading with no brackets has only a name.
struct heading_parts {
  std::string_view name, unit;
};
heading_parts split_heading(std::string_view heading);

std::size_t leading_digits(std::string_view text);
/// A point and a comma are both decimal marks here; see `doubtful_mark`.
std::optional<double> number_in(std::string_view cell);
/// The mark in a cell like "1,234" or "-12.500 us", which may also part the thousands, or else 0.
char doubtful_mark(std::string_view cell);

/// '0', '1', 'x' or 'z' for a cell like "1", "1.0", "X", "High" or "false", and 0 for any other.
char level_in(std::string_view cell);
/// A wire or a bus is all X, U or ? before its first sample.
bool is_unknown(std::string_view cell);
/// A unit is like "V", "Volt" or "mV".
std::optional<double> volts_in_unit(std::string_view unit);

}  // namespace lcdvp::platform
