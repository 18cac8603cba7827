#include "models/device/hints/link_hints.hpp"

#include "models/core/rules/hints.hpp"

namespace lcdvp::detail {

std::optional<hint> cut_beats_hint(running_board& lcd) {
  if (lcd.beats.lost == 0) return std::nullopt;
  const auto& [site, value, bytes] = lcd.beats.first;
  const std::string shown =
      bytes > 4 ? hex(value >> 32, 8) + hex(value, 8) : hex(value, 2 * static_cast<int>(bytes));
  return hint_types::beats_cut.at(
      site.time,
      concat("a write of ", shown, " was cut to the ", data_lines(lcd.bus().kind),
             " data lines, and the rest of it is lost",
             lcd.beats.lost > 1 ? concat("; so were ", lcd.beats.lost - 1, " more") : ""),
      "Write one bus word at a time. If a memory controller splits wide accesses, say so with "
      "split_beats() on the socket, or splitBeats in a Renode platform.",
      reporter{lcd.log()}.describe(site));
}

std::optional<hint> no_answer_hint(running_board& lcd) {
  const link& wires = lcd.own_link();
  const std::vector<violation>& found = lcd.log().entries();
  // A host's `no-activity` has the same words.
  const auto says_so = [](const violation& each) { return each.rule == rules::no_activity.name; };
  if (wires.wiring().kind == link_kind::pins || wires.has_answered() ||
      wires.unanswered_addresses().empty() || std::any_of(found.begin(), found.end(), says_so)) {
    return std::nullopt;
  }
  return hint_types::no_answer.at({}, wires.unanswered_text(),
                                  "Send to the address that the display has, while it has power.");
}

}  // namespace lcdvp::detail
