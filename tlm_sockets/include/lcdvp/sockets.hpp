#pragma once

#include <memory>
#include <systemc>
#include <tlm>

#include <lcdvp/bus.hpp>

namespace lcdvp {

picoseconds to_picoseconds(const sc_core::sc_time& time);
/// Rounds up to the kernel's resolution, so that a wait is never too short.
sc_core::sc_time to_sc_time(picoseconds time);

namespace detail {
template <class Extension>
class copyable_extension : public tlm::tlm_extension<Extension> {
 public:
  tlm::tlm_extension_base* clone() const override {
    return new Extension{static_cast<const Extension&>(*this)};
  }
  void copy_from(const tlm::tlm_extension_base& other) override {
    static_cast<Extension&>(*this) = static_cast<const Extension&>(other);
  }
};
}  // namespace detail

/// An ignorable extension that sets the cycle or bit time of one transaction. Zero is untimed.
struct timing_extension : detail::copyable_extension<timing_extension> {
  picoseconds period{};
};

/// An ignorable extension that lets one serial frame span transactions.
struct frame_extension : detail::copyable_extension<frame_extension> {
  /// Chip select stays low after this transaction.
  bool keep_selected = false;
  /// How many bits of the last byte are shifted, from bit 7. With 0 there is no clock, and a read
  /// gives the chip's next output in bit 7.
  int last_byte_bits = 8;
  /// Set by the target if the chip drove the last bit. Undriven bits read as 1.
  bool output_driven = false;
};

namespace detail {

class socket_target;
enum class socket_kind { parallel, serial, addressed };
enum class frame_call { select, start, end };

class socket_server : public tlm::tlm_fw_transport_if<> {
 public:
  virtual void set_rs_bit(unsigned /*bit*/) {}
  virtual void split_beats(bool /*on*/) {}
  virtual void set_period(picoseconds period) = 0;
  virtual void control_frame(frame_call /*call*/, const sc_core::sc_time& /*delay*/) {}
  /// Returns the interface for one more initiator.
  virtual tlm::tlm_fw_transport_if<>& connect() = 0;
  virtual void announce_initiator() = 0;
};

using initiator_port = sc_core::sc_port_b<tlm::tlm_bw_transport_if<>>;
std::unique_ptr<socket_server> serve(socket_kind kind, socket_target& target,
                                     initiator_port& initiators);

template <unsigned BusWidth>
class optional_socket : public tlm::tlm_target_socket<BusWidth, tlm::tlm_base_protocol_types, 0,
                                                      sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  using optional_socket::tlm_target_socket::get_base_interface;
  tlm::tlm_fw_transport_if<>& get_base_interface() override { return server_->connect(); }

 protected:
  optional_socket(const char* socket_name, socket_target& target, socket_kind which)
      : optional_socket::tlm_target_socket{socket_name},
        server_{serve(which, target, this->get_base_port())} {
    this->get_base_export().bind(*server_);
  }
  void end_of_elaboration() override {
    if (this->size() != 0) server_->announce_initiator();
  }

  std::unique_ptr<socket_server> server_;
};

}  // namespace detail

/// Makes one bus cycle for each beat of 1, 2, 4 or 8 bytes.
template <unsigned BusWidth = 32>
class parallel_socket : public detail::optional_socket<BusWidth> {
 public:
  parallel_socket(const char* socket_name, detail::socket_target& target)
      : parallel_socket::optional_socket{socket_name, target, detail::socket_kind::parallel} {}

  /// Sets the address bit that is wired to RS, which is 2 by default.
  void set_rs_bit(unsigned bit) { this->server_->set_rs_bit(bit); }
  /// Sets the time of a cycle, which is then held against the AC table. The default is the
  /// datasheet's shortest, and zero is untimed.
  void set_cycle_time(picoseconds time) { this->server_->set_period(time); }
  /// Makes a cycle of each bus word in a beat, at rising addresses, as a memory controller does.
  void split_beats(bool on = true) { this->server_->split_beats(on); }
};

/// One transaction is one frame. Each byte's bit 7 is first on the wire. A read sends its buffer
/// too, and gets back what the chip sent meanwhile.
template <unsigned BusWidth = 32>
class serial_socket : public detail::optional_socket<BusWidth> {
 public:
  serial_socket(const char* socket_name, detail::socket_target& target,
                detail::socket_kind which = detail::socket_kind::serial)
      : serial_socket::optional_socket{socket_name, target, which} {}

  /// Sets the time of a bit, which is then held against the AC table. The default is 10 us, and
  /// zero is untimed.
  void set_bit_time(picoseconds time) { this->server_->set_period(time); }

  /// Pulls chip select low, `delay` after the kernel's time. The transactions that follow are one
  /// frame until `deselect`.
  void select(const sc_core::sc_time& delay = sc_core::SC_ZERO_TIME) {
    this->server_->control_frame(detail::frame_call::select, delay);
  }
  void deselect(const sc_core::sc_time& delay = sc_core::SC_ZERO_TIME) {
    this->server_->control_frame(detail::frame_call::end, delay);
  }
};

/// The serial bus as an I2C master sees it. The address is the start byte's first seven bits
/// (01110, ID, RS), and the command its last. Any other address gets an address error.
template <unsigned BusWidth = 32>
class addressed_socket : public serial_socket<BusWidth> {
 public:
  addressed_socket(const char* socket_name, detail::socket_target& target)
      : serial_socket<BusWidth>{socket_name, target, detail::socket_kind::addressed} {}

  /// Makes a START or a repeated START, `delay` after the kernel's time. Until `stop`, the
  /// transactions that follow are one frame for as long as their address and command stay the same.
  void start(const sc_core::sc_time& delay = sc_core::SC_ZERO_TIME) {
    this->server_->control_frame(detail::frame_call::start, delay);
  }
  /// Makes a STOP, which ends the frame.
  void stop(const sc_core::sc_time& delay = sc_core::SC_ZERO_TIME) { this->deselect(delay); }

 private:
  using serial_socket<BusWidth>::deselect;
  using serial_socket<BusWidth>::select;
};

}  // namespace lcdvp
