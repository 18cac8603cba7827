// Of a long run's history, this keeps the start, the end, and what lies round each finding.
#pragma once

#include <boost/circular_buffer.hpp>

#include <lcdvp/device.hpp>

#include "models/seam/link.hpp"
#include "platform/results/screen_history.hpp"

namespace lcdvp::platform {

class history_keeper {
 public:
  /// Listens to the device from now on. The history is to take one of `shares` equal parts of a
  /// page's room.
  history_keeper(device& lcd, history_view view, std::size_t shares);
  history_keeper(const history_keeper&) = delete;
  history_keeper& operator=(const history_keeper&) = delete;

  void pins_changed(picoseconds time, detail::bus_side side, pin_levels levels);
  screen_history& screens() { return screens_; }
  /// The display must be at `end`. The run may go on.
  run_history until(picoseconds end);

 private:
  void hear(const access& word);
  void hear(const violation& broken);
  void keep_words_round(picoseconds time);
  void keep_waveform(std::size_t place, picoseconds time);

  violation_log& log_;
  run_history history_;
  screen_history screens_;

  boost::circular_buffer<run_history::word> last_words_;
  std::uint64_t keep_until_word_;
  boost::circular_buffer<run_history::edge> last_edges_;
  std::map<std::size_t, std::size_t> edges_to_come_;
};

}  // namespace lcdvp::platform
