// Of a long run's history, this keeps the start, the end, and what lies round each finding.
#pragma once

#include <boost/circular_buffer.hpp>

#include "platform/session/recorder.hpp"
#include "platform/session/screen_history.hpp"

namespace lcdvp::platform {

class history_recorder final : public recorder {
 public:
  /// The history is to take one of `shares` equal parts of a page's room.
  explicit history_recorder(std::size_t shares);

  void attach(any_display& lcd, time_keeper& time) override;
  bool wants_pins() const override { return true; }
  void pins_changed(picoseconds time, bus_side side, pin_levels levels) override;
  void reset_changed(picoseconds time, bool /*level*/) override { screens_.plan_look(time); }
  void finish(picoseconds end) override;

  /// Keeps the screen as it is. The kernel must be at `now`.
  void keep(picoseconds now) { screens_.keep(now); }
  run_history take() { return std::move(history_); }

 private:
  void hear(const access& word);
  void hear(const violation& broken);
  void keep_words_round(picoseconds time);
  void keep_waveform(std::size_t place, picoseconds time);

  any_display* lcd_ = nullptr;
  run_history history_;
  screen_history screens_;

  boost::circular_buffer<run_history::word> last_words_;
  std::uint64_t keep_until_word_;
  boost::circular_buffer<run_history::edge> last_edges_;
  std::map<std::size_t, std::size_t> edges_to_come_;
};

}  // namespace lcdvp::platform
