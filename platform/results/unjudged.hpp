// What a verdict does not cover, whatever else the run found.
#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

struct unjudged_part {
  std::string_view kind;  ///< "sample-rate", "gap" or "not-simulated".
  std::string message;
};

/// There is at most one of each kind.
std::vector<unjudged_part> unjudged_parts(const run_result& run);

}  // namespace lcdvp::platform
