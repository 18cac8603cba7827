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
  std::set<std::size_t> runs{};  ///< All that have it.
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

/// A failure's place and message.
using failure_identity = std::pair<std::string_view, std::string_view>;
std::map<failure_identity, std::set<std::size_t>> runs_of_failures(const session_result& result);

}  // namespace lcdvp::platform
