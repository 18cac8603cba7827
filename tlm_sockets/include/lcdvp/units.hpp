// Times, voltages, currents, frequencies and resistances each have a type of their own.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace lcdvp {

/// Independent of the kernel's resolution. It spans 106 days either side of zero.
using picoseconds = std::chrono::duration<std::int64_t, std::pico>;

inline constexpr picoseconds never = picoseconds::max();

template <class Unit>
struct quantity {
  double value = 0;

  friend constexpr quantity operator+(quantity a, quantity b) { return {a.value + b.value}; }
  friend constexpr quantity operator-(quantity a, quantity b) { return {a.value - b.value}; }
  friend constexpr quantity operator*(quantity a, double factor) { return {a.value * factor}; }
  friend constexpr quantity operator/(quantity a, double divisor) { return {a.value / divisor}; }
  friend constexpr double operator/(quantity a, quantity b) { return a.value / b.value; }
  friend constexpr bool operator==(quantity a, quantity b) { return a.value == b.value; }
  friend constexpr bool operator!=(quantity a, quantity b) { return a.value != b.value; }
  friend constexpr bool operator<(quantity a, quantity b) { return a.value < b.value; }
  friend constexpr bool operator>(quantity a, quantity b) { return a.value > b.value; }
  friend constexpr bool operator<=(quantity a, quantity b) { return a.value <= b.value; }
  friend constexpr bool operator>=(quantity a, quantity b) { return a.value >= b.value; }
};

using volts = quantity<struct volt_unit>;
using hertz = quantity<struct hertz_unit>;
using ohms = quantity<struct ohm_unit>;
using amperes = quantity<struct ampere_unit>;

template <class Quantity>
struct range {
  Quantity min;
  Quantity max;
};

constexpr double in_seconds(picoseconds time) { return static_cast<double>(time.count()) * 1e-12; }

/// Each gives four significant digits and an ASCII unit, as in "37.04 us" or "270 kHz".
std::string to_string(picoseconds time);
std::string to_string(volts voltage);
std::string to_string(hertz frequency);
std::string to_string(ohms resistance);
std::string to_string(amperes current);

inline namespace literals {

using namespace std::chrono_literals;

constexpr volts operator""_V(long double value) { return {static_cast<double>(value)}; }
constexpr volts operator""_V(unsigned long long value) { return {static_cast<double>(value)}; }
constexpr hertz operator""_kHz(unsigned long long value) {
  return {static_cast<double>(value) * 1e3};
}
constexpr amperes operator""_uA(unsigned long long value) {
  return {static_cast<double>(value) * 1e-6};
}
constexpr ohms operator""_kohm(long double value) { return {static_cast<double>(value * 1e3L)}; }
constexpr ohms operator""_kohm(unsigned long long value) {
  return {static_cast<double>(value) * 1e3};
}

}  // namespace literals
}  // namespace lcdvp
