// Lists the state of a pin decoder, so that it can be saved and loaded.
#pragma once

#include <lcdvp/pins.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

class control_watch;
class pin_checker;

/// Every decoder that `make_pin_decoder` makes is one of these.
class listed_decoder : public pin_decoder {
 public:
  virtual void list_state(state_list& list) = 0;
  virtual pin_checker& checker() = 0;
  /// There is a watch for each chip's strobe.
  virtual std::vector<control_watch*> control_watches() = 0;
  /// The pin of a first strobe that has outlasted words and not ended, or else 0.
  virtual std::uint32_t endless_strobe() const { return 0; }
  /// When a read of the status began that found its top line high and has not ended, or `never`.
  virtual picoseconds busy_poll_since() const { return never; }
};

/// State must be loaded into a decoder for the same kind of bus and the same number of chips.
/// Throws std::invalid_argument if `make_pin_decoder` did not make the decoder.
void list_decoder_state(pin_decoder& decoder, state_list& list);

}  // namespace lcdvp::detail
