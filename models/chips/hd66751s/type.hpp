#pragma once

#include "models/core/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type logic_without_read{
    "logic-without-read", severity::error,
    "a logic operation uses the read latch, and no read of the same word has filled it",
    "Read register 12 once before each write while LG is not 0."};
inline constexpr rule_type boost_change_with_display_on{
    "boost-change-with-display-on", severity::error,
    "the display is on while the running booster changes its factor, or within 10 ms after",
    "Turn the display off, change BT, wait 10 ms, and turn it on again."};
inline constexpr rule_type power_sequence =
    rule_type{"power-sequence", severity::note,
              "the display goes on within 10 ms of its LCD supply, or VCC goes off under either",
              "Switch the LCD supply on before the display, and off after it."}
        .with_symbols("on|off");
inline constexpr rule_type unreadable_register{
    "unreadable-register", severity::warning, "a register other than 00 and 12 is read",
    "Keep a copy of the register in the firmware; the contrast is in the status word."};
inline constexpr rule_type floating_data_pins{"floating-data-pins", severity::warning,
                                              "DB7 to DB0 are left open on an 8-bit bus",
                                              "Tie them to VCC or GND."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66751s_type();

}  // namespace lcdvp::detail
