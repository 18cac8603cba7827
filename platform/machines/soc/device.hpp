// A block of 32-bit registers on the reference SoC's bus.
#pragma once

#include <tlm_utils/passthrough_target_socket.h>

#include "platform/session/host.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::platform::soc {

struct shared_state {
  host_context& context;
  picoseconds limit = never;
  bool reached_chip = false;
  time_keeper& time = context.time();

  /// Brings the time to an access, and returns whether the run lasts that long.
  bool reach(picoseconds now) {
    if (now > limit) return false;
    time.reach(now);
    return true;
  }
};

class device : public sc_core::sc_module {
 public:
  tlm_utils::passthrough_target_socket<device> socket{"socket"};

 protected:
  device(const sc_core::sc_module_name& module_name, shared_state& shared)
      : sc_module{module_name}, shared_{shared} {
    socket.register_b_transport(this, &device::transport);
  }

  /// `read` and `write` move `now` on by the time that they take. An empty result from `read`, or
  /// false from `write`, means a bus error.
  virtual std::optional<std::uint32_t> read(std::uint32_t offset, picoseconds& now) = 0;
  virtual bool write(std::uint32_t offset, std::uint32_t value, picoseconds& now) = 0;

  shared_state& shared_;

 private:
  // The CPU's data pointer is always that of a whole word, zero-extended.
  void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    auto& word = *reinterpret_cast<std::uint32_t*>(payload.get_data_ptr());
    const auto offset = static_cast<std::uint32_t>(payload.get_address());
    picoseconds now = detail::time_after(delay);
    bool answered = false;
    if (payload.is_write()) {
      answered = write(offset, word, now);
    } else if (const auto value = read(offset, now)) {
      answered = true;
      word = *value;
    }
    payload.set_response_status(answered ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
    delay = detail::delay_until(now);
  }
};

}  // namespace lcdvp::platform::soc
