// Follows user characters into use, and finds a code that was sent straight after their patterns.
#pragma once

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

class pattern_history {
 public:
  void note_pattern(const chip_core& core, int index, std::uint8_t dots);
  /// A code has been written as text.
  void note_code(const chip_core& core, std::uint8_t code);
  /// Whether a user character that is in use has this byte's unused bits in all its rows.
  bool is_like_a_row(const chip_core& core, unsigned byte) const;
  void add_hint(const chip_core& core, hint_list& found) const;
  void list_state(state_list& list);

 private:
  struct stray_code {
    access_site site;
    std::uint8_t code = 0;
  };

  int next_ = 0;  ///< The index at which the run of writes would go on.
  int run_ = 0;   ///< Its bytes since a pattern's first. Whole patterns count as one.
  /// The last one is dropped if its run goes on to make a pattern.
  std::optional<stray_code> last_, earlier_;
  bool used_ = false;        ///< Some user character has been written as text.
  std::uint8_t filler_ = 0;  ///< Upper bits that make dots printable, as in '@' + dots.
};

}  // namespace lcdvp::detail
