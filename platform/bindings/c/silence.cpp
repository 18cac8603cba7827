#include "platform/bindings/c/silence.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "models/core/rules/rules.hpp"
#include "platform/input/formatters.hpp"

namespace lcdvp::bindings {
namespace {

std::vector<std::string> names_among(const lcdvp_device& self, std::uint32_t pins) {
  std::vector<std::string> names;
  for (const auto& [bit, name] : masters_pins(self.device)) {
    if ((pins & bit) != 0) names.push_back(name);
  }
  return names;
}

std::string what_the_pins_did(const lcdvp_device& self) {
  const detail::link& link = detail::link_of(self.device);
  if (!link.unanswered_addresses().empty()) return link.unanswered_text();
  const std::uint32_t high = self.pins.ever_high, low = self.pins.ever_low;
  const auto moved = names_among(self, high & low);
  std::string text = moved.empty()
                         ? "no pin moved"
                         : fmt::format("the pins that moved are {}", fmt::join(moved, ", "));
  if ((high | low | self.pins.ever_driven) == 0) return text;
  for (const std::string& name : names_among(self, ~high & ~low & (pin::e | pin::wr | pin::scl)))
    text += fmt::format(", and {} was only ever Z or X", name);
  if (!names_among(self, high & ~low & pin::cs).empty()) text += ", and CS was never low";
  return text;
}

}  // namespace

void judge_silence(const lcdvp_device& self, device& judged, picoseconds end) {
  const std::vector<violation>& found = judged.log().entries();
  const auto is_silence = [](const violation& broken) {
    return broken.rule == rules::no_activity.name || broken.rule == rules::nothing_shown.name;
  };
  if (std::any_of(found.begin(), found.end(), is_silence)) return;
  detail::let_time_pass(judged, end);
  if (detail::was_accessed(self.device)) return detail::check_shown(judged, end, "the master");
  detail::reporter{judged.log()}.report(rules::no_activity, {}, end, [&] {
    return detail::finding{
        fmt::format("the master never accessed the chip in {}; {}", end, what_the_pins_did(self)),
        fmt::format("an access needs a pulse on the strobe or clock, and the bus is {}",
                    bus_name(self.device)),
        {},
        "Check the bus and its connections, that the master leaves its reset, and that the run "
        "outlasts its first wait."};
  });
}

}  // namespace lcdvp::bindings
