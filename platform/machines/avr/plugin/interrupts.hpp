// An AVR's interrupt requests. A request is a level: its flag and its enable bit are both set.
#pragma once

#include "platform/machines/avr/plugin/clocks.hpp"
#include "platform/machines/avr/plugin/part.hpp"

namespace lcdvp::platform::simavr {

struct interrupt_source : interrupt_spec {
  /// The source wakes the CPU from this sleep, and from any lighter one.
  sleep_depth wakes_from = sleep_depth::idle;
  bool cleared_on_entry = true;
  /// If set, the source requests while it is true, and not by its flag.
  std::function<bool()> requesting{};
  std::function<void()> on_entry{};
};

class interrupt_controller {
 public:
  interrupt_controller(core& avr, io_space& io) : avr_{avr}, io_{io} {}

  /// A flag that is cleared on entry is also cleared by writing a one.
  void add(interrupt_source source);
  /// Adds the vectors that no unit has claimed, and that simavr's units raise.
  void adopt_simavr_vectors();

  /// Returns the request with the highest priority, or null.
  const interrupt_source* first_request() {
    if (io_.changed || adopted_) refresh();
    return first_;
  }
  bool wakes(sleep_depth depth) const;
  void acknowledge(const interrupt_source& source);

 private:
  bool requests(const interrupt_source& source) const {
    return io_[source.enable] != 0 &&
           (source.requesting ? source.requesting() : io_[source.flag] != 0);
  }
  void refresh();

  core& avr_;
  io_space& io_;
  std::vector<interrupt_source> sources_;  ///< In the order of their vectors.
  const interrupt_source* first_ = nullptr;
  bool adopted_ = false;
};

}  // namespace lcdvp::platform::simavr
