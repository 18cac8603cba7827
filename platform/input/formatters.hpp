// Lets fmt write the project's units and bus kinds as `to_string` does.
#pragma once

#include <fmt/format.h>

#include <lcdvp/bus.hpp>
#include <lcdvp/units.hpp>

namespace lcdvp::platform {

/// Takes the width and alignment of a string, as in "{:>12}".
struct to_string_formatter : fmt::formatter<fmt::string_view> {
  template <class Value, class Context>
  auto format(Value value, Context& context) const {
    return fmt::formatter<fmt::string_view>::format(lcdvp::to_string(value), context);
  }
};

}  // namespace lcdvp::platform

template <class Unit>
struct fmt::formatter<lcdvp::quantity<Unit>> : lcdvp::platform::to_string_formatter {};

template <>
struct fmt::formatter<lcdvp::picoseconds> : lcdvp::platform::to_string_formatter {};

template <>
struct fmt::formatter<lcdvp::bus_kind> : lcdvp::platform::to_string_formatter {};
