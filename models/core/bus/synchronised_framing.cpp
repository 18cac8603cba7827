// The serial bus whose frames start with five ones, R/W, RS and a zero. Padded words follow.
#include "models/core/bits.hpp"
#include "models/core/bus/serial_framing.hpp"

namespace lcdvp::detail {
namespace {

constexpr int most_counted_bits = 1 << 30;
constexpr std::string_view source = "Transferring Serial Data";

class synchronised_framing final : public serial_framing {
 public:
  explicit synchronised_framing(access_dispatcher& dispatcher) : dispatcher_{dispatcher} {}

  void end_frame() override {
    if (state_ == state::hunting && stray_one_ && count_ >= 8) {
      report("start byte", concat("a frame of ", count_, " bits had no start byte, and is lost"),
             "a frame starts with 11111, R/W, RS and 0");
    }
    if (count_ == 0) check_input_was_low();
    enter(state::hunting);
    ones_ = 0;
    stray_one_ = false;
  }

  std::optional<bool> output() const override {
    if (state_ != state::sending) return std::nullopt;
    return bit(count_ == 0 ? dispatcher_.core.peek(rs_).word : outgoing_.word(), count_);
  }

  std::optional<bool> shift(bool input) override {
    const std::optional<bool> sent = output();
    if (state_ == state::starting) {
      take_start_bit(input);
      return sent;
    }
    if (!input) check_input_was_low();
    ones_ = input ? ones_ + 1 : 0;
    if (ones_ == synchronising_ones) {
      ones_ = 0;
      enter(state::starting);
    } else if (state_ == state::receiving) {
      receive(input);
    } else if (state_ == state::sending) {
      send();
    } else {
      stray_one_ = stray_one_ || input;
      count_ = std::min(count_ + 1, most_counted_bits);
    }
    return sent;
  }

  void list_state(state_list& list) override {
    list.add("state", state_, 0, static_cast<int>(state::sending));
    const int last_bit = state_ == state::starting ? 2 : state_ == state::receiving ? 15 : 7;
    list.add("bits", count_, 0, state_ == state::hunting ? most_counted_bits : last_bit);
    list.add("ones", ones_, 0, synchronising_ones - 1);
    list.add("received", received_, 0, 0xFFFF);
    list.add("RS", rs_);
    list.add("stray one", stray_one_);
    outgoing_.list_state(list);
  }

 private:
  enum class state { hunting, starting, receiving, sending };

  void enter(state next) {
    state_ = next;
    count_ = 0;
    received_ = 0;
  }

  /// Returns whether `length` bits are in, with the first in bit 0.
  bool collect(bool input, int length) {
    received_ |= (input ? 1U : 0U) << count_;
    return ++count_ == length;
  }

  void take_start_bit(bool input) {
    if (!collect(input, 3)) return;
    if (input) report("start byte", "a start byte ended in 1", "its eighth bit must be 0");
    rs_ = bit(received_, 1);
    if (bit(received_, 0)) outgoing_word::begin_frame(dispatcher_.core, rs_);
    enter(bit(received_, 0) ? state::sending : state::receiving);
  }

  void receive(bool input) {
    if (!collect(input, 16)) return;
    if ((received_ & 0xF0F0) != 0) {
      report("padding", "a written word had a 1 among its padding bits",
             "a word is D0 to D3, 0000, D4 to D7, 0000");
    }
    const auto word =
        static_cast<std::uint16_t>(bits(received_, 11, 8) << 4 | bits(received_, 3, 0));
    enter(state::receiving);
    dispatcher_.write(rs_, word, dispatcher_.admit(true, rs_));
  }

  void send() {
    if (count_ == 0) outgoing_.begin(dispatcher_.core, rs_);
    if (++count_ < 8) return;
    count_ = 0;
    outgoing_.end(dispatcher_, rs_);
  }

  /// Call this when the ones so far can no longer be those of a start byte.
  void check_input_was_low() {
    if (state_ != state::sending || ones_ == 0) return;
    report("SID", "SID was 1 while the chip was sending", "SID must be 0 during a read");
  }

  void report(std::string_view symbol, std::string_view message, std::string_view requirement) {
    dispatcher_.core.report(rules::serial_framing, symbol, [&] {
      return finding{std::string{message}, std::string{requirement}, source};
    });
  }

  access_dispatcher& dispatcher_;
  state state_ = state::hunting;
  int ones_ = 0;
  int count_ = 0;
  unsigned received_ = 0;
  bool rs_ = false;
  bool stray_one_ = false;
  outgoing_word outgoing_;
};

}  // namespace

std::unique_ptr<serial_framing> make_synchronised_framing(access_dispatcher& dispatcher) {
  return std::make_unique<synchronised_framing>(dispatcher);
}

}  // namespace lcdvp::detail
