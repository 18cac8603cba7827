#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// A hint that is only advice explains no wrong screen.
bool is_advice(const hint& given);
/// Such a hint says that the chip does not get the words that the master means.
bool blames_bus(const hint& given);

/// Puts the likeliest cause first among the hints, and sets `follows_from`.
void find_causes(run_result& run, const chip_info& chip);

}  // namespace lcdvp::platform
