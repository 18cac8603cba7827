#pragma once

#include "models/core/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type not_initialised =
    rule_type{
        "not-initialised", severity::error,
        "the internal reset has failed, and the chip is used before it is initialised by "
        "instruction",
        "Send 3 on DB7 to DB4 three times, 4.1 ms and 100 us apart, and read no busy flag before.",
        rule_kind::refused_word}
        .with_symbols("mode");

}  // namespace lcdvp::rules

namespace lcdvp::detail {

inline constexpr int transfers_of_initialisation = 3;

/// How long Initializing by Instruction waits after power-on.
inline picoseconds wait_before_initialising(volts vcc) { return vcc >= 4.5_V ? 15ms : 40ms; }

void add_lcd2_parallel_bus(bus_spec& spec, volts vcc);

/// Returns what both chips have, with the rules `own` after the shared ones.
chip_type lcd2_type(std::initializer_list<const rule*> own);

}  // namespace lcdvp::detail
