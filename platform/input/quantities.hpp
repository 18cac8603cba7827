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

/// "1.5ms", "2 s", "40µs", "0". Exact to the picosecond.
picoseconds parse_time(std::string_view text);
/// "16MHz", "270 kHz", "270k", "32768". At least 1 Hz.
hertz parse_frequency(std::string_view text);
/// "3.3V", "3.3", "2700 mV".
volts parse_voltage(std::string_view text);
/// "4.7k", "4k7", "4.7 kohm", "470".
ohms parse_resistance(std::string_view text);
/// "30uA", "0.25 mA", "0".
amperes parse_current(std::string_view text);

/// "0..20ms"; a missing end is zero or `never`.
range<picoseconds> parse_period(std::string_view text);

/// "-10", "25 C", "60°C": these two may be negative.
double parse_celsius(std::string_view text);
double parse_signed_number(std::string_view text);

/// A number with no unit: "6.7".
double parse_number(std::string_view text);
/// A whole decimal number from `least` to `most`.
std::uint64_t parse_count(std::string_view text, std::uint64_t least = 0,
                          std::uint64_t most = 1'000'000'000);

/// Text that reads back as exactly the same value.
std::string exact_text(picoseconds time);
std::string exact_text(hertz frequency);
std::string exact_text(volts voltage);
std::string exact_text(ohms resistance);
std::string exact_text(amperes current);
std::string exact_text(double number);

}  // namespace lcdvp::platform
