// Keeps the signs that a chip has not understood its master: the hints about the bus and its modes.
#pragma once

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

class bus_history {
 public:
  void note(const chip_core& core, usage_event event);
  /// Something other than a blank has been written. `spare_lines_moved` is from the framing.
  void note_content(const chip_core& core, bool spare_lines_moved);
  /// The hints that blame the bus, likeliest first. Only a replay can show that one is right.
  void add_confusions(const chip_core& core, bool spare_lines_moved, hint_list& found) const;
  bool seems_confused() const { return poll_repeated_ || wrong_width_ || slipped_; }
  void add_mode_hint(const chip_core& core, hint_list& found) const;
  picoseconds width_chosen_at() const { return width_chosen_.time; }

  void list_state(state_list& list);

 private:
  access_site width_chosen_;
  std::optional<access_site> wrong_width_;
  access_site words_began_;
  bool words_have_origin_ = false;
  std::optional<access_site> slipped_;
  picoseconds back_in_step_ = never;
  std::optional<access_site> poll_;
  bool poll_repeated_ = false;
  std::optional<access_site> extension_on_;
  bool content_in_extension_ = false;
  bool extension_misused_ = false;
};

}  // namespace lcdvp::detail
