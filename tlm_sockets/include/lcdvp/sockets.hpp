// TLM-2.0 base-protocol target sockets for an LCD controller's buses.
#pragma once

#include <optional>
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

/// Ignorable. Replaces the socket's cycle or bit time for one transaction; zero adds no delay.
struct timing_extension : detail::copyable_extension<timing_extension> {
  timing_extension();

  picoseconds period{};
};

/// Ignorable. Lets one serial frame span transactions.
struct frame_extension : detail::copyable_extension<frame_extension> {
  /// Chip select stays low after this transaction.
  bool keep_selected = false;
  /// How many bits of the last byte are shifted, from bit 7. With 0 there is no clock, and a read
  /// gives the chip's next output in bit 7.
  int last_byte_bits = 8;
  /// Set by the target: whether the chip drove the last bit. Undriven bits read as 1.
  bool output_driven = false;
};

namespace detail {

/// The part of the base protocol that is the same on every bus.
class transport : public tlm::tlm_fw_transport_if<> {
 public:
  /// `transport_dbg` finds the chip's RAM from this address up.
  static constexpr std::uint64_t debug_ram_base = 0x1000;

  explicit transport(socket_target& target) : target_{target} {}

  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

  socket_target& target() { return target_; }

 protected:
  socket_target& target_;
};

class parallel_transport : public transport {
 public:
  using transport::transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

  unsigned rs_bit = 2;
  std::optional<picoseconds> cycle_time;

  static constexpr bool is_serial = false;

 private:
  picoseconds usual_period(const tlm::tlm_generic_payload& payload) const;
  void write_beat(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay, picoseconds period);
  void write_timed_beat(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  void transfer_beats(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
};

class serial_transport : public transport {
 public:
  using transport::transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;

  picoseconds bit_time = std::chrono::microseconds{10};

  static constexpr bool is_serial = true;

 protected:
  /// Shifts the payload's bytes from `now` on, and ends the frame unless an extension keeps it.
  picoseconds exchange(tlm::tlm_generic_payload& payload, picoseconds now, picoseconds period);

  bool selected_ = false;
};

class addressed_transport : public serial_transport {
 public:
  using serial_transport::serial_transport;

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;

 private:
  unsigned open_start_byte_ = 0;  ///< of the frame that an extension has kept open
};

template <unsigned BusWidth, class Transport>
class optional_socket : public tlm::tlm_target_socket<BusWidth, tlm::tlm_base_protocol_types, 0,
                                                      sc_core::SC_ZERO_OR_MORE_BOUND> {
 public:
  optional_socket(const char* socket_name, socket_target& target)
      : optional_socket::tlm_target_socket{socket_name}, transport_{target} {
    this->get_base_export().bind(transport_);
  }

 protected:
  void end_of_elaboration() override {
    if (this->size() != 0) transport_.target().socket_bound(Transport::is_serial);
  }

  Transport transport_;
};

}  // namespace detail

/// One bus cycle for each beat of 1, 2, 4 or 8 bytes.
template <unsigned BusWidth = 32, class Transport = detail::parallel_transport>
class parallel_socket : public detail::optional_socket<BusWidth, Transport> {
 public:
  using parallel_socket::optional_socket::optional_socket;

  /// The address bit that is wired to RS; 2 unless set.
  void set_rs_bit(unsigned bit) { this->transport_.rs_bit = bit % 64; }
  /// What a cycle adds to the delay; the datasheet's fastest unless set. Zero adds nothing.
  void set_cycle_time(picoseconds time) { this->transport_.cycle_time = time; }
};

/// One transaction is one frame. Each byte's bit 7 is first on the wire. A read sends its buffer
/// too, and gets back what the chip sent meanwhile.
template <unsigned BusWidth = 32, class Transport = detail::serial_transport>
class serial_socket : public detail::optional_socket<BusWidth, Transport> {
 public:
  using serial_socket::optional_socket::optional_socket;

  /// What a bit adds to the delay; 10 us unless set. Zero adds nothing.
  void set_bit_time(picoseconds time) { this->transport_.bit_time = time; }
};

/// The serial bus as an I2C master sees it. The address is the start byte's first seven bits
/// (01110, ID, RS), and the command its last. Any other address gets an address error.
template <unsigned BusWidth = 32>
using addressed_socket = serial_socket<BusWidth, detail::addressed_transport>;

}  // namespace lcdvp
