#include "platform/hosts/capture/time_stamp.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <ctime>

#include <boost/algorithm/string/replace.hpp>

#include "platform/hosts/capture/csv_cells.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::string_view digits = "0123456789";

double take_fraction(std::string_view& text) {
  if (text.empty() || (text[0] != '.' && text[0] != ',')) return 0;
  const std::string_view fraction = text.substr(0, text.find_first_not_of(digits, 1));
  text.remove_prefix(fraction.size());
  return number_in(fraction.substr(0, 32)).value_or(0);
}

std::optional<time_stamp> number_stamp(std::string_view cell) {
  const auto number = number_in(cell);
  if (!number) return std::nullopt;
  constexpr double exact_enough = 1000;
  if (std::abs(*number) < exact_enough) return time_stamp{0, *number};
  time_stamp stamp;
  skip(cell, "+");
  const auto parsed = std::from_chars(cell.data(), cell.data() + cell.size(), stamp.whole);
  cell.remove_prefix(parsed.ptr - cell.data());
  stamp.rest = std::copysign(take_fraction(cell), *number);
  return parsed.ec == std::errc{} && cell.empty() ? stamp : time_stamp{0, *number};
}

std::optional<time_stamp> stamp_with_unit(std::string_view cell) {
  const std::size_t end = cell.find_last_of(digits) + 1;
  const auto unit = picoseconds_in_unit(trimmed(cell.substr(end)));
  const auto number = number_in(cell.substr(0, end));
  if (!unit || !number) return std::nullopt;
  return time_stamp{0, *number * *unit / 1e12, /*in_seconds=*/true};
}

/// ISO 8601, with or without its date and its zone.
std::optional<time_stamp> clock_stamp(std::string_view cell) {
  const std::string text{cell};
  std::tm parts{};
  const char* end = nullptr;
  for (const char* format : {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%H:%M:%S"}) {
    parts = {};
    parts.tm_year = 70;
    parts.tm_mday = 1;
    if (end = strptime(text.c_str(), format, &parts); end != nullptr) break;
  }
  if (end == nullptr) return std::nullopt;
  cell.remove_prefix(end - text.c_str());
  time_stamp stamp{timegm(&parts), take_fraction(cell), /*in_seconds=*/true};
  if (cell.empty()) return stamp;
  end = strptime(text.c_str() + text.size() - cell.size(), "%z", &parts);
  if (end != text.c_str() + text.size()) return std::nullopt;
  stamp.whole -= parts.tm_gmtoff;
  return stamp;
}

}  // namespace

std::optional<time_stamp> stamp_in(std::string_view cell) {
  if (const auto stamp = number_stamp(cell)) return stamp;
  return cell.find(':') != std::string_view::npos ? clock_stamp(cell) : stamp_with_unit(cell);
}

std::optional<double> picoseconds_in_unit(std::string_view unit) {
  constexpr std::pair<std::string_view, double> prefixes[] = {
      {"", 1e12},      {"m", 1e9},      {"milli", 1e9},  {"u", 1e6}, {"micro", 1e6},
      {"\u00B5", 1e6}, {"\u03BC", 1e6}, {"\u039C", 1e6}, {"n", 1e3}, {"nano", 1e3},
      {"p", 1},        {"pico", 1},     {"f", 1e-3}};
  const std::string lower = lower_case(unit);
  for (const auto& [prefix, scale] : prefixes) {
    std::string_view rest = lower;
    if (!skip(rest, prefix)) continue;
    if (rest == "s" || rest == "sec" || rest == "secs" || rest == "second" || rest == "seconds")
      return scale;
  }
  return std::nullopt;
}

time_heading read_time_heading(std::string_view heading) {
  std::string text = boost::replace_all_copy(lower_case(heading), "\u00A0", " ");
  std::replace_if(
      text.begin(), text.end(),
      [](unsigned char each) { return each < 0x80 && std::isalnum(each) == 0; }, ' ');
  std::vector<std::string_view> words = split(text, ' ');
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  const auto has = [&](std::initializer_list<std::string_view> wanted) {
    return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
           words.end();
  };

  time_heading found;
  const std::string_view bracketed = split_heading(heading).unit;
  if (!bracketed.empty()) {
    found.unit = picoseconds_in_unit(bracketed);
  } else if (!words.empty()) {
    // In "time in 10 us" the unit is not the last word alone.
    const bool multiple =
        words.size() > 1 && words[words.size() - 2].find_first_of(digits) != std::string_view::npos;
    if (!multiple) found.unit = picoseconds_in_unit(words.back());
  }
  found.has_time_word = has({"time", "t", "timestamp", "elapsed"});
  found.names_durations = has({"delta", "dt", "duration", "interval", "period", "\u0394t"});
  found.counts_samples = !found.unit && has({"sample", "samples", "sequence", "index"}) &&
                         (!found.has_time_word || has({"samples"}));
  found.names_time =
      !found.counts_samples &&
      (found.has_time_word || (found.unit && (words.size() == 1 || !bracketed.empty())));
  return found;
}

}  // namespace lcdvp::platform
