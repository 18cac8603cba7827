#include "tlm_sockets/word_master.hpp"

#include <algorithm>

namespace lcdvp {
namespace {

std::uint8_t reversed(unsigned byte) {
  unsigned result = 0;
  for (int bit = 0; bit < 8; ++bit) result = result << 1 | (byte >> bit & 1);
  return static_cast<std::uint8_t>(result);
}

}  // namespace

void word_master::wait_until(picoseconds time) {
  if (time != never) now_ = std::max(now_, time);
}

void word_master::write(bool rs, const words& values) {
  begin_writing(rs);
  write_more(rs, values);
  end_writing();
}

void word_master::begin_writing(bool rs) {
  if (spec_.kind == bus_kind::serial) send_start_byte(rs, false);
}

void word_master::write_more(bool rs, const words& values) {
  for (const auto word : values) {
    pace();
    spec_.kind == bus_kind::serial ? write_serial(word) : write_parallel(rs, word);
  }
}

void word_master::end_writing() {
  if (spec_.kind == bus_kind::serial) close_frame();
}

word_master::words word_master::read(bool rs, std::size_t count) {
  const bool serial = spec_.kind == bus_kind::serial;
  if (serial) send_start_byte(rs, true);
  words values(count);
  for (auto& word : values) {
    pace(rs ? 0s : spec_.poll_delay);
    word = serial ? read_serial() : read_parallel(rs);
  }
  if (serial) close_frame();
  return values;
}

void word_master::strobe(bool rs, std::uint16_t data) {
  pace();
  target_.write_cycle(after_cycle(spec_.parallel.write), rs, data);
}

void word_master::shift(const std::vector<std::uint8_t>& bytes) {
  open_frame();
  for (const auto byte : bytes) send_byte(byte);
  close_frame();
}

void word_master::pace(picoseconds further) {
  const picoseconds ready = ready_at_ ? ready_at_() : never;
  if (ready != never) wait_until(ready + further);
}

picoseconds word_master::after(picoseconds time) {
  now_ += time;
  if (before_access_) before_access_(now_);
  return now_;
}

picoseconds word_master::after_cycle(const detail::strobe_timing& timing) {
  return after(strobes_.take_cycle(timing, now_) - now_);
}

void word_master::write_parallel(bool rs, std::uint16_t word) {
  const int lines = std::min(data_lines(spec_.kind), spec_.word_bits);
  for (int low = spec_.word_bits - lines; low >= 0; low -= lines) {
    target_.write_cycle(after_cycle(spec_.parallel.write), rs, word >> low & ((1U << lines) - 1));
  }
}

std::uint16_t word_master::read_parallel(bool rs) {
  const int lines = std::min(data_lines(spec_.kind), spec_.word_bits);
  unsigned word = 0;
  for (int got = 0; got < spec_.word_bits; got += lines) {
    const unsigned part = target_.read_cycle(after_cycle(spec_.parallel.read), rs);
    word = word << lines | (part & ((1U << lines) - 1));
  }
  return static_cast<std::uint16_t>(word);
}

void word_master::open_frame() {
  pace();
  target_.select(after({}), true);
  wait(spec_.serial.select_setup.time);
}

void word_master::close_frame() { target_.select(after(spec_.serial.select_hold.time), false); }

void word_master::send_start_byte(bool rs, bool reading) {
  open_frame();
  if (spec_.format == detail::serial_format::addressed) {
    send_byte(0x70 | (spec_.id != 0 ? 4 : 0) | (rs ? 2 : 0) | (reading ? 1 : 0));
  } else {
    send_byte(0xF8 | (reading ? 4 : 0) | (rs ? 2 : 0));
  }
}

void word_master::send_byte(std::uint8_t byte) {
  for (int bit = 7; bit >= 0; --bit) {
    target_.shift(after(spec_.serial.write.shortest_cycle()), (byte >> bit & 1) != 0);
  }
}

// The input stays low, which starts no new frame. A bit that the chip does not drive reads as 1.
std::uint8_t word_master::receive_byte() {
  unsigned byte = 0;
  for (int bit = 0; bit < 8; ++bit) {
    const bool level =
        target_.shift(after(spec_.serial.read.shortest_cycle()), false).value_or(true);
    byte = byte << 1 | (level ? 1 : 0);
  }
  return static_cast<std::uint8_t>(byte);
}

void word_master::write_serial(std::uint16_t word) {
  for (int low = spec_.word_bits - 8; low >= 0; low -= 8) {
    const auto byte = static_cast<std::uint8_t>(word >> low);
    if (spec_.format == detail::serial_format::addressed) {
      send_byte(byte);
    } else {
      send_byte(reversed(byte & 0x0F));
      send_byte(reversed(byte >> 4));
    }
  }
}

std::uint16_t word_master::read_serial() {
  unsigned word = 0;
  for (int got = 0; got < spec_.word_bits; got += 8) {
    const std::uint8_t byte = receive_byte();
    word = word << 8 | (spec_.format == detail::serial_format::addressed ? byte : reversed(byte));
  }
  return static_cast<std::uint16_t>(word);
}

}  // namespace lcdvp
