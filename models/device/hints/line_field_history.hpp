// Keeps when the fields for the number of lines were set, for `lines-mismatch`.
#pragma once

#include <array>

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

class line_field_history {
 public:
  void note(const chip_core& core, usage_event event);
  /// The number of lines last changed at `chosen`.
  void add_hint(const chip_core& core, int wanted_lines, access_site chosen,
                hint_list& found) const;
  void list_state(state_list& list);

 private:
  std::array<std::optional<access_site>, 2> set_;  ///< Since the last reset.
  bool known_ = true;                              ///< A state of version 1 does not tell.
};

}  // namespace lcdvp::detail
