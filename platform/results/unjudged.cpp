#include "platform/results/unjudged.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/core/rules/rules.hpp"
#include "platform/input/formatters.hpp"

namespace lcdvp::platform {

std::vector<unjudged_part> unjudged_parts(const run_result& run) {
  std::set<std::string_view> limits;
  for (const timing_margin& worst : run.margins) {
    if (!worst.judged) limits.insert(worst.symbol);
  }
  std::set<std::string_view> units;
  for (const violation& broken : run.violations) {
    if (broken.rule == rules::not_simulated.name) units.insert(broken.symbol);
  }

  std::vector<unjudged_part> parts;
  if (!limits.empty()) {
    parts.push_back({"sample-rate", fmt::format("{} cannot be judged at this sample rate",
                                                fmt::join(limits, ", "))});
  }
  if (!run.gaps.empty()) {
    const std::size_t more = run.gaps.size() - 1;
    parts.push_back(
        {"gap", fmt::format("the recording has a gap from {} to {}{}; words sent then "
                            "are missing, so the screen and later findings may be wrong",
                            run.gaps.front().min, run.gaps.front().max,
                            more == 0 ? "" : fmt::format(", and {} more", more))});
  }
  if (run.relies_on_head_start) {
    parts.push_back(
        {"power-on",
         "the firmware writes before a chip that is switched on with it would have reset itself, "
         "but the display is taken to have had power for longer; --set head_start=0ms checks "
         "that"});
  }
  if (!units.empty()) {
    parts.push_back(
        {rules::not_simulated.name,
         fmt::format("the firmware's use of {} is not simulated", fmt::join(units, ", "))});
  }
  return parts;
}

}  // namespace lcdvp::platform
