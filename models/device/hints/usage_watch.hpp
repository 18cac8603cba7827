#pragma once

#include "models/core/bus/parallel_framing.hpp"
#include "models/device/hints/bus_history.hpp"
#include "models/device/hints/text_history.hpp"

namespace lcdvp::detail {

class usage_watch final : private usage_observer {
 public:
  /// All three must outlive the watch.
  usage_watch(chip_core& core, condition_watch& clock, const parallel_framing& framing);
  usage_watch(const usage_watch&) = delete;
  usage_watch& operator=(const usage_watch&) = delete;
  ~usage_watch() override = default;

  void set_glass(const glass& sheet);
  /// Notes whether anything that was written is on the glass now.
  void glance();

  /// Where the first text or graphics were written, if any were.
  const std::optional<access_site>& first_content() const { return first_content_; }
  bool has_shown_content() const { return has_shown_; }
  bool seems_confused() const { return bus_.seems_confused(); }
  picoseconds width_chosen_at() const { return bus_.width_chosen_at(); }
  /// The hints that blame the bus, likeliest first. `hints` has all the others.
  std::vector<hint> confusions() const {
    hint_list found{core_};
    bus_.add_confusions(core_, framing_.spare_lines_moved(), found);
    return found.hints;
  }
  std::vector<hint> hints();
  void list_state(state_list& list);

 private:
  void note(usage_event event) override;
  bool byte_written(const ram& memory, int index, std::uint8_t value) override;
  void text_address_set(int address) override { text_->note_address(core_, address); }
  void needless_write_sampled(const ram& memory) override;

  void plan_glance();
  /// What keeps the dots from showing; empty if nothing does.
  std::string_view why_dark() const;
  bool lacks_contrast() const;
  void add_needless_writes_hint(hint_list& found) const;

  chip_core& core_;
  condition_watch& clock_;
  const parallel_framing& framing_;
  std::optional<glass> material_;
  dot_matrix crossings_;  ///< Empty without a glass, and all dots then count.
  dot_matrix shown_, blanked_;
  std::vector<std::vector<std::uint8_t>> kept_bytes_;
  std::optional<access_site> first_content_;
  std::optional<access_site> needless_write_;
  bool has_shown_ = false;
  bool was_legible_ = false;  ///< When something first showed.
  bus_history bus_;
  std::optional<text_history> text_;
};

}  // namespace lcdvp::detail
