#pragma once

#include <deque>

#include <lcdvp/key_matrix.hpp>

namespace lcdvp::platform {

struct key_position {
  int kst = 0;
  int kin = 0;
};

/// The queue keeps the order of presses and releases, and spaces those of one key far enough apart
/// in simulated time that a scan and a debounce see them, however quick the tap or slow the
/// simulation.
class key_queue {
 public:
  static constexpr picoseconds shortest_hold = std::chrono::milliseconds{60};

  /// Mouse and keyboard may hold a key together.
  void add(key_position key, bool pressed) {
    int& holders = holders_[key.kst][key.kin];
    if (!pressed && holders == 0) return;
    holders += pressed ? 1 : -1;
    if (holders == (pressed ? 1 : 0)) moves_.push_back({key, pressed});
  }

  void apply(picoseconds now, const std::vector<key_matrix*>& matrices) {
    for (; !moves_.empty(); moves_.pop_front()) {
      const auto [key, pressed] = moves_.front();
      picoseconds& free_at = free_at_[key.kst][key.kin];
      if (now < free_at) return;
      free_at = now + shortest_hold;
      for (key_matrix* keys : matrices) {
        pressed ? keys->press(key.kst, key.kin) : keys->release(key.kst, key.kin);
      }
    }
  }

 private:
  struct move {
    key_position key;
    bool pressed;
  };

  std::deque<move> moves_;
  int holders_[key_strobes][key_inputs]{};
  picoseconds free_at_[key_strobes][key_inputs]{};
};

}  // namespace lcdvp::platform
