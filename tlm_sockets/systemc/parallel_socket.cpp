#include <algorithm>

#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/systemc/byte_lanes.hpp"
#include "tlm_sockets/systemc/transports.hpp"

namespace lcdvp::detail {
namespace {

using payload_type = tlm::tlm_generic_payload;

constexpr bool rs_of(std::uint64_t lines) { return (lines & 1) != 0; }

std::uint16_t word_in(const unsigned char* bytes, unsigned count) {
  return count > 1 ? bytes[0] | bytes[1] << 8 : bytes[0];
}

[[gnu::noinline]] void read(bus_target& chip, picoseconds now, bool rs, payload_type& payload,
                            const unsigned char* bytes, unsigned count) {
  store(payload, bytes - payload.get_data_ptr(), count, chip.read_cycle(now, rs));
}

/// A cycle moves `count` bytes of the payload's data. A beat that is disabled has a count of 0.
struct bus_cycle {
  std::uint64_t address;
  unsigned char* bytes;
  unsigned count;
  picoseconds end;  ///< From the start of the transaction.
};

class parallel_transport final : public transport {
 public:
  using transport::transport;

 private:
  void set_rs_bit(unsigned bit) override { rs_bit_ = bit % 64; }
  void set_period(picoseconds period) override { cycle_time_ = period; }
  void announce_initiator() override { target_.socket_bound(/*serial=*/false); }

  bool reaches_chip(std::uint64_t /*address*/) const override {
    return target_.bus().kind != bus_kind::serial;
  }

  picoseconds period_of(payload_type& payload) {
    const auto* const timing = extension_of<timing_extension>(payload);
    const parallel_timing& limits = target_.bus().parallel;
    const picoseconds period = timing != nullptr    ? timing->period
                               : cycle_time_        ? *cycle_time_
                               : payload.is_write() ? limits.write.shortest_cycle()
                                                    : limits.read.shortest_cycle();
    return std::max(period, picoseconds{});
  }

  /// Returns how many bytes lie between two registers in one beat.
  unsigned register_spacing() const {
    return 1U << std::clamp(rs_bit_, data_lines(target_.bus().kind) > 8 ? 1U : 0U, 3U);
  }

  /// The chip has no byte strobes, so both lanes of a 16-bit bus must move, or neither.
  bool splits_a_cycle(const payload_type& payload, unsigned beat) const {
    if (data_lines(target_.bus().kind) <= 8 || beat == 1) return false;
    const unsigned step = std::min(beat, register_spacing());
    for (unsigned offset = 0; offset + 1 < payload.get_data_length(); offset += step) {
      if (is_enabled(payload, offset) != is_enabled(payload, offset + 1)) return true;
    }
    return false;
  }

  /// Finds the cycle of the beat at `offset`, for both normal and debug accesses. A wide bus
  /// reaches a register in its upper lanes by byte enables, so the cycle goes to the first register
  /// whose low byte is enabled. A read gets 0 in the lanes before it.
  bus_cycle cycle_of(payload_type& payload, unsigned offset, unsigned beat) const {
    unsigned lane = 0;
    while (lane < beat && !is_enabled(payload, offset + lane)) lane += register_spacing();
    lane = std::min(lane, beat);
    if (payload.is_read()) store(payload, offset, lane, 0);
    return {payload.get_address() + lane, payload.get_data_ptr() + offset + lane, beat - lane, {}};
  }

  void make_cycle(payload_type& payload, const bus_cycle& cycle, picoseconds start) {
    const std::uint64_t lines = cycle.address >> rs_bit_;
    bus_target& chip = target_.window(lines >> 1);
    if (seldom(payload.is_read())) {
      return read(chip, start + cycle.end, rs_of(lines), payload, cycle.bytes, cycle.count);
    }
    chip.write_cycle(start + cycle.end, rs_of(lines), word_in(cycle.bytes, cycle.count));
  }

  /// Makes all cycles of a payload with several beats or byte enables but the last, and returns
  /// that. If there is none, the result has a count of 0, and the response says whether that is an
  /// error.
  [[gnu::noinline]] bus_cycle make_leading_cycles(payload_type& payload, picoseconds start,
                                                  picoseconds period) {
    const unsigned beat = beat_of(payload);
    bus_cycle last{};
    if (!has_whole_beats(payload, beat)) {
      payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    } else if (splits_a_cycle(payload, beat)) {
      payload.set_response_status(tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    } else {
      for (unsigned offset = 0; offset < payload.get_data_length(); offset += beat) {
        bus_cycle next = cycle_of(payload, offset, beat);
        if (next.count == 0) continue;
        if (last.count != 0) make_cycle(payload, last, start);
        next.end = last.end + period;
        last = next;
      }
    }
    return last;
  }

  // Every transaction ends with its last cycle, so that the call of the chip can be a tail call.
  void b_transport(payload_type& payload, sc_core::sc_time& delay) override {
    const picoseconds period = period_of(payload);
    payload.set_dmi_allowed(false);
    if (seldom(!reaches_chip(payload.get_address()))) {
      return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    if (seldom(payload.get_command() == tlm::TLM_IGNORE_COMMAND)) return;
    const picoseconds start = clock_.time_after(delay);

    bus_cycle last{payload.get_address(), payload.get_data_ptr(), payload.get_data_length(),
                   period};
    if (seldom(last.bytes == nullptr)) {
      return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    }
    if (seldom(!is_one_whole_beat(payload))) {
      last = make_leading_cycles(payload, start, period);
      if (last.count == 0) return;
    }
    delay += clock_.as_delay(last.end);
    make_cycle(payload, last, start);
  }

  bool peek_registers(payload_type& payload) override {
    const unsigned beat = beat_of(payload);
    // A debugger may also ask for 3, 5, 6 or 7 bytes of one beat.
    const bool one_beat = beat == payload.get_data_length() && beat <= 8;
    if (!(one_beat || has_whole_beats(payload, beat)) || splits_a_cycle(payload, beat))
      return false;
    const picoseconds now = kernel_time();
    for (unsigned offset = 0; offset < payload.get_data_length(); offset += beat) {
      const bus_cycle cycle = cycle_of(payload, offset, beat);
      if (cycle.count == 0) continue;
      const std::uint64_t lines = cycle.address >> rs_bit_;
      store(payload, offset + beat - cycle.count, cycle.count,
            target_.peek_cycle(now, lines >> 1, rs_of(lines)));
    }
    return true;
  }

  unsigned rs_bit_ = 2;
  std::optional<picoseconds> cycle_time_;
};

}  // namespace

std::unique_ptr<socket_server> make_parallel_transport(socket_target& target) {
  return std::make_unique<parallel_transport>(target);
}

}  // namespace lcdvp::detail
