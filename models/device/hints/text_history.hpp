// Keeps where text went, and how it was redrawn: the hints about a character display's text.
#pragma once

#include <lcdvp/glass.hpp>

#include "models/device/hints/code_history.hpp"
#include "models/device/hints/line_field_history.hpp"
#include "models/device/hints/pattern_history.hpp"
#include "models/device/hints/row_history.hpp"

namespace lcdvp::detail {

class text_history {
 public:
  /// The chip must have text.
  explicit text_history(const chip_core& core);

  void set_glass(const chip_core& core, const glass& sheet);
  /// The chip's mode may have changed which cells the glass shows.
  void follow_mode(const chip_core& core);
  void note(const chip_core& core, usage_event event) { line_fields_.note(core, event); }
  void note_address(const chip_core& core, int address) { rows_used_.note_address(core, address); }
  /// A cell has been written. Returns whether to hear of its next write too.
  bool follow_cell(const chip_core& core, int cell);
  /// A cell has got a character, at least if that is its first since the last clear.
  void note_text(const chip_core& core, int cell, std::uint8_t code);
  void note_pattern(const chip_core& core, int index, std::uint8_t dots);
  void note_clearing(const chip_core& core);
  void note_shown(const chip_core& core) { lines_suited_ = !has_wrong_lines(core); }

  bool has_text_in_patterns() const { return lost_text_.has_value(); }
  bool has_wrong_lines(const chip_core& core) const;
  /// The hints that say why text is missing or wrong.
  void add_placing_hints(const chip_core& core, hint_list& found) const;
  void add_flicker_hint(hint_list& found) const;
  void list_state(state_list& list);

 private:
  struct text_area {
    int com, first_seg, seg_step, columns, row;
  };

  void forget_text_that_was_dots(const chip_core& core);
  int wanted_lines(const chip_core& core) const;
  cells_of_rows shown_cells(const chip_core& core) const;
  /// Null if any cell may come into view.
  const std::vector<std::uint8_t>* view() const;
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

  /// How many more characters to hear of in each cell. After those, its writes cost nothing.
  std::vector<std::uint8_t> hearings_left_;
  code_history codes_;
  row_history rows_used_;
  pattern_history patterns_;
  line_field_history line_fields_;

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
