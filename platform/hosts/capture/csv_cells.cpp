#include "platform/hosts/capture/csv_cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t most_columns = 100'000;

constexpr bool is_digit(char each) { return each >= '0' && each <= '9'; }

std::string_view unquoted(std::string_view cell) {
  // With a signed char, the bytes of UTF-8 count as padding too.
  const auto padded = [](char each) { return each <= ' '; };
  if (!cell.empty() && (padded(cell.front()) || padded(cell.back()) || (cell[0] & 0x80) != 0))
    cell = trimmed(cell);
  if (cell.size() < 2 || cell.front() != '"' || cell.back() != '"') return cell;
  return trimmed(cell.substr(1, cell.size() - 2));
}

}  // namespace

std::size_t split_row(std::string_view line, char separator, cells& found) {
  found.clear();
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    if (at < line.size() && line[at] == '"') quoted = !quoted;
    if (at < line.size() && (quoted || line[at] != separator)) continue;
    if (found.size() == most_columns) throw input_error{"a row is limited to 100000 cells"};
    found.push_back(unquoted(line.substr(start, at - start)));
    start = at + 1;
  }
  const std::size_t count = found.size();
  while (!found.empty() && found.back().empty()) found.pop_back();
  return count;
}

std::optional<double> number_in(std::string_view cell) {
  std::array<char, 64> digits{};
  if (!cell.empty() && cell[0] == '+') cell.remove_prefix(1);
  const bool minus_sign = !cell.empty() && cell[0] == '\xE2' && skip(cell, "\u2212");
  if (cell.size() > digits.size()) return std::nullopt;
  if (std::find(cell.begin(), cell.end(), ',') != cell.end()) {
    std::replace_copy(cell.begin(), cell.end(), digits.data(), ',', '.');
    cell = {digits.data(), cell.size()};
  }
  double value = 0;
  const char* const end = cell.data() + cell.size();
  const auto result = std::from_chars(cell.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return minus_sign ? -value : value;
}

bool is_comment(std::string_view line) {
  if (!line.empty() && line[0] == '"') line.remove_prefix(1);
  if (line.empty()) return true;
  // A row whose first cell is empty, or a spreadsheet's #VALUE!, must not be lost unseen.
  if (line[0] == ';') return line.size() == 1 || !is_digit(line[1]);
  if (line[0] != '#') return false;
  const auto starts = [line](std::string_view error) { return line.rfind(error, 0) == 0; };
  const auto errors = {"#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#N/A", "#NULL!"};
  return std::none_of(errors.begin(), errors.end(), starts);
}

std::size_t leading_digits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
}

char doubtful_mark(std::string_view cell) {
  if (!skip(cell, "-") && !skip(cell, "+")) skip(cell, "\u2212");
  const std::size_t at = leading_digits(cell.substr(0, 4));
  if (at == 0 || at > 3 || cell[0] == '0' || cell.size() < at + 4) return 0;
  const bool is_group = (cell[at] == '.' || cell[at] == ',') &&
                        leading_digits(cell.substr(at + 1, 4)) == 3 &&
                        cell.substr(at + 4, 1).find_first_of("eE") == std::string_view::npos;
  return is_group ? cell[at] : '\0';
}

heading_parts split_heading(std::string_view heading) {
  const std::size_t open = heading.find_last_of("[(");
  if (open == std::string_view::npos || (heading.back() != ']' && heading.back() != ')'))
    return {heading, {}};
  return {trimmed(heading.substr(0, open)),
          trimmed(heading.substr(open + 1, heading.size() - open - 2))};
}

char level_in(std::string_view cell) {
  if (cell.size() == 1 && (cell[0] == '0' || cell[0] == '1')) return cell[0];
  if (const auto number = number_in(cell)) return number == 0.0 ? '0' : number == 1.0 ? '1' : '\0';
  const std::string word = lower_case(cell);
  if (word == "z") return 'z';
  if (word.size() == 1 && is_unknown(word)) return 'x';
  if (word == "h" || word == "high" || word == "true") return '1';
  return word == "l" || word == "low" || word == "false" ? '0' : '\0';
}

bool is_unknown(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("xXuU?") == std::string_view::npos;
}

std::optional<double> volts_in_unit(std::string_view unit) {
  const std::string word = lower_case(unit);
  if (word == "v" || word == "volt" || word == "volts" || word == "voltage") return 1;
  if (word == "mv") return 1e-3;
  return std::nullopt;
}

}  // namespace lcdvp::platform
