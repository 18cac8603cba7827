#pragma once

#include "models/chips/hd44780_hd66712/type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type late_function_set{
    "late-function-set", severity::warning,
    "a function set changes the lines or the font after other instructions",
    "Set N and F before any other instruction, or initialise by instruction again."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd44780_type();

}  // namespace lcdvp::detail
