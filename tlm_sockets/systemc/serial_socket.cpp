#include <algorithm>

#include "tlm_sockets/systemc/byte_lanes.hpp"
#include "tlm_sockets/systemc/transports.hpp"

namespace lcdvp::detail {
namespace {

using payload_type = tlm::tlm_generic_payload;

constexpr unsigned undriven_byte = 0xFF;

/// If `addressed`, a frame's start byte is made of the transaction's address and command.
class serial_transport final : public transport {
 public:
  serial_transport(socket_target& target, bool addressed)
      : transport{target}, addressed_{addressed} {}

 private:
  void set_period(picoseconds period) override { bit_time_ = pace::stated(period); }
  void announce_initiator() override { target_.socket_bound(/*serial=*/true); }

  bool reaches_chip(std::uint64_t address) const override {
    return addressed_ ? target_.answers_to(address) : target_.bus().kind == bus_kind::serial;
  }

  // The chip sends nothing without a clock, so a debugger sees an undriven line.
  bool peek_registers(payload_type& payload) override {
    for (unsigned byte = 0; byte < payload.get_data_length(); ++byte) {
      store(payload, byte, 1, undriven_byte);
    }
    return true;
  }

  /// Sets the response, and says whether the transaction is to be carried out.
  bool accept(payload_type& payload) const {
    const bool ignored = payload.get_command() == tlm::TLM_IGNORE_COMMAND;
    const bool lacks_data = payload.get_data_ptr() == nullptr && payload.get_data_length() != 0;
    payload.set_dmi_allowed(false);
    payload.set_response_status(!reaches_chip(payload.get_address())
                                    ? tlm::TLM_ADDRESS_ERROR_RESPONSE
                                : lacks_data && !ignored ? tlm::TLM_BURST_ERROR_RESPONSE
                                                         : tlm::TLM_OK_RESPONSE);
    return payload.is_response_ok() && !ignored;
  }

  pace pace_of(payload_type& payload) {
    const auto* const timing = extension_of<timing_extension>(payload);
    return timing != nullptr ? pace::stated(timing->period) : bit_time_;
  }

  void open_frame(picoseconds now) {
    if (target_.open_frame.selected) return;
    target_.open_frame.selected = true;
    target_.select(now, true);
  }

  void close_frame(picoseconds now) {
    if (!target_.open_frame.selected) return;
    target_.open_frame.selected = false;
    target_.open_frame.start_byte = 0;
    target_.select(now, false);
  }

  void control_frame(frame_call call, const sc_core::sc_time& delay) override {
    if (target_.bus().kind != bus_kind::serial) return;
    const picoseconds now = clock_.time_after(delay);
    target_.open_frame.held = call != frame_call::end;
    call == frame_call::select ? open_frame(now) : close_frame(now);
  }

  void b_transport(payload_type& payload, sc_core::sc_time& delay) override {
    if (addressed_) return transport_addressed(payload, delay);
    if (!accept(payload)) return;
    const picoseconds start = clock_.time_after(delay);
    const auto* const frame = extension_of<frame_extension>(payload);
    const bool keeps_frame = frame != nullptr && frame->keep_selected;
    check_overlap(payload, start);
    if (payload.get_data_length() != 0 || keeps_frame) open_frame(start);
    end_transaction(start, exchange(payload, start, pace_of(payload)), delay);
  }

  void end_transaction(picoseconds start, picoseconds end, sc_core::sc_time& delay) {
    if (end != start) note_burst(start, end);
    delay += clock_.as_delay(end - start);
  }

  void transport_addressed(payload_type& payload, sc_core::sc_time& delay) {
    const picoseconds start = clock_.time_after(delay);
    frame_state& frame = target_.open_frame;
    if (!accept(payload)) {
      // The START for another address ends this chip's frame.
      const bool for_another = payload.get_response_status() == tlm::TLM_ADDRESS_ERROR_RESPONSE &&
                               payload.get_command() != tlm::TLM_IGNORE_COMMAND;
      if (for_another && frame.start_byte != 0) close_frame(start);
      return;
    }
    check_overlap(payload, start);
    const pace bit_time = pace_of(payload);
    picoseconds now = start;
    const auto start_byte =
        static_cast<std::uint8_t>(payload.get_address() << 1 | (payload.is_read() ? 1 : 0));
    if (payload.get_data_length() != 0 && (!frame.selected || start_byte != frame.start_byte)) {
      close_frame(now);
      open_frame(now);
      frame.start_byte = start_byte;
      for (int bit = 7; bit >= 0; --bit)
        target_.shift(now += bit_time.period, (start_byte >> bit & 1) != 0);
      if (bit_time.is_stated) target_.check_period(now, bit_time.period, /*chip_sends=*/false);
    }
    end_transaction(start, exchange(payload, now, bit_time), delay);
  }

  /// Ends the frame too, unless it is to stay open. Returns the time of the last bit.
  picoseconds exchange(payload_type& payload, picoseconds now, pace bit_time) {
    auto* const frame = extension_of<frame_extension>(payload);
    std::optional<bool> output;
    const unsigned length = payload.get_data_length();
    for (unsigned index = 0; index < length; ++index) {
      if (!is_enabled(payload, index)) continue;
      const bool cut = frame != nullptr && index + 1 == length;
      const int bits = cut ? std::clamp(frame->last_byte_bits, 0, 8) : 8;
      unsigned char& byte = payload.get_data_ptr()[index];
      unsigned received = undriven_byte;
      for (int bit = 7; bit >= 8 - std::max(bits, 1); --bit) {
        output = bits == 0 ? target_.serial_output(now)
                           : target_.shift(now += bit_time.period, (byte >> bit & 1) != 0);
        if (!output.value_or(true)) received &= ~(1U << bit);
      }
      if (bit_time.is_stated && bits != 0)
        target_.check_period(now, bit_time.period, output.has_value());
      if (payload.is_read()) byte = static_cast<unsigned char>(received);
    }

    const bool stays_open =
        (frame != nullptr && frame->keep_selected) || (target_.open_frame.held && length != 0);
    if (!stays_open) close_frame(now);
    if (frame != nullptr) frame->output_driven = output.has_value();
    return now;
  }

  bool addressed_;
  pace bit_time_{10us, /*is_stated=*/false};
};

}  // namespace

std::unique_ptr<socket_server> make_serial_transport(socket_target& target, bool addressed) {
  return std::make_unique<serial_transport>(target, addressed);
}

}  // namespace lcdvp::detail
