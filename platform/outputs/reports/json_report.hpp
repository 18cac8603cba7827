// The JSON report. See docs/reference/command-line.md.
#pragma once

#include <string>

#include "platform/outputs/reports/text_sink.hpp"
#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// The report is plain ASCII, and has the same bytes for the same result.
void write_json_report(const session_result& result, const text_sink& out);
std::string json_report(const session_result& result);
std::string json_snapshot(const snapshot& seen, const board& lcd_board);

}  // namespace lcdvp::platform
