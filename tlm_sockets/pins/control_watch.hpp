// Finds X and Z on the pins whose edges matter: the strobes, CS* and RESET*.
#pragma once

#include "tlm_sockets/pins/pin_checker.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/pins/pin_sample.hpp"
#include "tlm_sockets/seldom.hpp"

namespace lcdvp::detail {

/// A master has started once a strobe has made two edges. Until then its pins may be anything.
class control_watch {
 public:
  /// While CS* is high, the `strobes` do not count. RESET* counts once something has driven it.
  control_watch(pin_checker& checker, std::uint32_t strobes, std::uint32_t others = pin::cs);

  void edge(picoseconds now, pin_levels master) {
    if (seldom(!is_calm_ || (((master.driven ^ last_.driven) | master.unknown) & watched_) != 0))
      follow(now, master);
  }
  /// A level counts only if it outlasts its instant, so it is reported here or at the next edge.
  void conclude(picoseconds now);
  /// Returns when there is something for `conclude` to do, or `never`.
  picoseconds due_after(picoseconds now) const {
    return pending_ != 0 && now <= since_.time ? since_.time + picoseconds{1} : never;
  }
  /// The master is being reset, and its pins will float until it starts again.
  void forget_master();

  void list_state(state_list& list);

 private:
  void follow(picoseconds now, pin_levels master);
  void count_edges(picoseconds now, pin_levels master);

  pin_checker& checker_;
  std::uint32_t strobes_, watched_;
  pin_levels last_;
  bool reset_wired_ = false;
  std::uint32_t moved_once_ = 0;
  picoseconds moved_at_ = long_ago;
  bool has_started_ = false;
  std::uint32_t pending_ = 0, reported_ = 0;
  access_site since_{long_ago};
  bool is_calm_ = false;  ///< The master has started, and all its pins have levels.
};

}  // namespace lcdvp::detail
