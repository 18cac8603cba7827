// Makes words of parallel bus cycles: one cycle, or two with the upper half first.
#pragma once

#include "models/common/word_port.hpp"

namespace lcdvp::detail {

class parallel_framing {
 public:
  explicit parallel_framing(word_port& port) : port_{port} {}

  /// A bus narrower than a transfer is wired to the transfer's upper lines.
  void wire(const bus_spec& bus, unused_pins unused);
  /// The next transfer is an upper half, and the count of zeros starts afresh.
  void restart() {
    first_.reset();
    zeros_ = 0;
  }

  void write(bool rs, std::uint16_t data) {
    if (!whole_words()) return write_part(rs, data & line_mask_);
    port_.write(rs, data & line_mask_, port_.admit(true, rs));
  }
  std::uint16_t read(bool rs);
  std::uint16_t peek(bool rs) const;

 private:
  struct first_half {
    bool write;
    bool rs;
    bool admitted;
  };

  bool whole_words() const { return lines_ == word_bits_ && !halves(); }
  bool halves() const { return port_.core.transfer_bits() < word_bits_; }
  void write_part(bool rs, unsigned data);
  /// Pairs this transfer with the first half, and says whether their word is admitted.
  bool pair(bool write, bool rs, bool may_differ);
  bool resynchronising(bool rs, unsigned part) const;
  std::uint16_t on_lines(unsigned word, bool lower_half) const;

  word_port& port_;
  int lines_ = 8;
  int word_bits_ = 8;
  unsigned line_mask_ = 0xFF;
  bool unused_high_ = false;
  std::optional<first_half> first_;
  std::uint16_t latched_ = 0;  ///< the word being read, or the upper half of one being written
  int zeros_ = 0;              ///< in a row, with RS low
};

}  // namespace lcdvp::detail
