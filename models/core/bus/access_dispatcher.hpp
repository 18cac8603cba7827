#pragma once

#include <functional>

#include "tlm_sockets/listeners.hpp"

#include "models/core/power/current_meter.hpp"
#include "models/core/power/vcc_watch.hpp"

namespace lcdvp::detail {

/// A follower hears of all that changes a chip, so that it can keep a copy in step.
class chip_follower {
 public:
  virtual ~chip_follower() = default;

  /// `revised` tells whether the word moved the chip's revision.
  virtual void word_taken(picoseconds time, bool write, bool rs, std::uint16_t word,
                          bool revised) = 0;
  /// Something other than a word has changed the chip.
  virtual void chip_changed(const chip_core& chip) = 0;
  /// The chip has been loaded with a saved state, and its past no longer counts.
  virtual void chip_replaced(const chip_core& chip) = 0;
  /// `now` may be before the words already heard of.
  virtual void input_changed(picoseconds now, const std::function<void(chip_core&)>& change) = 0;
};

/// Those who listen to the bus of a board, which may have more than one chip.
struct bus_observers {
  listeners<const access&> accesses;
  std::uint64_t late_accesses = 0;
  /// Told of the first access whose timestamp is from the past, and of how far it lags.
  listeners<picoseconds> first_late_access;
  /// Told of the first beat that loses data.
  listeners<> first_cut_beat;
  /// Told of each word or reset that keeps a chip busy for longer than `longest_untold`.
  std::function<void(range<picoseconds>)> busy;
  picoseconds longest_untold = never;
};

class access_dispatcher {
 public:
  /// `place` counts the board's chips from 0.
  access_dispatcher(chip_core& target, violation_log& log, bus_observers& observers, int place)
      : core{target},
        watch{target, log},
        vcc{target, watch, log},
        observers_{observers},
        place_{place} {}

  /// Called at the start of every bus cycle and serial bit.
  void advance(picoseconds stamp) {
    watch.before(stamp);
    core.advance(stamp);
  }

  /// Judges a word as it begins, and reports it if it is lost.
  bool admit(bool write, bool rs) { return !seldom(!core.free()) || admit_while_busy(write, rs); }

  void write(bool rs, std::uint16_t word, bool admitted) {
    if (core.late()) count_late_access();
    vcc.note_access();
    const bool heard = seldom(static_cast<bool>(observers_.accesses));
    if (heard) describe(true, rs, word);
    const bool lost = seldom(!admitted || !core.write(rs, word));
    if (heard) announce(lost);
    if (lost) return;
    follow_word(true, rs, word);
    tell_if_busy();
  }
  void tell_if_busy() {
    if (seldom(core.timer().free_at() - core.now() > observers_.longest_untold))
      observers_.busy({core.now(), core.timer().free_at()});
  }

  /// Tells listeners of a strobe that the chip ignored at `time`.
  void lose_half(picoseconds time, bool rs, std::uint16_t half);

  void read(bool rs, std::uint16_t word, bool admitted);
  /// Ends a word of a serial frame that the chip does not know of.
  void read_dummy(bool rs);

  chip_core& core;
  condition_watch watch;
  vcc_watch vcc;
  current_meter meter;
  chip_follower* follower = nullptr;
  std::uint64_t reads[2]{};  ///< Reads answered with RS = 0, and with RS = 1.

 private:
  void follow_word(bool write, bool rs, std::uint16_t word) {
    if (seldom(watch.is_behind()) || seldom(follower != nullptr)) tell_of_word(write, rs, word);
  }
  void tell_of_word(bool write, bool rs, std::uint16_t word);

  bool admit_while_busy(bool write, bool rs);
  [[gnu::cold]] void count_late_access();
  void begin_description(bool write, bool rs, std::uint16_t word);
  void describe(bool write, bool rs, std::uint16_t word);
  void announce(bool lost);

  bus_observers& observers_;
  int place_;
  access described_;  ///< A word is described before it changes the chip, and announced after.
};

}  // namespace lcdvp::detail
