// A session's hints and violations as a reader wants them: one for each mistake, and causes first.
#pragma once

#include <set>

#include "platform/results/results.hpp"

namespace lcdvp::platform {

struct finding_group {
  std::string kind;  ///< "hint", or a severity.
  std::string name;
  /// The first occurrence that has a line of the user's stands for all, or else the very first.
  /// A hint has no requirement or source.
  violation first;
  std::vector<source_frame> frames;  ///< Those of `change_at`, or else of the access.
  std::size_t own_frame = 0;         ///< The frame that heads the finding.
  std::string acceptance{};          ///< Why it does not fail the run, if it is excused.
  std::string follows_from{};
  std::set<corner> corners{};
  /// Counted in the first run that has the finding.
  std::uint64_t count = 0;
  int origins = 0;
  std::size_t run = 0;
  std::optional<std::size_t> place{};  ///< A violation's place among its run's.
  std::vector<finding_group> consequences{};
  bool has_moment = true;  ///< Otherwise it is about the whole run, and has no place either.
  bool leads = false;      ///< A hint that blames the bus comes before any error.
  std::vector<source_frame> access_frames{};  ///< Empty without `change_at`.

  const source_frame& head() const { return frames[own_frame]; }
};

/// With `merge`, a mistake that is reached through several callers is one finding.
std::vector<finding_group> grouped_findings(const session_result& result, bool merge);

bool is_blank(const snapshot& seen, const glass& lcd_glass);

/// Like "hd44780-16x2, atmega328p at 16 MHz, for 1 s".
std::string scope_of(const run_result& run, const board& lcd_board);
/// A line for each thing that some run could not judge.
std::vector<std::string> unjudged_lines(const session_result& result);
/// Like "FAILED at typ: 1 error, 2 warnings", and then the scope in brackets.
std::string verdict_of(const run_result& run, const board& lcd_board);
/// Returns the verdict over several corners, or nothing for one.
std::string verdict_of(const session_result& result);

}  // namespace lcdvp::platform
