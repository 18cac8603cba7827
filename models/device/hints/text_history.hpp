// Keeps where text went, and how it was redrawn: the hints about a character display's text.
#pragma once

#include <lcdvp/glass.hpp>

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

class text_history {
 public:
  /// The chip must have text.
  explicit text_history(const chip_core& core);

  void set_glass(const chip_core& core, const glass& sheet);
  /// The chip's mode may have changed which cells the glass shows.
  void follow_mode(const chip_core& core);
  /// A cell has got its first character since the last clear.
  void note_text(const chip_core& core, int cell, std::uint8_t code);
  void note_pattern(const chip_core& core, std::uint8_t dots);
  void note_clearing(const chip_core& core);
  void note_shown(const chip_core& core) { lines_suited_ = lines_problem(core).empty(); }

  bool has_text_in_patterns() const { return lost_text_.has_value(); }
  /// The hints that say why text is missing.
  void add_placing_hints(const chip_core& core, hint_list& found) const;
  void add_flicker_hint(hint_list& found) const;
  void list_state(state_list& list);

 private:
  struct text_area {
    int com, first_seg, seg_step, columns;
  };

  std::string lines_problem(const chip_core& core) const;
  std::string hidden_text(const chip_core& core) const;

  std::vector<text_area> areas_;
  int rows_ = 0;
  int glass_lines_ = 0;  ///< COM pins that the rows of text take.
  bool lines_suited_ = false;
  access_site lines_chosen_;
  int lines_ = 0;

  /// A byte for each cell of the text's RAM.
  std::vector<std::uint8_t> in_view_, next_view_, hidden_codes_, last_cleared_;
  bool has_text_ = false;
  bool has_moved_ = false;  ///< A shift or scroll has moved text, so more may come into view.
  std::optional<access_site> hidden_;

  std::string pattern_text_;
  access_site pattern_text_began_;
  std::optional<access_site> lost_text_;
  bool lost_text_is_whole_ = false;

  picoseconds last_clearing_{};
  int redraws_ = 0;
  access_site redraws_began_;
  picoseconds redraw_period_{};
};

}  // namespace lcdvp::detail
