#include <fmt/core.h>

#include <stdexcept>

#include "platform/bindings/c/handle.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

/// START and STOP take a clock each, and a byte nine. It acts as its eighth ends.
template <class Byte>
int send_message(lcdvp_device& self, int64_t* start, picoseconds period, unsigned address,
                 Byte* bytes, std::size_t count) {
  constexpr bool reading = !std::is_const_v<Byte>;
  constexpr std::size_t most_bytes = 1 << 16;
  i2c_target& bus = self.device.i2c();
  picoseconds now = self.reach(*required(start, "now"));
  if (count != 0) required(bytes, "bytes");
  if (address > 0x7F)
    throw std::invalid_argument{fmt::format("0x{:X} is no I2C address of 7 bits", address)};
  if (period <= 0s || period > 1s) {
    throw std::invalid_argument{
        fmt::format("the clock's period is {}, but must be from 1 ps to 1 s", to_string(period))};
  }
  if (count > most_bytes) {
    throw std::invalid_argument{
        fmt::format("a message has {} bytes, but the limit is {}", count, most_bytes)};
  }
  detail::checked_time(now + (9 * static_cast<std::int64_t>(count) + 11) * period);

  const bool acknowledged = bus.start(now += 9 * period, period, address << 1 | (reading ? 1 : 0));
  for (std::size_t at = 0; at < count; ++at) {
    if constexpr (reading) {
      bytes[at] = acknowledged ? bus.read(now += 9 * period, period) : 0xFF;
    } else if (acknowledged) {
      bus.write(now += 9 * period, period, bytes[at]);
    }
  }
  bus.stop(now += 2 * period);
  *start = now.count();
  return acknowledged ? 1 : 0;
}

}  // namespace

int lcdvp_i2c_write(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                    const uint8_t* bytes, size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    return send_message(self, now, picoseconds{period}, address, bytes, count);
  });
}

int lcdvp_i2c_read(lcdvp_device* lcd, int64_t* now, int64_t period, unsigned address,
                   uint8_t* bytes, size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    return send_message(self, now, picoseconds{period}, address, bytes, count);
  });
}
