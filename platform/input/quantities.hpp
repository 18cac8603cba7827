// Numbers with units, as people type them. Each reader throws input_error, naming the text and
// the cause; few accept a negative value.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

/// The longest time that can be given, and that a script's waits may add up to.
inline constexpr picoseconds longest_time = std::chrono::hours{10 * 24};

/// Like "1.5ms", "2 s", "40µs" or "0". Exact to the picosecond.
picoseconds parse_time(std::string_view text);
/// Like "16MHz", "270 kHz", "270k" or "32768". At least 1 Hz.
hertz parse_frequency(std::string_view text);
/// Like "3.3V", "3.3" or "2700 mV".
volts parse_voltage(std::string_view text);
/// Like "4.7k", "4k7", "4.7 kohm" or "470".
ohms parse_resistance(std::string_view text);
/// Like "30uA", "0.25 mA" or "0".
amperes parse_current(std::string_view text);

/// Like "0..20ms". A missing start is zero, and a missing end is `never`.
range<picoseconds> parse_period(std::string_view text);

/// Like "-10", "25 C" or "60°C". It and a signed number may be negative.
double parse_celsius(std::string_view text);
double parse_signed_number(std::string_view text);

/// With no unit, as in "6.7".
double parse_number(std::string_view text);
/// A whole decimal number from `least` to `most`.
std::uint64_t parse_count(std::string_view text, std::uint64_t least = 0,
                          std::uint64_t most = 1'000'000'000);

/// Each writes text that reads back as exactly the same value.
std::string exact_text(picoseconds time);
std::string exact_text(hertz frequency);
std::string exact_text(volts voltage);
std::string exact_text(ohms resistance);
std::string exact_text(amperes current);
std::string exact_text(double number);

}  // namespace lcdvp::platform
