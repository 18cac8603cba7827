#pragma once

#include <functional>
#include <list>
#include <systemc>

namespace lcdvp::detail {

/// Jobs may wait, and run in the order in which they were given.
class turn_queue {
 public:
  using job = std::function<void()>;

  turn_queue();

  /// Waits for its turn, and runs `work` in the calling thread.
  void run(const job& work);
  /// Returns at once. The queue's thread runs `work` in its turn, no earlier than `delay` from now.
  void run_later(const sc_core::sc_time& delay, job work);

 private:
  struct turn {
    job work;  ///< Empty if the turn belongs to a thread that waits in `run`.
    sc_core::sc_time earliest;
  };

  void serve();
  void end(std::list<turn>::iterator which);

  std::list<turn> turns_;
  sc_core::sc_event changed_;
};

}  // namespace lcdvp::detail
