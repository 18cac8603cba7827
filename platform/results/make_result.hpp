#pragma once

#include "platform/results/waiver_file.hpp"

namespace lcdvp::platform {

/// Ends the run at the time of its `last` snapshot, and copies what the device has found. A run
/// that was interrupted is not judged as if it were whole.
void gather_findings(device& lcd, snapshot last, run_result& run);

/// Applies the waivers, and then says what follows from what.
session_result make_result(const board& lcd_board, std::vector<run_result> runs,
                           source_files sources = {},
                           const std::vector<stored_waiver>& waivers = {});

/// The result as if the run ended at `end`. Some rules are judged only then, so a copy is ended,
/// and the device can go on. `run` has what only the caller knows.
session_result result_so_far(const device& lcd, picoseconds end, run_result run = {},
                             const std::string& pins_seen = {});

}  // namespace lcdvp::platform
