// Which entry of a waiver file accepts which violation.
#pragma once

#include "platform/results/waiver_file.hpp"

namespace lcdvp::platform {

finding_place place_of(const violation& broken, const source_files& sources);

/// `wanted` has places among the run's violations. Returns the entry that accepts each, if one
/// does.
std::vector<std::optional<std::size_t>> match_waivers(const std::vector<stored_waiver>& entries,
                                                      const run_result& run,
                                                      const std::vector<std::size_t>& wanted,
                                                      const source_files& sources);

/// Marks the violations that the entries accept, and warns of each entry that falls short or that
/// accepts none.
void apply_waivers(const std::vector<stored_waiver>& entries, session_result& result);

}  // namespace lcdvp::platform
