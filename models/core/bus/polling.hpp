// The waits that some datasheets ask for before and after a read of the busy flag.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::rules {

// Not an error, since the ST7066U's own example programs break it.
inline constexpr rule_type early_poll{
    "early-poll", severity::warning,
    "the busy flag is read sooner after a word than the variant's datasheet allows",
    "Wait for that long after each word, and only then read the busy flag."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

/// Returns from when the busy flag may be read.
picoseconds poll_due_at(const chip_core& chip);
/// Call this as a read of the status begins.
void judge_poll(const chip_core& chip);

/// Makes the chip's settling time the pause that a master owes once it has read the flag.
void owe_pause_after_poll(chip_core& chip);
/// Returns from when a word breaks no limit.
picoseconds word_due_at(const chip_core& chip);
/// Call this for a word that comes before the chip has settled.
void judge_pause_after_poll(const chip_core& chip);

}  // namespace lcdvp::detail
