#include "models/device/hints/line_field_history.hpp"

namespace lcdvp::detail {

void line_field_history::note(const chip_core& core, usage_event event) {
  if (event == usage_event::registers_reset) *this = {};
  if (event == usage_event::first_line_field_set) set_[0] = site_of(core);
  if (event == usage_event::second_line_field_set) set_[1] = site_of(core);
}

void line_field_history::add_hint(const chip_core& core, int wanted_lines, access_site chosen,
                                  hint_list& found) const {
  const int lines = core.text()->text_lines();
  std::string message = concat("the chip is set to ", lines, lines == 1 ? " line" : " lines",
                               ", but the glass is wired for ", wanted_lines);
  std::string changes;
  std::optional<access_site> place;
  const std::vector<line_field> fields = core.text()->line_fields(wanted_lines);
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const auto& [name, value, wanted] = fields[index];
    const std::optional<access_site>& set = set_.at(index);
    // A field that was never set belongs beside one that was.
    if (set && (!place || value != wanted)) place = set;
    if (value == wanted) continue;
    message += concat(changes.empty() ? ": " : ", and ", name,
                      set      ? concat(" was set to ", value, " at ", set->time)
                      : known_ ? concat(" was never set, and is ", value, " from the reset")
                               : concat(" is ", value));
    changes += concat(changes.empty() ? "Set " : " and ", name, " to ", wanted);
  }
  found.add(hint_types::lines_mismatch, place.value_or(chosen), message,
            concat(changes, changes.empty() ? "Choose" : " in the start-up, or choose",
                   " the board that the firmware is for."));
}

void line_field_history::list_state(state_list& list) {
  list.add("known", known_);
  list.add_each("set", set_, [&](auto& site) { list_site(list, "at", site); });
}

}  // namespace lcdvp::detail
