// Picks from a call stack the line that a person would edit.
#pragma once

#include "platform/results/source_files.hpp"

namespace lcdvp::platform {

/// Innermost first.
using frames = std::vector<source_frame>;

inline bool is_same_line(const source_frame& a, const source_frame& b) {
  return a.where == b.where;
}

struct sampled_wait {
  frames line;                ///< The line that waits, and its callers.
  bool is_delay = false;      ///< It calls a function with a delay's name.
  bool is_in_access = false;  ///< It is inside the call that makes the next access.
  picoseconds length{};
};

/// `sample` is where the CPU was between the word of `sender` and the next `access`.
sampled_wait wait_at(const frames& sample, const frames& sender, const frames& access);

/// The call from which the two stacks part. It is empty if they never do.
frames call_that_sent(const frames& sender, const frames& access);

}  // namespace lcdvp::platform
