// The HD66751S's own rules and numbers.
#pragma once

#include "models/common/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule logic_without_read{
    "logic-without-read", severity::error,
    "a write with a logic operation is not preceded by a read of the same word",
    "Read register 12 once before each write while LG is not 0."};
inline constexpr rule boost_change_with_display_on{
    "boost-change-with-display-on", severity::error,
    "the display is on while the running booster changes its factor, or within 10 ms after",
    "Turn the display off, change BT, wait 10 ms, and turn it on again."};
inline constexpr rule unreadable_register{
    "unreadable-register", severity::warning, "a register other than 00 and 12 is read",
    "Keep a copy of the register in the firmware; the contrast is in the status word."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66751s_type();

}  // namespace lcdvp::detail
