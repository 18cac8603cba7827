// Of a long run's history, this keeps the start, the end, and what lies round each finding.
#pragma once

#include <boost/circular_buffer.hpp>

#include "platform/results/run_history.hpp"
#include "platform/session/recorder.hpp"

namespace lcdvp::platform {

class history_recorder final : public recorder {
 public:
  /// The history is to take one of `shares` equal parts of a page's room.
  explicit history_recorder(std::size_t shares);

  void attach(any_display& lcd, time_keeper& time) override;
  bool wants_pins() const override { return true; }
  void pins_changed(picoseconds time, bus_side side, pin_levels levels) override;
  void reset_changed(picoseconds time, bool /*level*/) override { plan_look(time); }
  void finish(picoseconds end) override;

  run_history take() { return std::move(history_); }

 private:
  void hear(const access& word);
  void hear(const violation& broken);
  void plan_look(picoseconds now);
  void look_when_quiet(picoseconds now, picoseconds since);
  /// Returns whether the screen has changed.
  bool look(picoseconds now);
  void thin_screens();

  std::size_t shares_;
  any_display* lcd_ = nullptr;
  time_keeper* time_ = nullptr;
  run_history history_;

  boost::circular_buffer<run_history::word> last_words_;
  std::uint64_t keep_until_word_;
  boost::circular_buffer<run_history::edge> last_edges_;
  std::map<std::size_t, int> edges_to_come_;

  std::size_t most_screens_ = 0;
  picoseconds last_activity_{};
  bool look_is_planned_ = false;
};

}  // namespace lcdvp::platform
