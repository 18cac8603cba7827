#pragma once

#include "models/core/power/internal_supply.hpp"

namespace lcdvp::rules {

inline constexpr rule_type read_from_write_only{
    "read-from-write-only", severity::error, "the master tries to read, which the chip cannot do",
    "Keep a copy of the display's state in the firmware."};
inline constexpr rule_type character_without_sb{
    "character-without-sb", severity::warning,
    "a character code or pattern is written with SB = 0, which drops its low four bits",
    "Set SB = 1 in the entry mode before writing characters."};
inline constexpr rule_type supply_margin =
    rule_type{"supply-margin", severity::warning,
              "VLCD - V1 or V5 - GND is below 0.4 V with the display on",
              "Choose a lower contrast value, or raise VLCD."}
        .with_symbols("VLCD-V1|V5-GND");

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66704_type();
extern const internal_supply_facts hd66704_supply;

}  // namespace lcdvp::detail
