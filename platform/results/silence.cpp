#include "platform/results/silence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/rules/rules.hpp"
#include "models/seam/operations.hpp"
#include "platform/input/formatters.hpp"

namespace lcdvp::platform {

void judge_silence(const device& lcd, device& judged, picoseconds end, const std::string& seen) {
  const std::vector<violation>& found = judged.log().entries();
  const auto is_silence = [](const violation& broken) {
    return broken.rule == rules::no_activity.name || broken.rule == rules::nothing_shown.name;
  };
  if (std::any_of(found.begin(), found.end(), is_silence)) return;
  detail::let_time_pass(judged, end);
  if (detail::was_accessed(lcd)) return detail::check_shown(judged, end, "the master");

  const detail::link& link = detail::link_of(lcd);
  const std::string details = link.unanswered_addresses().empty() ? seen : link.unanswered_text();
  detail::reporter{judged.log()}.report(rules::no_activity, {}, end, [&] {
    return detail::finding{
        fmt::format("the master never accessed the chip by {}{}{}", end,
                    details.empty() ? "" : "; ", details),
        "with no access, nothing has been checked",
        {},
        "Check the bus and its connections, that the master leaves its reset, and that the run "
        "outlasts its first wait."};
  });
}

}  // namespace lcdvp::platform
