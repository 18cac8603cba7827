#include "platform/hosts/capture/csv_column.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

bool take_index(std::string_view& text, int& index) {
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), index);
  text.remove_prefix(parsed.ptr - text.data());
  return parsed.ec == std::errc{} && index >= 0;
}

std::optional<csv_column::bus_heading> read_bus_heading(std::string_view heading) {
  auto [stem, range] = split_heading(heading);
  csv_column::bus_heading bus;
  if (!range.empty()) bus.stem = stem;
  const bool is_bus = (bus.stem || skip(range = heading, "D")) && take_index(range, bus.left) &&
                      (bus.stem ? skip(range, ":") || skip(range, "..") : skip(range, "-D")) &&
                      take_index(range, bus.right) && range.empty();
  return is_bus ? std::optional{bus} : std::nullopt;
}

/// Returns 0 unless the cell is a number in that radix which fits the bus.
char bit_of(std::string_view cell, int radix, std::size_t width, std::size_t bit) {
  if (is_unknown(cell)) return 'x';
  if (cell.find_first_not_of("zZ") == std::string_view::npos) return 'z';
  if (radix == 10) {
    const double number = number_in(cell).value_or(NAN);
    const bool fits = number == std::floor(number) && std::abs(number) < std::ldexp(1, 53) &&
                      number < std::ldexp(1, width) && number >= -std::ldexp(0.5, width);
    return fits ? "01"[static_cast<std::int64_t>(number) >> bit & 1] : '\0';
  }
  // After a plain 0, an X may also be a digit.
  if (radix == 16 && cell.size() > (width + 3) / 4 && !skip(cell, "0x")) skip(cell, "0X");
  const std::size_t shift = radix == 16 ? 4 : radix == 8 ? 3 : 1;
  std::uint64_t value = 0;
  char level = 0;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (value >> (64 - shift) != 0) return 0;
    unsigned digit = 0;
    if (std::from_chars(&cell[at], &cell[at] + 1, digit, radix).ec != std::errc{}) {
      if (std::string_view{"xXzZ"}.find(cell[at]) == std::string_view::npos) return 0;
      if (cell.size() - 1 - at == bit / shift) level = level_in(cell.substr(at, 1));
    }
    value = value << shift | digit;
  }
  if (cell.empty() || value >> (width - 1) > 1) return 0;
  return level != 0 ? level : "01"[value >> bit & 1];
}

/// The cells must allow only one reading.
int only_radix(const std::vector<std::string>& first_cells, std::size_t width) {
  const auto all = [&](auto test) {
    return std::all_of(first_cells.begin(), first_cells.end(), [&](std::string_view cell) {
      return cell.empty() || is_unknown(cell) || test(cell);
    });
  };
  const auto fits = [&](int radix) {
    return all([&](auto cell) { return bit_of(cell, radix, width, 0) != 0; });
  };
  if (fits(2) && all([&](auto cell) { return cell.size() == width; })) return 2;
  if (fits(16) && (!fits(10) || width <= 4)) return 16;
  // A spreadsheet takes the zeros off the front of binary numbers, which then look like decimals.
  if (fits(10) && !fits(16) && !fits(2)) return 10;
  const bool padded = all([&](auto cell) { return cell.size() == (width + 3) / 4; }) &&
                      !all([](auto cell) { return cell.size() == 1 || cell[0] != '0'; });
  return fits(16) && padded ? 16 : 0;
}

/// Volts have fractions, or else levels other than 1. A stray 2 among 0s and 1s is only an error.
std::optional<double> volt_unit_of(const std::vector<std::string>& first_cells,
                                   std::optional<double> stated) {
  bool has_fraction = false, has_one = false, has_other = false, only_bits = true;
  for (const std::string& cell : first_cells) {
    const double number = number_in(cell).value_or(0);
    has_fraction = has_fraction || number != std::floor(number);
    has_one = has_one || number == 1;
    has_other = has_other || (number != 0 && number != 1);
    only_bits = only_bits && (cell.empty() || (cell.size() == 1 && level_in(cell) != 0));
  }
  // An oscilloscope heads its digital channels with volts too.
  if (stated && !(only_bits && has_one)) return stated;
  return has_fraction || (has_other && !has_one) ? std::optional{1.0} : std::nullopt;
}

/// The mark in a number like 0.25 or 1000,5, which can only be a decimal mark, or else 0.
char certain_mark(std::string_view number) {
  const std::size_t at = number.find_first_of(".,:");
  if (at == std::string_view::npos || number[at] == ':' || doubtful_mark(number) != 0) return 0;
  return number[at];
}

}  // namespace

void csv_column::survey() {
  std::size_t filled = 0, levels = 0, changes = 0;
  bool counts_by_one = true;
  std::string_view last;
  for (const std::string& cell : first_cells) {
    if (cell.empty()) continue;
    if (filled++ != 0 && cell != last) ++changes;
    if (level_in(last = cell) != 0) ++levels;
    const auto stamp = stamp_in(cell);
    if (!stamp) continue;
    if (decimal_mark == 0) decimal_mark = certain_mark(cell);
    whole = whole && stamp->rest == std::floor(stamp->rest);
    if (!stamps.empty()) {
      const long double step = *stamp - stamps.back();
      if (step != 0) ++(step > 0 ? rises : falls);
      counts_by_one = counts_by_one && step == 1;
    }
    stamps.push_back(*stamp);
  }

  const time_heading above = read_time_heading(heading), below = read_time_heading(unit);
  time_unit = above.unit ? above.unit : below.unit;
  if (!stamps.empty() && stamps.back().in_seconds) time_unit = 1e12;
  bus = read_bus_heading(heading);
  if (bus && std::abs(bus->left - bus->right) < 64) {
    bus_width = std::abs(bus->left - bus->right) + 1;
    radix = !bus->stem ? 10 : radix ? *radix : only_radix(first_cells, bus_width);
    return;
  }
  auto stated_volts = volts_in_unit(split_heading(heading).unit);
  if (!stated_volts) stated_volts = volts_in_unit(unit);
  volt_unit = volt_unit_of(first_cells, stated_volts);
  const bool only_levels = levels == filled && filled > 2 && !(above.has_time_word && time_unit);
  if (bus || filled == 0 || only_levels) return;

  const bool counts_samples = !below.unit && (above.counts_samples || below.counts_samples);
  // A few damaged rows must not hide a column of times.
  const auto [fewer, more] = std::minmax(rises, falls);
  const bool runs_one_way =
      levels != filled && more >= std::min<std::size_t>(2, filled - 1) && more > 9 * fewer;
  const bool like_dates = stamps.empty() && levels == 0 && 2 * changes >= filled && filled > 2 &&
                          first_cells.front().find(':') != std::string::npos;
  if (above.names_durations && !stamps.empty()) {
    holds = kind::durations;
  } else if ((!counts_samples && (above.names_time || below.names_time)) ||
             (time_unit && runs_one_way)) {
    holds = kind::times;
  } else if (counts_samples) {
    holds = whole ? kind::sample_numbers : kind::maybe_times;
  } else if (!stated_volts && (runs_one_way || like_dates)) {
    const bool counts = runs_one_way && whole && counts_by_one && filled > 2;
    holds = counts ? kind::sample_numbers : kind::maybe_times;
  }
}

std::string csv_column::name_of_bit(std::size_t bit) const {
  if (bus_width == 0) return heading;
  const std::size_t index = bus->left < bus->right ? bus->right - bit : bus->right + bit;
  return bus->stem ? fmt::format("{}[{}]", *bus->stem, index) : fmt::format("D{}", index);
}

char csv_column::bit_in(std::string_view cell, std::size_t bit) const {
  if (radix == 10) require_one_reading(cell);
  if (const char level = bit_of(cell, *radix, bus_width, bit)) return level;
  throw input_error{
      fmt::format("{} is not a number of {} bits in base {}", in_quotes(cell), bus_width, *radix)};
}

void csv_column::require_one_reading(std::string_view cell, bool is_count) const {
  const char mark = doubtful_mark(cell);
  if (mark == 0 || (mark == decimal_mark && !is_count)) return;
  throw input_error{fmt::format(
      "{} may have a thousands separator; save the column {} without one{}", in_quotes(cell),
      in_quotes(heading), is_count ? "" : ", or with four decimal places if that is a fraction")};
}

}  // namespace lcdvp::platform
