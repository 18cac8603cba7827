#pragma once

#include "models/chips/hd44780/variants.hpp"
#include "models/core/power/external_ladder.hpp"

namespace lcdvp::rules {

inline constexpr rule_type late_function_set{
    "late-function-set", severity::warning,
    "a function set changes the lines or the font after other instructions",
    "Set N and F before any other instruction, or initialise by instruction again."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

struct hd44780_variant_type : chip_type {
  const hd44780_variant* row = nullptr;
  external_ladder_facts supply;
};

/// The type of the usual variant.
const chip_type& hd44780_type();

}  // namespace lcdvp::detail
