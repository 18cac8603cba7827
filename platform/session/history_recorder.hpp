// Keeps the history of a run under SystemC.
#pragma once

#include "platform/results/history_keeper.hpp"
#include "platform/session/recorder.hpp"

namespace lcdvp::platform {

class history_recorder final : public recorder {
 public:
  explicit history_recorder(std::size_t shares) : shares_{shares} {}

  void attach(any_display& lcd, time_keeper& time) override {
    history_view view{lcd.board().glass, [&lcd](picoseconds /*now*/) { return lcd.exposure(); },
                      [&lcd](picoseconds /*now*/) { return lcd.text(); },
                      [&time](picoseconds when, std::function<void()> action) {
                        time.schedule(when, std::move(action));
                      }};
    keeper_ = std::make_unique<history_keeper>(detail::device_of(lcd), std::move(view), shares_);
  }
  bool wants_pins() const override { return true; }
  void pins_changed(picoseconds time, bus_side side, pin_levels levels) override {
    keeper_->pins_changed(time, side, levels);
  }
  void reset_changed(picoseconds time, bool /*level*/) override {
    keeper_->screens().plan_look(time);
  }
  void finish(picoseconds end) override { history_ = keeper_->until(end); }

  /// Keeps the screen as it is. The kernel must be at `now`.
  void keep(picoseconds now) { keeper_->screens().keep(now); }
  run_history take() { return std::move(history_); }

 private:
  std::size_t shares_;
  std::unique_ptr<history_keeper> keeper_;
  run_history history_;
};

}  // namespace lcdvp::platform
