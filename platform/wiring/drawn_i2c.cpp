#include "platform/wiring/drawn_i2c.hpp"

#include <algorithm>
#include <utility>

namespace lcdvp::platform {

bool drawn_i2c::start(picoseconds now, picoseconds period, std::uint8_t address_byte) {
  time_.reach(now);
  const bool acknowledged = bus_.start(now, period, address_byte);
  if (!listener_) return acknowledged;
  end_read(false);
  begin(now, period, 9);
  // The wires are left alone until now, since SPI may be using the chip's pins.
  draw(1, !std::exchange(in_frame_, true), true);
  draw(2, true, true);
  draw(3, true, false);
  draw(4, false, false);
  drawn_until_ += period_;
  draw_byte(address_byte);
  draw_clock(!acknowledged);
  return acknowledged;
}

bool drawn_i2c::write(picoseconds now, picoseconds period, std::uint8_t byte) {
  time_.reach(now);
  const bool acknowledged = bus_.write(now, period, byte);
  if (!in_frame_) return acknowledged;
  end_read(false);
  begin(now, period, 8);
  draw_byte(byte);
  draw_clock(!acknowledged);
  return acknowledged;
}

std::uint8_t drawn_i2c::read(picoseconds now, picoseconds period) {
  time_.reach(now);
  const std::uint8_t byte = bus_.read(now, period);
  if (!in_frame_) return byte;
  end_read(true);
  begin(now, period, 8);
  draw_byte(byte);
  owes_acknowledge_ = true;
  return byte;
}

void drawn_i2c::stop(picoseconds now) {
  time_.reach(now);
  bus_.stop(now);
  if (!std::exchange(in_frame_, false)) return;
  end_read(false);
  begin(now, period_, 1);
  draw(1, false, false);
  draw(2, true, false);
  draw(4, true, true);
  drawn_until_ += period_;
}

void drawn_i2c::begin(picoseconds now, picoseconds period, int clocks) {
  if (period.count() > 0) period_ = period;
  drawn_until_ = std::max(drawn_until_, now - clocks * period_);
}

void drawn_i2c::draw_byte(std::uint8_t byte) {
  for (int bit = 7; bit >= 0; --bit) draw_clock((byte >> bit & 1) != 0);
}

void drawn_i2c::draw_clock(bool sda) {
  draw(1, false, sda);
  draw(2, true, sda);
  draw(4, false, sda);
  drawn_until_ += period_;
}

void drawn_i2c::end_read(bool goes_on) {
  if (std::exchange(owes_acknowledge_, false)) draw_clock(!goes_on);
}

void drawn_i2c::draw(int quarters, bool scl, bool sda) const {
  listener_(drawn_until_ + period_ * quarters / 4,
            {(scl ? pin::scl : 0) | (sda ? pin::sda : 0), pin::scl | pin::sda});
}

}  // namespace lcdvp::platform
