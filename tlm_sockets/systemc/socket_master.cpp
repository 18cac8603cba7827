#include <lcdvp/socket_master.hpp>

#include <algorithm>
#include <array>

#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::detail {

class master_transport::sender {
 public:
  sender(port& parallel_port, port& serial_port)
      : parallel_port_{parallel_port}, serial_port_{serial_port} {
    payload_.set_extension(&untimed_);
    payload_.set_extension(&frame_);
  }
  // A payload frees the extensions that it still holds, and these are members.
  ~sender() {
    payload_.clear_extension(&untimed_);
    payload_.clear_extension(&frame_);
  }

  std::uint16_t cycle(picoseconds now, tlm::tlm_command command, bool rs, std::uint16_t data) {
    std::array<std::uint8_t, 2> bytes{static_cast<std::uint8_t>(data),
                                      static_cast<std::uint8_t>(data >> 8)};
    send(parallel_port_, now, command, (window << 1 | (rs ? 1 : 0)) << rs_bit, bytes.data(), 2);
    return bytes[0] | bytes[1] << 8;
  }

  std::optional<bool> exchange(picoseconds now, int bits, bool input, bool keep_selected) {
    frame_.last_byte_bits = bits;
    frame_.keep_selected = keep_selected;
    std::uint8_t byte = input ? 0x80 : 0;
    send(serial_port_, now, tlm::TLM_READ_COMMAND, 0, &byte, 1);
    if (!frame_.output_driven) return std::nullopt;
    return (byte & 0x80) != 0;
  }

  unsigned rs_bit = 2;
  std::uint64_t window = 0;

 private:
  void send(port& to, picoseconds now, tlm::tlm_command command, std::uint64_t address,
            std::uint8_t* data, unsigned length) {
    payload_.set_command(command);
    payload_.set_address(address);
    payload_.set_data_ptr(data);
    payload_.set_data_length(length);
    payload_.set_streaming_width(length);
    payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    sc_core::sc_time delay = clock_.delay_until(now);
    to->b_transport(payload_, delay);
    if (payload_.is_response_error()) report_refusal(to);
  }

  [[gnu::cold]] void report_refusal(const port& to) const {
    const std::string message = std::string{to.name()} + ": " + payload_.get_response_string();
    SC_REPORT_ERROR("/lcdvp/socket-master", message.c_str());
  }

  port& parallel_port_;
  port& serial_port_;
  time_converter clock_;
  timing_extension untimed_;
  frame_extension frame_;
  tlm::tlm_generic_payload payload_;
};

master_transport::master_transport(port& parallel_port, port& serial_port)
    : sender_{std::make_unique<sender>(parallel_port, serial_port)} {}

master_transport::~master_transport() = default;

void master_transport::set_rs_bit(unsigned bit) { sender_->rs_bit = bit % 64; }

void master_transport::select_chips(unsigned mask) {
  sender_->window = std::max(mask & 3U, 1U) - 1;
}

void master_transport::write_cycle(picoseconds now, bool rs, std::uint16_t data) {
  sender_->cycle(now, tlm::TLM_WRITE_COMMAND, rs, data);
}

std::uint16_t master_transport::read_cycle(picoseconds now, bool rs) {
  return sender_->cycle(now, tlm::TLM_READ_COMMAND, rs, 0);
}

void master_transport::select(picoseconds now, bool selected) {
  sender_->exchange(now, 0, false, selected);
}

std::optional<bool> master_transport::serial_output(picoseconds now) {
  return sender_->exchange(now, 0, false, true);
}

std::optional<bool> master_transport::shift(picoseconds now, bool input) {
  return sender_->exchange(now, 1, input, true);
}

}  // namespace lcdvp::detail
