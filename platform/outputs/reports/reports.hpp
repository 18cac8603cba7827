// A result in each format. See docs/reference/command-line.md and docs/guides/verdicts.md.
#pragma once

#include <lcdvp/access.hpp>

#include "platform/outputs/terminal.hpp"
#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// A report that may be too large for memory is handed to a sink piece by piece.
using text_sink = std::function<void(std::string_view)>;

void write_text_report(const session_result& result, const terminal& screen, bool full,
                       const text_sink& out);
/// A line of `--trace` has the time, direction, RS, word and meaning, and ends in a newline.
std::string trace_line(const access& word);
/// Says when a run failed, and for a step where the CPU was and what the glass showed.
std::string failure_details(const failure& run_failure, const glass& lcd_glass,
                            const terminal& screen);

/// Plain ASCII, with the same bytes for the same result.
void write_json_report(const session_result& result, const text_sink& out);
std::string json_report(const session_result& result);
std::string json_snapshot(const snapshot& seen, const board& lcd_board);

/// One suite for each run, with a case for its verdict and one for each finding.
std::string junit_report(const session_result& result);

/// One page that needs no other file and no network. The session must have kept its history.
std::string html_report(const session_result& result);

}  // namespace lcdvp::platform
