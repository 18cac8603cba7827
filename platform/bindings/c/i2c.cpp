#include <fmt/core.h>

#include <stdexcept>

#include "platform/bindings/c/handle.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

/// START and STOP take a clock each, and a byte nine. It acts as its eighth ends.
class i2c_message {
 public:
  i2c_message(device& lcd, int64_t now, int64_t period, unsigned address, std::size_t bytes)
      : bus_{lcd.i2c()}, now_{checked_time(now)}, period_{period}, address_{address} {
    if (address > 0x7F)
      throw std::invalid_argument{fmt::format("0x{:X} is no I2C address of 7 bits", address)};
    if (period_ <= 0s || period_ > 1s) {
      throw std::invalid_argument{fmt::format(
          "the clock's period is {}, but must be from 1 ps to 1 s", to_string(period_))};
    }
    if (bytes > most_bytes) {
      throw std::invalid_argument{
          fmt::format("a message has {} bytes, but the limit is {}", bytes, most_bytes)};
    }
    detail::checked_time(now_ + (9 * static_cast<std::int64_t>(bytes) + 11) * period_);
  }

  bool start(bool reading) {
    return bus_.start(next_byte(), period_, address_ << 1 | (reading ? 1 : 0));
  }
  void write(std::uint8_t byte) { bus_.write(next_byte(), period_, byte); }
  std::uint8_t read() { return bus_.read(next_byte(), period_); }
  int64_t stop() {
    bus_.stop(now_ += 2 * period_);
    return now_.count();
  }

 private:
  static constexpr std::size_t most_bytes = 1 << 16;

  picoseconds next_byte() { return now_ += 9 * period_; }

  i2c_target& bus_;
  picoseconds now_, period_;
  unsigned address_;
};

}  // namespace

int lcdvp_i2c_write(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                    const uint8_t* bytes, size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    if (count != 0) required(bytes, "bytes");
    i2c_message message{self.device, *required(now, "now"), period, address, count};
    const bool acknowledged = message.start(/*reading=*/false);
    for (std::size_t at = 0; acknowledged && at < count; ++at) message.write(bytes[at]);
    *now = message.stop();
    return acknowledged ? 1 : 0;
  });
}

int lcdvp_i2c_read(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                   uint8_t* bytes, size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    if (count != 0) required(bytes, "bytes");
    i2c_message message{self.device, *required(now, "now"), period, address, count};
    const bool acknowledged = message.start(/*reading=*/true);
    for (std::size_t at = 0; at < count; ++at) bytes[at] = acknowledged ? message.read() : 0xFF;
    *now = message.stop();
    return acknowledged ? 1 : 0;
  });
}
