// Reports the conditions that outlast their grace. It is told the time, and needs no kernel event.
#pragma once

#include <functional>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

class condition_watch {
 public:
  using finder = std::function<void(chip_core&, conditions&)>;

  condition_watch(chip_core& core, violation_log& log) : core_{core}, log_{log} {}

  /// Tells the chip's rules how wide its glass is, and adds the glass's own conditions.
  void set_glass(glass_extent extent, finder find_on_glass);

  /// Call this before the chip changes at `now`.
  void before(picoseconds now) {
    if (now >= next_) wake(now);
  }
  /// The chip's observer hears of the first access from `time` on, unless an earlier alarm is set.
  void set_alarm(picoseconds time) { next_ = std::min(due_, alarm_ = std::min(alarm_, time)); }
  bool is_behind() const { return core_.revision() != revision_; }
  /// Call this after the chip has changed. Returns whether its revision moved.
  bool after() {
    if (!is_behind()) return false;
    review(core_.now());
    core_.note(usage_event::revised);
    return true;
  }
  /// While VCC moves, no condition that follows it begins.
  void set_vcc_moving(bool moving) { vcc_moves_ = moving; }
  /// VCC has been where it is from `since` on, so the conditions that follow it began then.
  void take_vcc_as_settled(picoseconds since);
  /// Reports the conditions that need only outlast an instant.
  void end_instant() { before(core_.now() + an_instant); }
  void report_open(const rule_type& broken);
  /// Somebody is looking, so this also reports the conditions that need not last.
  void conclude(picoseconds now);
  /// Nothing more will happen, so a low contrast need not have lasted.
  void finish(picoseconds now);

  /// The chip's state must have been listed first.
  void list_state(state_list& list);

 private:
  struct entry {
    condition what;
    access_site since;
    bool reported = false;
  };

  void find(bool worded);
  finding words_for(const condition& present);
  /// New conditions began at `since`.
  void review(picoseconds since);
  [[gnu::cold]] void wake(picoseconds now);
  void judge(picoseconds now, bool looking);
  void report(entry& open);
  void follow_cleared_log();
  void plan();

  chip_core& core_;
  reporter log_;
  finder find_on_glass_;
  std::vector<entry> entries_;
  conditions found_;
  bool vcc_moves_ = false;
  std::uint64_t revision_ = 0;
  std::uint64_t log_clearings_ = 0;
  picoseconds reviewed_at_{};
  picoseconds first_ripe_ = never;  ///< When the first grace ends.
  picoseconds due_ = never;
  picoseconds alarm_ = never;
  picoseconds next_ = never;  ///< The earlier of those two.
};

}  // namespace lcdvp::detail
