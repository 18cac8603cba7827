#pragma once

#include "tlm_sockets/socket_target.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::detail {

/// The time of a cycle or bit. Only a time that the platform states is judged.
struct pace {
  picoseconds period;
  bool is_stated;

  static pace stated(picoseconds period) {
    return {std::max(period, picoseconds{}), period.count() > 0};
  }
};

/// The part of the base protocol that is the same on every bus.
class transport : public socket_server {
 public:
  explicit transport(socket_target& target) : target_{target} {}

  tlm::tlm_fw_transport_if<>& connect() override;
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

  /// Call this as each transaction starts, and `note_burst` after one of several cycles or bits.
  void check_overlap(const tlm::tlm_generic_payload& payload, picoseconds start) {
    if (seldom(start < target_.bursts.end())) judge_overlap(payload, start);
  }
  void note_burst(picoseconds start, picoseconds end);

  socket_target& target_;
  time_converter clock_;

 private:
  class further_binding;

  [[gnu::cold]] void make_room(tlm::tlm_generic_payload& payload);
  [[gnu::cold]] void judge_overlap(const tlm::tlm_generic_payload& payload, picoseconds start);
  initiator_id caller() const { return {sc_core::sc_get_current_process_b(), binding_}; }
  unsigned debug(tlm::tlm_generic_payload& payload);
  unsigned debug_ram(tlm::tlm_generic_payload& payload);

  const tlm::tlm_generic_payload* resized_ = nullptr;
  /// The first initiator calls the transport itself, and each other one through its own binding.
  const void* binding_ = this;
  bool is_bound_ = false;
  std::vector<std::unique_ptr<tlm::tlm_fw_transport_if<>>> further_bindings_;
};

std::unique_ptr<socket_server> make_parallel_transport(socket_target& target);
std::unique_ptr<socket_server> make_serial_transport(socket_target& target, bool addressed);

/// Makes the transactions of `inner` wait for their turn, and answers on the backward path.
std::unique_ptr<socket_server> queued(std::unique_ptr<socket_server> inner, turn_queue& turns,
                                      initiator_port& initiators);

}  // namespace lcdvp::detail
