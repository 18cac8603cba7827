// A matrix of keys with no diodes, whose contacts bounce.
#pragma once

#include <vector>

#include <lcdvp/keys.hpp>
#include "tlm_sockets/listeners.hpp"

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

class keypad {
 public:
  /// A contact touches at once, and then bounces three times within `bounce`.
  explicit keypad(picoseconds bounce) : bounce_{bounce} {}

  /// Throws std::out_of_range for a key that does not exist.
  void set_key(picoseconds now, int strobe, int input, bool pressed);
  /// Lets the contacts bounce until `now`.
  void catch_up(picoseconds now) {
    while (next_bounce() <= now) apply_next_bounce();
  }
  picoseconds next_bounce() const { return bounces_.empty() ? never : bounces_.front().time; }
  /// Returns the inputs that each strobe reaches. Three keys on the corners of a rectangle make the
  /// fourth look pressed.
  key_rows connections() const;

  void list_state(state_list& list);

  /// Told of the time and the connections whenever a contact moves.
  listeners<picoseconds, const key_rows&> on_change;

 private:
  struct contact_move {
    picoseconds time{};
    int strobe = 0;
    int input = 0;
    bool closed = false;
  };

  void apply(const contact_move& move);
  void apply_next_bounce();

  picoseconds bounce_;
  key_rows held_{};
  key_rows closed_{};
  std::vector<contact_move> bounces_;  ///< In order of time.
};

}  // namespace lcdvp::detail
