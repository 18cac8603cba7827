// Judges a VCC that is too low. A dip breaks the rule if the chip is accessed meanwhile, or works
// on afterwards with no reset. A supply that is only on its way up or down breaks none.
#pragma once

#include "models/core/rules/condition_watch.hpp"

namespace lcdvp::detail {

class vcc_watch {
 public:
  vcc_watch(const chip_core& core, condition_watch& conditions, violation_log& log)
      : core_{core}, conditions_{conditions}, log_{log} {}

  /// Call these two round each change of the supplies.
  void before_supply(volts next);
  void after_supply(volts earlier);
  /// Call this just before RESET* falls.
  void before_reset();
  void note_access() {
    if (seldom(on_guard_)) judge_access();
  }
  /// At a `last` look, VCC counts as having come to rest.
  void look(bool last);

  /// The chip's state must have been listed first.
  void list_state(state_list& list);

 private:
  enum class trend { none, falling, powering_up };
  enum class heading { none, down, up };
  struct dip {
    access_site began;
    volts lowest;
    std::optional<picoseconds> ended;
  };

  bool is_low(volts vcc) const;
  bool is_low() const { return is_low(core_.inputs().vcc); }
  bool is_noise(volts vcc) const;
  bool was_power_cycle(const dip& over) const;
  void follow_trend(volts earlier);
  void follow_dip(bool was_in_range);
  [[gnu::cold]] void judge_access();
  void judge_work_since_dip();
  void follow_cleared_log();
  void settle();
  void keep_guard();
  void report_level(access_site when);
  void report_dip();

  const chip_core& core_;
  condition_watch& conditions_;
  reporter log_;
  trend trend_ = trend::none;
  access_site moved_{};
  volts anchor_ = core_.inputs().vcc;  ///< Where the last move that was more than noise ended.
  picoseconds anchored_at_{};
  heading heading_ = heading::none;
  picoseconds changed_at_{};  ///< The timestamp of the last change of any supply.
  picoseconds rests_at_{};    ///< VCC counts as at rest from then on, if it moves no further.
  std::optional<dip> dip_;    ///< One that no reset has followed.
  bool level_reported_ = false;
  std::uint64_t log_clearings_ = 0;
  bool on_guard_ = is_low();  ///< The next access has something to judge.
};

}  // namespace lcdvp::detail
