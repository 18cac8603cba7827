#pragma once

#include <memory>

#include "models/core/bus/access_dispatcher.hpp"
#include "models/core/bus/refusal.hpp"

namespace lcdvp::detail {

class serial_framing {
 public:
  virtual ~serial_framing() = default;

  /// Chip select rises, which drops a word that is not yet whole.
  virtual void end_frame() = 0;
  /// Returns the bit that the chip puts out for the next clock, if it is sending.
  virtual std::optional<bool> output() const = 0;
  /// Takes one clock, and returns what `output` was for it.
  virtual std::optional<bool> shift(bool input) = 0;
  virtual void list_state(state_list& list) = 0;
};

/// A word on its way out. It counts as read only once its last bit has gone.
class outgoing_word {
 public:
  /// Tells the chip that a frame reads. Returns how many dummy words come first.
  static int begin_frame(chip_core& core, bool rs) {
    serial_reader* const reader = core.features().serial_reads;
    return reader != nullptr ? reader->begin_serial_read(rs) : 0;
  }

  void begin(chip_core& core, bool rs) {
    if (const serial_reader* reader = core.features().serial_reads) reader->check_serial_read(rs);
    word_ = core.peek(rs).word;
    refused_ = refusal_of(core, false, rs);
  }

  unsigned word() const { return word_; }

  void end(access_dispatcher& dispatcher, bool rs) const {
    if (refused_) refused_->report(dispatcher.core);
    dispatcher.read(rs, word_, !refused_);
  }

  void list_state(state_list& list) {
    list.add("outgoing word", word_, 0, 0xFF);
    list.add_optional("refusal", refused_, [&](refusal& refused) { refused.list_state(list); });
  }

 private:
  unsigned word_ = 0;
  std::optional<refusal> refused_;
};

std::unique_ptr<serial_framing> make_synchronised_framing(access_dispatcher& dispatcher);
/// The framing keeps the reference to `bus`.
std::unique_ptr<serial_framing> make_addressed_framing(access_dispatcher& dispatcher,
                                                       const bus_spec& bus);

}  // namespace lcdvp::detail
