#pragma once

#include "tlm_sockets/socket_target.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::detail {

/// The part of the base protocol that is the same on every bus.
class transport : public socket_server {
 public:
  explicit transport(socket_target& target) : target_{target} {}

  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

 protected:
  virtual bool reaches_chip(std::uint64_t address) const = 0;
  /// Serves a debug read below `ram_base`, and says whether it could.
  virtual bool peek_registers(tlm::tlm_generic_payload& payload) = 0;

  template <class Extension>
  Extension* extension_of(tlm::tlm_generic_payload& payload) {
    // A global payload may be older than the extension types, and have no room for them.
    if (&payload != resized_) make_room(payload);
    return payload.get_extension<Extension>();
  }

  socket_target& target_;
  time_converter clock_;

 private:
  [[gnu::cold]] void make_room(tlm::tlm_generic_payload& payload);
  unsigned debug_ram(tlm::tlm_generic_payload& payload);

  const tlm::tlm_generic_payload* resized_ = nullptr;
};

class parallel_transport : public transport {
 public:
  using transport::transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;

  void set_rs_bit(unsigned bit) override { rs_bit_ = bit % 64; }
  void set_period(picoseconds period) override { cycle_time_ = period; }
  void announce_initiator() override { target_.socket_bound(/*serial=*/false); }

 private:
  struct bus_cycle;

  bool reaches_chip(std::uint64_t address) const final;
  bool peek_registers(tlm::tlm_generic_payload& payload) final;

  picoseconds period_of(tlm::tlm_generic_payload& payload);
  unsigned register_spacing() const;
  bool splits_a_cycle(const tlm::tlm_generic_payload& payload, unsigned beat) const;
  bus_cycle cycle_of(tlm::tlm_generic_payload& payload, unsigned offset, unsigned beat) const;
  void make_cycle(tlm::tlm_generic_payload& payload, const bus_cycle& cycle, picoseconds start);
  bus_cycle make_leading_cycles(tlm::tlm_generic_payload& payload, picoseconds start,
                                picoseconds period);

  unsigned rs_bit_ = 2;
  std::optional<picoseconds> cycle_time_;
};

class serial_transport : public transport {
 public:
  using transport::transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  void control_frame(frame_call call, const sc_core::sc_time& delay) override;
  void set_period(picoseconds period) override { bit_time_ = period; }
  void announce_initiator() override { target_.socket_bound(/*serial=*/true); }

 protected:
  bool reaches_chip(std::uint64_t address) const override;
  bool peek_registers(tlm::tlm_generic_payload& payload) final;

  /// Sets the response, and says whether the transaction is to be carried out.
  bool accept(tlm::tlm_generic_payload& payload) const;
  picoseconds period_of(tlm::tlm_generic_payload& payload);
  void open_frame(picoseconds now);
  void close_frame(picoseconds now);
  /// Shifts the payload's bytes from `now` on, and ends the frame unless it is to stay open.
  /// Returns the time of the last bit.
  picoseconds exchange(tlm::tlm_generic_payload& payload, picoseconds now, picoseconds period);

 private:
  picoseconds bit_time_ = 10us;
};

class addressed_transport : public serial_transport {
 public:
  using serial_transport::serial_transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;

 private:
  bool reaches_chip(std::uint64_t address) const final;
};

/// Makes the transactions of `inner` wait for their turn, and answers on the backward path.
std::unique_ptr<socket_server> queued(std::unique_ptr<socket_server> inner, turn_queue& turns,
                                      initiator_port& initiators);

}  // namespace lcdvp::detail
