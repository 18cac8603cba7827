// The verdicts of a session and of its runs, in words.
#pragma once

#include <set>

#include "platform/results/results.hpp"

namespace lcdvp::platform {

bool is_blank(const snapshot& seen, const glass& lcd_glass);

/// Like "hd44780-16x2, atmega328p at 16 MHz, for 1 s".
std::string scope_of(const run_result& run, const board& lcd_board);
/// A line for each thing that some run could not judge.
std::vector<std::string> unjudged_lines(const session_result& result);

/// Like "at typ", or "on the ST7066U at typ".
std::string which_run(const run_result& run, const session_result& result);
/// Like "at slow, and on the KS0066U and AIP31066 at typ". Empty if `runs` are all of them.
std::string which_runs(const std::set<std::size_t>& runs, const session_result& result);

/// Like "FAILED at typ: 1 error, 2 warnings", and then the scope in brackets.
std::string verdict_of(const run_result& run, const session_result& result);
/// Each run's verdict, and whether it passed. With `merge`, and both several variants and several
/// corners, runs that ended alike share a line.
std::vector<std::pair<std::string, bool>> verdicts_of_runs(const session_result& result,
                                                           bool merge);
/// Returns the verdict over several runs, or nothing for one.
std::string verdict_of(const session_result& result);

}  // namespace lcdvp::platform
