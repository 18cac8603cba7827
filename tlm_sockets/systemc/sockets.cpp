#include <utility>

#include "tlm_sockets/bus_rules.hpp"
#include "tlm_sockets/systemc/byte_lanes.hpp"
#include "tlm_sockets/systemc/transports.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

std::unique_ptr<socket_server> serve(socket_kind kind, socket_target& target,
                                     initiator_port& initiators) {
  auto server = kind == socket_kind::parallel
                    ? make_parallel_transport(target)
                    : make_serial_transport(target, kind == socket_kind::addressed);
  if (target.turns() == nullptr) return server;
  return queued(std::move(server), *target.turns(), initiators);
}

class transport::further_binding final : public tlm::tlm_fw_transport_if<> {
 public:
  explicit further_binding(transport& server) : server_{server} {}

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override {
    const calling scope{*this};
    server_.b_transport(payload, delay);
  }
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override {
    const calling scope{*this};
    return server_.nb_transport_fw(payload, phase, delay);
  }
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override {
    return server_.get_direct_mem_ptr(payload, dmi);
  }
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override {
    return server_.transport_dbg(payload);
  }

 private:
  class calling {
   public:
    explicit calling(further_binding& through) : server_{through.server_} {
      server_.binding_ = &through;
    }
    ~calling() { server_.binding_ = &server_; }
    calling(const calling&) = delete;
    calling& operator=(const calling&) = delete;

   private:
    transport& server_;
  };

  transport& server_;
};

tlm::tlm_fw_transport_if<>& transport::connect() {
  // No initiator can be bound once elaboration is over.
  if (sc_core::sc_get_status() > sc_core::SC_BEFORE_END_OF_ELABORATION) return *this;
  if (!std::exchange(is_bound_, true)) return *this;
  return *further_bindings_.emplace_back(std::make_unique<further_binding>(*this));
}

void transport::note_burst(picoseconds start, picoseconds end) {
  target_.bursts.add({start, end, caller()});
}

// An initiator that drops the annotated delay is always inside its own bursts.
void transport::judge_overlap(const tlm::tlm_generic_payload& payload, picoseconds start) {
  const burst* const other = target_.bursts.of_another(caller(), start);
  const std::optional<reporter> log = target_.findings();
  if (!log || other == nullptr) return;
  log->report(rules::overlapping_access, {}, start, [&] {
    return finding{
        concat("a ", payload.is_write() ? "write" : "read", " arrived ", start - other->start,
               " into another initiator's burst of ", other->end - other->start),
        "the chip has one index and one address counter, so a word between those of a burst "
        "redirects the rest; the model takes it after the burst"};
  });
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

// By IEEE 1666 14.8, a minimal payload has only a command, an address and data.
unsigned transport::transport_dbg(tlm::tlm_generic_payload& payload) {
  if (payload.get_gp_option() == tlm::TLM_MIN_PAYLOAD) {
    tlm::tlm_generic_payload minimal;
    minimal.set_command(payload.get_command());
    minimal.set_address(payload.get_address());
    minimal.set_data_ptr(payload.get_data_ptr());
    minimal.set_data_length(payload.get_data_length());
    return debug(minimal);
  }
  const unsigned done = debug(payload);
  const bool is_whole =
      done == payload.get_data_length() || payload.get_command() == tlm::TLM_IGNORE_COMMAND;
  payload.set_gp_option(tlm::TLM_FULL_PAYLOAD_ACCEPTED);
  payload.set_dmi_allowed(false);
  payload.set_response_status(is_whole ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
  return done;
}

unsigned transport::debug(tlm::tlm_generic_payload& payload) {
  if (payload.get_data_ptr() == nullptr || payload.get_data_length() == 0) return 0;
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) return 0;
  if (payload.get_address() >= socket_target::ram_base) return debug_ram(payload);
  // A write to a register is dropped. It counts as done, because debuggers assert on that.
  const bool done =
      reaches_chip(payload.get_address()) && (payload.is_write() || peek_registers(payload));
  return done ? payload.get_data_length() : 0;
}

unsigned transport::debug_ram(tlm::tlm_generic_payload& payload) {
  const picoseconds now = kernel_time();
  unsigned done = 0;
  for (; done < payload.get_data_length(); ++done) {
    const std::uint64_t address = payload.get_address() + done % beat_of(payload);
    if (payload.is_write() && is_enabled(payload, done)) {
      if (!target_.poke_ram(now, address, payload.get_data_ptr()[done])) break;
    } else if (const auto byte = target_.peek_ram(address)) {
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
