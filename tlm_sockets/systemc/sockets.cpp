#include "tlm_sockets/systemc/byte_lanes.hpp"
#include "tlm_sockets/systemc/transports.hpp"

namespace lcdvp::detail {

std::unique_ptr<socket_server> serve(socket_kind kind, socket_target& target,
                                     initiator_port& initiators) {
  auto server = kind == socket_kind::parallel
                    ? make_parallel_transport(target)
                    : make_serial_transport(target, kind == socket_kind::addressed);
  if (target.turns() == nullptr) return server;
  return queued(std::move(server), *target.turns(), initiators);
}

tlm::tlm_sync_enum transport::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                              tlm::tlm_phase& phase, sc_core::sc_time& delay) {
  if (phase == tlm::BEGIN_REQ) {
    b_transport(payload, delay);
  } else if (phase != tlm::END_RESP) {
    return tlm::TLM_ACCEPTED;  // The phase is an ignorable one.
  }
  return tlm::TLM_COMPLETED;
}

bool transport::get_direct_mem_ptr(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_dmi& dmi) {
  // Together with `false`, this refuses both reads and writes at every address.
  dmi.init();
  dmi.allow_read_write();
  return false;
}

unsigned transport::transport_dbg(tlm::tlm_generic_payload& payload) {
  if (payload.get_data_ptr() == nullptr || payload.get_data_length() == 0) return 0;
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) return 0;
  if (payload.get_address() >= socket_target::ram_base) return debug_ram(payload);
  // A write to a register is dropped. It counts as done, because debuggers assert on that.
  const bool done =
      reaches_chip(payload.get_address()) && (payload.is_write() || peek_registers(payload));
  return done ? payload.get_data_length() : 0;
}

unsigned transport::debug_ram(tlm::tlm_generic_payload& payload) {
  const std::uint64_t first = payload.get_address();
  const picoseconds now = kernel_time();
  unsigned done = 0;
  for (; done < payload.get_data_length(); ++done) {
    if (payload.is_write() && is_enabled(payload, done)) {
      if (!target_.poke_ram(now, first + done, payload.get_data_ptr()[done])) break;
    } else if (const auto byte = target_.peek_ram(first + done)) {
      store(payload, done, 1, *byte);
    } else {
      break;
    }
  }
  return done;
}

void transport::make_room(tlm::tlm_generic_payload& payload) {
  payload.resize_extensions();
  resized_ = &payload;
}

}  // namespace lcdvp::detail
