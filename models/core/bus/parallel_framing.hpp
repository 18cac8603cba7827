// Makes words of parallel bus cycles. A word is one cycle, or two with the upper half first.
#pragma once

#include "models/core/bus/access_dispatcher.hpp"

namespace lcdvp::detail {

class parallel_framing {
 public:
  explicit parallel_framing(access_dispatcher& dispatcher)
      : dispatcher_{dispatcher}, core_{dispatcher.core} {}

  /// A bus that is narrower than a transfer is wired to the transfer's upper lines.
  void wire(const bus_spec& bus, unused_pins unused);
  /// Makes the next transfer an upper half, and starts the count of zeros afresh.
  void restart() {
    first_ = {};
    ignored_.reset();
    zeros_ = 0;
  }

  void write(bool rs, std::uint16_t data) {
    const int width = core_.bus().transfer_bits;
    const unsigned transfer = (data << line_shift_ | unwired_levels_) % 0x10000 >> (16 - width);
    width < word_bits_ ? write_half(rs, transfer, data)
                       : dispatcher_.write(rs, transfer, dispatcher_.admit(true, rs));
  }
  std::uint16_t read(bool rs);
  std::uint16_t peek(bool rs) const;

  /// Whether such a transfer would complete a word of another kind.
  bool would_mismatch(bool write, bool rs) const {
    return first_.begun && (first_.write != write || first_.rs != rs);
  }
  bool awaits_second_half() const { return first_.begun; }
  /// When the chip first ignored one half of a word but not the other. No saved state has this.
  picoseconds first_lone_half() const {
    return ignored_ ? std::min(lone_at_, ignored_->time) : lone_at_;
  }
  /// Lines that the chip ignores in halves have carried changing levels.
  bool spare_lines_moved() const { return (seen_high_ & seen_low_ & 0xF) != 0; }

  void list_state(state_list& list);
  void list_history(state_list& list);

 private:
  struct first_half {
    bool begun = false;
    bool write = false;
    bool rs = false;
    bool admitted = false;
  };

  /// The chip knows nothing of it. It is kept so that two in a row are told of as one lost word.
  struct ignored_half {
    picoseconds time{};
    bool rs = false;
    unsigned half = 0;
  };

  bool halves() const { return core_.bus().transfer_bits < word_bits_; }
  void write_half(bool rs, unsigned half, unsigned lines);
  [[gnu::cold]] bool ignores(bool rs, unsigned half);
  [[gnu::cold]] void tell_of_lone_half();
  void begin_word(bool write, bool rs, unsigned half);
  /// Pairs this transfer with the first half, and returns whether their word is admitted.
  bool pair(bool write, bool rs, unsigned half);
  [[gnu::cold]] bool pair_unlike(const first_half& first, bool write, bool rs, unsigned half);
  std::uint16_t on_lines(unsigned word, bool lower_half) const;

  access_dispatcher& dispatcher_;
  const chip_core& core_;
  int lines_ = 8;
  int word_bits_ = 8;
  int line_shift_ = 8;           ///< Puts the wired lines at the top of 16 bits.
  unsigned unwired_levels_ = 0;  ///< Of the lines below the wired ones.

  first_half first_;
  std::optional<ignored_half> ignored_;
  picoseconds lone_at_ = never;
  unsigned latched_ = 0;    ///< The word being read, or the upper half of one being written.
  int zeros_ = 0;           ///< Zero transfers in a row, with RS low.
  unsigned last_kind_ = 0;  ///< RS and the direction of the last half.
  unsigned seen_high_ = 0, seen_low_ = 0;
};

}  // namespace lcdvp::detail
