#pragma once

#include <lcdvp/sockets.hpp>

namespace lcdvp {
namespace detail {

class master_transport : public bus_target, public tlm::tlm_bw_transport_if<> {
 public:
  using port = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;

  master_transport(port& parallel_port, port& serial_port);
  ~master_transport() override;

  /// The RS bit must match the target socket's. It is 2 by default.
  void set_rs_bit(unsigned bit);

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override;
  std::uint16_t read_cycle(picoseconds now, bool rs) override;
  void select(picoseconds now, bool selected) override;
  std::optional<bool> serial_output(picoseconds now) override;
  std::optional<bool> shift(picoseconds now, bool input) override;
  /// The two address bits above RS carry the choice: 0 is the first chip, 1 the second, 2 both.
  void select_chips(unsigned mask) override;

  tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload&, tlm::tlm_phase&,
                                     sc_core::sc_time&) override {
    return tlm::TLM_COMPLETED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64, sc_dt::uint64) override {}

 private:
  class sender;
  std::unique_ptr<sender> sender_;
};

template <unsigned BusWidth>
struct master_sockets {
  using socket = tlm::tlm_initiator_socket<BusWidth, tlm::tlm_base_protocol_types, 1,
                                           sc_core::SC_ZERO_OR_MORE_BOUND>;
  socket parallel{"parallel"};
  socket serial{"serial"};
};

}  // namespace detail

/// Make this a member of the module that masters a bus. Each cycle takes effect at exactly its
/// `now`, which may be ahead of the kernel: the caller keeps the time, and the sockets add none.
template <unsigned BusWidth = 32>
class socket_master : public detail::master_sockets<BusWidth>, public detail::master_transport {
 public:
  socket_master() : master_transport{this->parallel, this->serial} {
    this->parallel.bind(*this);
    this->serial.bind(*this);
  }
};

}  // namespace lcdvp
