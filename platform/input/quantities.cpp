#include "platform/input/quantities.hpp"

#include <array>
#include <charconv>
#include <vector>

#include <fmt/format.h>

#include "platform/input/input_error.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

struct unit {
  std::string_view name;  // In lower case.
  int exponent = 0;
  unsigned factor = 1;
};

struct dimension {
  std::string_view name;
  std::string_view advice;
  std::vector<unit> units;
};

// Each unit is its name, and its power of ten.
// clang-format off
const dimension time_units{"time", "write it as 1.5ms, with ps, ns, us, ms, s, min, h or d",
    {{"ps", 0}, {"ns", 3}, {"us", 6}, {"\u00B5s", 6}, {"\u03BCs", 6}, {"\u039Cs", 6}, {"usec", 6},
     {"ms", 9}, {"msec", 9}, {"s", 12}, {"sec", 12}, {"min", /*exponent=*/12, /*factor=*/60},
     {"h", /*exponent=*/12, /*factor=*/3600}, {"d", /*exponent=*/12, /*factor=*/86400}}};
const dimension frequency_units{"frequency", "write it as 270kHz, with Hz, kHz, MHz or GHz",
    {{""}, {"hz"}, {"k", 3}, {"khz", 3}, {"m", 6}, {"mhz", 6}, {"ghz", 9}}};
const dimension voltage_units{"voltage", "write it as 3.3V, with V or mV",
    {{""}, {"v"}, {"mv", -3}}};
const dimension resistance_units{"resistance", "write it as 470, 4.7k or 1M, in ohms",
    {{""}, {"r"}, {"k", 3}, {"m", 6}}};
const dimension current_units{"current", "write it as 30uA, with uA, mA or A",
    {{"ua", -6}, {"\u00B5a", -6}, {"\u03BCa", -6}, {"ma", -3}, {"a"}}};
const dimension temperature_units{"temperature", "write it as -10 or 60, in degrees Celsius",
    {{""}, {"c"}, {"\u00B0c"}}};
const dimension no_units{"number", "write it as 6.7, with no unit", {{""}}};
// clang-format on

[[noreturn]] void refuse(const dimension& kind, std::string_view text, std::string_view cause) {
  throw input_error(fmt::format("bad {} {}: {}", kind.name, in_quotes(text), cause));
}

std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

int take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!skip(rest, "e")) return 0;
  const bool negative = !skip(rest, "+") && skip(rest, "-");
  const auto digits = take_digits(rest);
  if (digits.empty() || digits.size() > 3) return 0;
  text = rest;
  return std::stoi(std::string(digits)) * (negative ? -1 : 1);
}

std::string_view without_ohms(std::string_view suffix) {
  for (const std::string_view ohm : {"ohms", "ohm", "\u03A9", "\u2126", "\u03C9"}) {
    const auto at = suffix.find(ohm);
    if (at != std::string_view::npos && at + ohm.size() == suffix.size()) {
      return trimmed(suffix.substr(0, at));
    }
  }
  return suffix;
}

// A decimal is `digits` times ten to the `exponent` times `factor`. This form rounds nothing.
struct decimal {
  std::string digits;  // No leading zeros, so zero has none at all.
  int exponent = 0;
  unsigned factor = 1;
};

decimal parse_decimal(std::string_view text, const dimension& kind) {
  constexpr std::size_t longest_text = 64;
  const std::string lower = lower_case(trimmed(text));
  std::string_view rest = lower;
  if (rest.size() > longest_text) refuse(kind, text, "it is too long");
  if (skip(rest, "-") || skip(rest, "\u2212")) refuse(kind, text, "it cannot be negative");
  if (rest.find(',') != std::string_view::npos) {
    refuse(kind, text, "a comma is ambiguous; use a decimal point, and no thousands separator");
  }
  skip(rest, "+");
  const auto whole = take_digits(rest);
  const bool has_point = skip(rest, ".");
  auto fraction = take_digits(rest);
  if (whole.empty() && fraction.empty()) refuse(kind, text, kind.advice);
  const int exponent = take_exponent(rest);

  // Schematics put the unit in place of the point: 4k7, 3V3.
  const bool on_schematics = &kind == &resistance_units || &kind == &voltage_units;
  if (on_schematics && !has_point && exponent == 0 && rest.size() > 1) {
    std::string_view tail = rest.substr(1);
    if (const auto digits = take_digits(tail); tail.empty()) {
      fraction = digits;
      rest = rest.substr(0, 1);
    }
  }
  skip_blanks(rest);
  if (&kind == &resistance_units) rest = without_ohms(rest);

  std::string digits = fmt::format("{}{}", whole, fraction);
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty() && rest.empty()) return {};
  for (const unit& scale : kind.units) {
    if (scale.name != rest) continue;
    return {digits, exponent + scale.exponent - static_cast<int>(fraction.size()), scale.factor};
  }
  refuse(kind, text,
         fmt::format("{}; {}", rest.empty() ? "it has no unit" : "unknown unit " + in_quotes(rest),
                     kind.advice));
}

double parse_real(std::string_view text, const dimension& kind, double most,
                  std::string_view most_text) {
  const decimal number = parse_decimal(text, kind);
  const std::string plain = fmt::format("0{}e{}", number.digits, number.exponent);
  double value = 0;
  const auto result = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (result.ec != std::errc{} && number.exponent < 0) refuse(kind, text, "it is too small");
  if (result.ec != std::errc{} || value > most) {
    refuse(kind, text, fmt::format("it is above the limit of {}", most_text));
  }
  return value;
}

double parse_signed(std::string_view text, const dimension& kind) {
  const bool negative = skip(text, "-") || skip(text, "\u2212");
  return parse_real(text, kind, 1e9, "1e9") * (negative ? -1 : 1);
}

// The text uses the largest unit that loses nothing. Each unit is a thousand of the one before.
template <class Quantity>
std::string in_largest_unit(Quantity amount, Quantity (*parse)(std::string_view),
                            std::initializer_list<std::string_view> units) {
  std::string best;
  double value = amount.value;
  for (const auto name : units) {
    const std::string text = fmt::format("{} {}", exact_text(value), name);
    if (best.empty() || (value >= 1 && parse(text) == amount)) best = text;
    value /= 1000;
  }
  return best;
}

}  // namespace

picoseconds parse_time(std::string_view text) {
  __extension__ using wide = unsigned __int128;
  constexpr std::size_t kept_digits = 30;
  const auto most = static_cast<wide>(longest_time.count());

  const decimal number = parse_decimal(text, time_units);
  if (number.digits.empty()) return {};
  const std::string digits = number.digits.substr(0, kept_digits);
  int exponent = number.exponent + static_cast<int>(number.digits.size() - digits.size());
  wide count = 0;
  for (const char digit : digits) count = count * 10 + (digit - '0');
  count *= number.factor;
  for (; exponent > 0 && count <= most; --exponent) count *= 10;
  for (; exponent < 0; ++exponent) count = (count + (exponent == -1 ? 5 : 0)) / 10;
  if (count == 0) refuse(time_units, text, "it is shorter than a picosecond");
  if (count > most) {
    refuse(time_units, text,
           fmt::format("it is above the limit of {} days", longest_time / std::chrono::hours{24}));
  }
  return picoseconds{static_cast<std::int64_t>(count)};
}

hertz parse_frequency(std::string_view text) {
  const double value = parse_real(text, frequency_units, 1e12, "1000 GHz");
  if (value < 1) refuse(frequency_units, text, "it must be at least 1 Hz");
  return {value};
}

volts parse_voltage(std::string_view text) {
  return {parse_real(text, voltage_units, 1e3, "1000 V")};
}

ohms parse_resistance(std::string_view text) {
  return {parse_real(text, resistance_units, 1e9, "1000 Mohm")};
}

amperes parse_current(std::string_view text) { return {parse_real(text, current_units, 1, "1 A")}; }

range<picoseconds> parse_period(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) {
    throw input_error{in_quotes(text) + " is not FROM..TO, as in 0..20ms"};
  }
  range<picoseconds> period{{}, never};
  if (dots > 0) period.min = parse_time(text.substr(0, dots));
  if (dots + 2 < text.size()) period.max = parse_time(text.substr(dots + 2));
  if (period.max < period.min) throw input_error{in_quotes(text) + " ends before it starts"};
  return period;
}

double parse_celsius(std::string_view text) { return parse_signed(text, temperature_units); }
double parse_signed_number(std::string_view text) { return parse_signed(text, no_units); }

double parse_number(std::string_view text) { return parse_real(text, no_units, 1e9, "1e9"); }

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto digits = trimmed(text);
  const char* last = digits.data() + digits.size();
  std::uint64_t value = 0;
  const auto [end, failure] = std::from_chars(digits.data(), last, value);
  if (failure != std::errc{} || end != last || value < least || value > most) {
    throw input_error(fmt::format("{} is not a whole decimal number from {} to {}", in_quotes(text),
                                  least, most));
  }
  return value;
}

std::string exact_text(picoseconds time) {
  constexpr std::array<std::string_view, 5> units{"ps", "ns", "us", "ms", "s"};
  auto count = time.count();
  std::size_t index = 0;
  for (; count % 1000 == 0 && index + 1 < units.size(); ++index) count /= 1000;
  return fmt::format("{} {}", count, units[index]);
}

std::string exact_text(hertz frequency) {
  return in_largest_unit(frequency, parse_frequency, {"Hz", "kHz", "MHz"});
}

std::string exact_text(volts voltage) { return exact_text(voltage.value) + " V"; }

std::string exact_text(amperes current) { return exact_text(current.value) + " A"; }

std::string exact_text(ohms resistance) {
  return in_largest_unit(resistance, parse_resistance, {"ohm", "kohm", "Mohm"});
}

std::string exact_text(double number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

}  // namespace lcdvp::platform
