#include "platform/hosts/capture/sample_period.hpp"

#include <cmath>
#include <numeric>
#include <optional>

#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr double rounding = 1001;  // In picoseconds.

/// Each interval that is a multiple of `period` makes the period more exact for the longer ones.
std::optional<double> refined(double period, double doubt, const std::set<picoseconds>& intervals) {
  for (const picoseconds each : intervals) {
    const auto length = static_cast<double>(each.count());
    const double samples = std::round(length / period);
    const double allowed = rounding + samples * doubt;
    if (allowed > period / 2) break;
    if (std::abs(length - samples * period) > allowed) return std::nullopt;
    period = length / samples;
    doubt = rounding / samples;
  }
  return period;
}

}  // namespace

hertz parse_sample_rate(std::string_view text) {
  text = trimmed(text);
  const std::string lower = lower_case(text);
  for (const std::string_view unit : {"samples/s", "sa/s", "s/s", "sps"}) {
    const std::size_t at = lower.rfind(unit);
    if (at != std::string::npos && at + unit.size() == lower.size())
      return parse_frequency(std::string{trimmed(text.substr(0, at))} + "Hz");
  }
  return parse_frequency(text);
}

picoseconds common_period(const std::set<picoseconds>& intervals) {
  std::int64_t exact = 0;
  for (const picoseconds each : intervals) exact = std::gcd(exact, each.count());
  if (exact == 0 || exact > 1000) return picoseconds{exact};

  // A period such as 1/24 us is no whole number of the file's units.
  const auto shortest = static_cast<double>(intervals.begin()->count());
  for (int samples = 1; samples <= 10'000 && shortest / samples > 8 * rounding; ++samples) {
    if (const auto period = refined(shortest / samples, rounding / samples, intervals)) {
      return picoseconds{std::llround(*period)};
    }
  }
  return picoseconds{exact};
}

}  // namespace lcdvp::platform
