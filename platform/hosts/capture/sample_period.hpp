// An analyser's sample rate: as people write it, or from the times of the changes that it saw.
#pragma once

#include <set>
#include <string_view>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

/// A rate is a frequency, or like "24MS/s", "1 GSa/s" or "500 ksps". Throws input_error.
hertz parse_sample_rate(std::string_view text);

/// The greatest common divisor of the intervals, allowing for times rounded to a nanosecond.
picoseconds common_period(const std::set<picoseconds>& intervals);

}  // namespace lcdvp::platform
