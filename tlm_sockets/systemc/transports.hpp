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

std::unique_ptr<socket_server> make_parallel_transport(socket_target& target);
std::unique_ptr<socket_server> make_serial_transport(socket_target& target, bool addressed);

/// Makes the transactions of `inner` wait for their turn, and answers on the backward path.
std::unique_ptr<socket_server> queued(std::unique_ptr<socket_server> inner, turn_queue& turns,
                                      initiator_port& initiators);

}  // namespace lcdvp::detail
