#include "platform/results/results.hpp"

#include <algorithm>

namespace lcdvp::platform {

bool run_result::fails_by(const violation& broken) const {
  return !is_waived_or_expected(broken) &&
         broken.level >= (strict ? severity::warning : severity::error);
}

bool run_result::passed() const {
  return failures.empty() && std::none_of(violations.begin(), violations.end(),
                                          [this](const auto& broken) { return fails_by(broken); });
}

bool run_result::interrupted() const {
  return std::any_of(failures.begin(), failures.end(), [](const failure& run_failure) {
    return run_failure.what == failure::kind::interruption;
  });
}

std::string_view kind_name(failure::kind what) {
  constexpr std::string_view names[] = {"expectation", "fault", "interruption"};
  return names[static_cast<int>(what)];
}

bool session_result::passed() const {
  return std::all_of(runs.begin(), runs.end(), [](const auto& run) { return run.passed(); });
}

const run_result& session_result::typical() const {
  return *std::find(runs.begin(), runs.end(), followed_among(specimens(), board));
}

coverage session_result::coverage() const {
  platform::coverage all;
  for (const run_result& run : runs) all.add(run.coverage);
  return all;
}

}  // namespace lcdvp::platform
