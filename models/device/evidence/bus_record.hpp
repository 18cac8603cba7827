// The parallel cycles that a board's chips have taken, kept to be played again. Of a long run it
// has the start, and the cycles round the first sign of a confused chip or else the latest ones.
#pragma once

#include <functional>

#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

struct bus_event {
  /// A `preset` word takes no time. At `freed`, a real chip showed itself to be ready.
  enum class kind : std::uint8_t { write, read, preset, freed, reset_fell, reset_rose };

  picoseconds time{};
  std::uint16_t data = 0;
  kind what = kind::write;
  bool rs = false;
  std::uint8_t chip = 0;
  bool waits = false;  ///< A mend has made this cycle wait until the chip is ready.

  bus_event() = default;
  bus_event(picoseconds at, std::uint16_t word, kind its_kind, bool its_rs, std::uint8_t its_chip,
            bool its_wait = false)
      : time{at}, data{word}, what{its_kind}, rs{its_rs}, chip{its_chip}, waits{its_wait} {}

  bool is_instruction() const { return what == kind::write && !rs; }
  bool is_data() const { return what == kind::write && rs; }
  bool is_poll() const { return what == kind::read && !rs; }
};
using bus_events = std::vector<bus_event>;

class bus_record {
 public:
  explicit bus_record(std::function<bool()> is_confused) : is_confused_{std::move(is_confused)} {
    events_.reserve(full_size);
  }

  // The event is made in place, which is several times as quick as copying it there.
  void add(picoseconds time, bus_event::kind what, std::uint8_t chip, bool rs = false,
           std::uint16_t data = 0) {
    if (seldom(events_.size() >= usual_size) && !has_room()) return;
    events_.emplace_back(time, data, what, rs, chip);
  }
  /// Of many polls in a row, only the last few are kept.
  void add_read(picoseconds time, std::uint8_t chip, bool rs);

  const bus_events& events() const { return events_; }
  /// Nothing after this time is recorded.
  picoseconds end() const { return is_closed() ? events_.back().time : never; }

  /// `start` is when the board was given power.
  void list_state(state_list& list, picoseconds start, int chips);

 private:
  static constexpr std::size_t head = 2048, usual_size = head + 1024, full_size = usual_size + 512;

  bool is_closed() const { return events_.size() == full_size; }
  [[gnu::noinline]] bool has_room();

  std::function<bool()> is_confused_;
  bus_events events_;
};

}  // namespace lcdvp::detail
