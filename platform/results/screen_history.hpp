// The screens of a run's history: when to take one, and which to drop as they grow too many.
#pragma once

#include <functional>
#include <set>

#include <lcdvp/access.hpp>
#include <lcdvp/picture.hpp>

#include "platform/results/run_history.hpp"

namespace lcdvp::platform {

/// How a history looks at a display.
struct history_view {
  const glass& sheet;
  std::function<exposure(picoseconds)> exposure_at;
  std::function<std::vector<std::string>(picoseconds)> text_at;
  /// Has an action done at a time, before any access that is then still to come.
  std::function<void(picoseconds, std::function<void()>)> schedule;
};

class screen_history {
 public:
  /// Fills in the screens of `history`, and reads its count of words.
  screen_history(run_history& history, history_view view, std::size_t shares);

  void hear(const access& word);
  void plan_look(picoseconds now);
  /// The screens next to this moment are taken closely, and are not dropped.
  void attend_to(picoseconds moment);
  /// The display must be at `now` for these two. `look` returns whether the screen has changed.
  void keep(picoseconds now);
  bool look(picoseconds now) { return add(see(now)); }

 private:
  struct sight {
    picoseconds time{};
    std::uint64_t words = 0;
    lcdvp::exposure exposure;
    std::vector<std::string> text;
  };

  sight see(picoseconds now) const;
  bool add(sight seen);
  void look_when_quiet(picoseconds now, picoseconds since);
  void thin_out();

  run_history& history_;
  history_view view_;
  std::size_t shares_;

  std::size_t most_screens_ = 0;
  std::set<picoseconds> moments_;
  std::uint64_t words_seen_ = 0;
  picoseconds last_activity_{};
  bool look_is_planned_ = false;

  /// The screen after the last write. It is added if the next write does not go on with its data.
  std::optional<sight> glance_;
  bool wrote_data_ = false;
  std::size_t glances_left_;
};

}  // namespace lcdvp::platform
