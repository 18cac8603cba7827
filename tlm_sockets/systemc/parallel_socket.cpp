#include <algorithm>

#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/systemc/byte_lanes.hpp"
#include "tlm_sockets/systemc/transports.hpp"

namespace lcdvp::detail {
namespace {

using payload_type = tlm::tlm_generic_payload;

constexpr bool rs_of(std::uint64_t lines) { return (lines & 1) != 0; }

/// A cycle moves `count` bytes of the payload's data. A beat that is disabled has a count of 0.
struct bus_cycle {
  std::uint64_t address;
  unsigned offset;
  unsigned count;
};

class parallel_transport final : public transport {
 public:
  using transport::transport;

 private:
  void set_rs_bit(unsigned bit) override { rs_bit_ = bit % 64; }
  void split_beats(bool on) override { splits_ = on; }
  void set_period(picoseconds period) override { cycle_time_ = pace::stated(period); }
  void announce_initiator() override { target_.socket_bound(/*serial=*/false); }

  bool reaches_chip(std::uint64_t /*address*/) const override {
    return target_.bus().kind != bus_kind::serial;
  }

  pace pace_of(payload_type& payload) {
    if (const auto* const timing = extension_of<timing_extension>(payload))
      return pace::stated(timing->period);
    if (cycle_time_) return *cycle_time_;
    const parallel_timing& limits = target_.bus().parallel;
    return {(payload.is_write() ? limits.write : limits.read).shortest_cycle(), false};
  }

  unsigned bus_bytes() const { return data_lines(target_.bus().kind) > 8 ? 2 : 1; }

  /// Returns how many bytes of the payload belong to each cycle.
  unsigned step_of(const payload_type& payload) const {
    const unsigned width = beat_of(payload);
    return splits_ && width % bus_bytes() == 0 ? std::min(width, bus_bytes()) : width;
  }

  /// Returns how many bytes lie between two registers in one beat.
  unsigned register_spacing() const { return 1U << std::clamp(rs_bit_, bus_bytes() - 1, 3U); }

  /// The chip has no byte strobes, so both lanes of a 16-bit bus must move, or neither.
  bool enables_half_a_cycle(const payload_type& payload, unsigned step) const {
    if (bus_bytes() == 1 || step == 1) return false;
    const unsigned spacing = std::min(step, register_spacing());
    for (unsigned offset = 0; offset + 1 < payload.get_data_length(); offset += spacing) {
      if (is_enabled(payload, offset) != is_enabled(payload, offset + 1)) return true;
    }
    return false;
  }

  /// Finds the cycle of the bytes at `offset`, for both normal and debug accesses. A wide bus
  /// reaches a register in its upper lanes by byte enables, so the cycle goes to the first register
  /// whose low byte is enabled. A read gets 0 in the lanes before it.
  bus_cycle cycle_of(payload_type& payload, unsigned offset, unsigned step) const {
    unsigned lane = 0;
    while (lane < step && !is_enabled(payload, offset + lane)) lane += register_spacing();
    lane = std::min(lane, step);
    if (payload.is_read()) store(payload, offset, lane, 0);
    return {payload.get_address() + offset % beat_of(payload) + lane, offset + lane, step - lane};
  }

  void write(std::uint64_t address, const beat& given, picoseconds end) {
    const std::uint64_t lines = address >> rs_bit_;
    const std::uint16_t data = target_.cut(end, given);
    target_.window(lines >> 1).write_cycle(end, rs_of(lines), data);
  }

  void read(payload_type& payload, const bus_cycle& cycle, picoseconds end) {
    const std::uint64_t lines = cycle.address >> rs_bit_;
    store(payload, cycle.offset, cycle.count,
          target_.window(lines >> 1).read_cycle(end, rs_of(lines)));
  }

  [[gnu::noinline]] void make_cycles(payload_type& payload, sc_core::sc_time& delay,
                                     picoseconds start, pace cycle_time) {
    const unsigned step = step_of(payload);
    if (!has_whole_beats(payload, step))
      return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    if (enables_half_a_cycle(payload, step))
      return payload.set_response_status(tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    const bool has_several = step < payload.get_data_length();
    picoseconds end = start;
    for (unsigned offset = 0; offset < payload.get_data_length(); offset += step) {
      const bus_cycle cycle = cycle_of(payload, offset, step);
      // Bytes that are enabled only in lanes with no register make no cycle, and are lost.
      if (cycle.count == 0 && payload.is_write())
        target_.cut(end, {enabled_value(payload, offset, step), step, /*in_stream=*/true});
      if (cycle.count == 0) continue;
      end += cycle_time.period;
      if (payload.is_read()) {
        read(payload, cycle, end);
      } else {
        const std::uint64_t value = enabled_value(payload, cycle.offset, cycle.count);
        write(cycle.address, {value, cycle.count, has_several}, end);
      }
      // Only the chip can tell whether a read has the limits of a write.
      if (cycle_time.is_stated) target_.check_period(end, cycle_time.period, payload.is_read());
    }
    if (end - start > cycle_time.period) note_burst(start, end);
    delay += clock_.as_delay(end - start);
  }

  // A write of one beat ends with its cycle, so that the call of the chip can be a tail call.
  void b_transport(payload_type& payload, sc_core::sc_time& delay) override {
    const pace cycle_time = pace_of(payload);
    payload.set_dmi_allowed(false);
    if (seldom(!reaches_chip(payload.get_address()))) {
      return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    if (seldom(payload.get_command() == tlm::TLM_IGNORE_COMMAND)) return;
    if (seldom(payload.get_data_ptr() == nullptr)) {
      return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    }
    const picoseconds start = clock_.time_after(delay);
    check_overlap(payload, start);
    if (seldom(payload.is_read()) || seldom(splits_) || !is_one_whole_beat(payload))
      return make_cycles(payload, delay, start, cycle_time);

    const picoseconds end = start + cycle_time.period;
    delay += clock_.as_delay(cycle_time.period);
    if (cycle_time.is_stated) target_.check_period(end, cycle_time.period, /*chip_sends=*/false);
    write(payload.get_address(), {whole_value(payload), payload.get_data_length()}, end);
  }

  bool peek_registers(payload_type& payload) override {
    const unsigned step = step_of(payload);
    // A debugger may also ask for 3, 5, 6 or 7 bytes of one beat.
    const bool one_beat = step == payload.get_data_length() && step <= 8;
    if (!(one_beat || has_whole_beats(payload, step)) || enables_half_a_cycle(payload, step))
      return false;
    const picoseconds now = kernel_time();
    for (unsigned offset = 0; offset < payload.get_data_length(); offset += step) {
      const bus_cycle cycle = cycle_of(payload, offset, step);
      if (cycle.count == 0) continue;
      const std::uint64_t lines = cycle.address >> rs_bit_;
      store(payload, cycle.offset, cycle.count, target_.peek_cycle(now, lines >> 1, rs_of(lines)));
    }
    return true;
  }

  unsigned rs_bit_ = 2;
  bool splits_ = false;
  std::optional<pace> cycle_time_;
};

}  // namespace

std::unique_ptr<socket_server> make_parallel_transport(socket_target& target) {
  return std::make_unique<parallel_transport>(target);
}

}  // namespace lcdvp::detail
