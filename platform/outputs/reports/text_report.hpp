#pragma once

#include <string>

#include <lcdvp/access.hpp>

#include "platform/outputs/reports/text_sink.hpp"
#include "platform/outputs/terminal.hpp"
#include "platform/results/results.hpp"

namespace lcdvp::platform {

void write_text_report(const session_result& result, const terminal& screen, bool full,
                       const text_sink& out);

/// A line of `--trace` has the time, direction, RS, word and meaning, and ends in a newline.
std::string trace_line(const access& word);

/// Says when a run failed, and for a step where the CPU was and what the glass showed.
std::string failure_details(const failure& run_failure, const glass& lcd_glass,
                            const terminal& screen);

}  // namespace lcdvp::platform
