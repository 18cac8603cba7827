// Connects a chip's bus pins to TLM-2.0 sockets, in both directions, on any of its buses.
#pragma once

#include <array>
#include <memory>

#include <lcdvp/pins.hpp>
#include <lcdvp/socket_master.hpp>

namespace lcdvp {
namespace detail {

template <class Interface>
using optional_port = sc_core::sc_port<Interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;

/// Bind the ports that the bus has. Unbound, `rw`, `e2` and `cs_n` are low, and `rd_n` is high.
template <class Interface>
struct control_ports {
  using port = optional_port<Interface>;
  port rs{"rs"}, cs_n{"cs_n"};
  port e{"e"}, rw{"rw"};            ///< On a 68-system bus.
  port wr_n{"wr_n"}, rd_n{"rd_n"};  ///< On an 80-system bus.
  port scl{"scl"};                  ///< On a serial bus.
  port e2{"e2"};                    ///< The strobe of a second chip.

  std::array<std::pair<port*, std::uint32_t>, 8> control_pins() {
    return {{{&rs, pin::rs},
             {&cs_n, pin::cs},
             {&e, pin::e},
             {&rw, pin::rw},
             {&wr_n, pin::wr},
             {&rd_n, pin::rd},
             {&scl, pin::scl},
             {&e2, pin::e2}}};
  }
};

struct tristate_ports {
  using line = optional_port<sc_core::sc_signal_inout_if<sc_dt::sc_logic>>;
  /// The wired data lines, from the lowest.
  sc_core::sc_vector<line> db{"db"};
  line sda{"sda"};  ///< Some datasheets call it SID.
  line sod{"sod"};

 protected:
  pin_levels read_lines();
  /// Writes those of `pins` whose ports are bound.
  void write_lines(const pin_levels& levels, std::uint32_t pins);
};

class transactor : public sc_core::sc_module {
 public:
  std::uint64_t cycles() const { return decoder_->cycles(); }
  std::vector<timing_margin> margins() const { return decoder_->margins(); }

 protected:
  transactor(const sc_core::sc_module_name& module_name, const bus_spec& spec)
      : sc_module{module_name}, spec_{spec} {}

  void start(sc_core::sc_spawn_options& options);
  virtual void follow_pins(picoseconds now) = 0;

  const bus_spec& spec_;
  std::shared_ptr<pin_decoder> decoder_;
  sc_core::sc_event wake_;
};

class four_state_pins : public transactor,
                        public control_ports<sc_core::sc_signal_in_if<sc_dt::sc_logic>>,
                        public tristate_ports {
 protected:
  four_state_pins(const sc_core::sc_module_name& module_name, const bus_spec& spec);

 private:
  void end_of_elaboration() override;
  void follow_pins(picoseconds now) override;

  pin_levels own_;                  ///< What this module has put on the lines.
  picoseconds drive_from_ = never;  ///< When the present read starts to drive the bus.
};

class two_state_pins : public transactor, public control_ports<sc_core::sc_signal_in_if<bool>> {
 public:
  /// The directions are the chip's. Bit 0 is the lowest wired line.
  optional_port<sc_core::sc_signal_in_if<std::uint32_t>> db_in{"db_in"};
  optional_port<sc_core::sc_signal_inout_if<std::uint32_t>> db_out{"db_out"};
  port sda_in{"sda_in"};
  /// Carries SOD, or what the chip puts on SDA.
  optional_port<sc_core::sc_signal_inout_if<bool>> sda_out{"sda_out"};
  /// High while the chip drives the data lines, or its serial output.
  optional_port<sc_core::sc_signal_inout_if<bool>> db_oe{"db_oe"};
  /// High while the master drives data. If it is unbound, contention is not checked.
  port master_oe{"master_oe"};

 protected:
  using transactor::transactor;

 private:
  void end_of_elaboration() override;
  void follow_pins(picoseconds now) override;

  std::uint32_t last_valid_ = 0;
};

template <unsigned BusWidth, class Pins>
class socketed_pins : public Pins {
  socket_master<BusWidth> master_;

 public:
  /// Bind one of these to the chip's socket of the same name.
  typename socket_master<BusWidth>::socket& parallel = master_.parallel;
  typename socket_master<BusWidth>::socket& serial = master_.serial;

  /// `spec` and `log` are the chip's `bus()` and `log()`, and must outlive the module.
  socketed_pins(const sc_core::sc_module_name& module_name, const bus_spec& spec,
                violation_log& log)
      : Pins{module_name, spec} {
    this->decoder_ = make_pin_decoder(spec, master_, log);
  }

  /// The RS bit must match the target socket's. It is 2 by default.
  void set_rs_bit(unsigned bit) { master_.set_rs_bit(bit); }
};

class pin_master_base : public sc_core::sc_module,
                        public control_ports<sc_core::sc_signal_inout_if<sc_dt::sc_logic>>,
                        public tristate_ports {
 public:
  ~pin_master_base() override;

 protected:
  pin_master_base(const sc_core::sc_module_name& module_name, const bus_spec& spec);
  socket_target& target();

 private:
  class implementation;
  std::unique_ptr<implementation> self_;
};

}  // namespace detail

/// Connects four-state pins with tristate data to a chip's socket, and checks their timing.
template <unsigned BusWidth = 32>
using pin_transactor = detail::socketed_pins<BusWidth, detail::four_state_pins>;

/// Connects `bool` pins, as Verilator makes them, to a chip's socket, and checks their timing.
template <unsigned BusWidth = 32>
using two_state_transactor = detail::socketed_pins<BusWidth, detail::two_state_pins>;

/// Turns transactions into waveforms that keep the limits of `spec`. Its sockets are like a chip's,
/// but `b_transport` waits while the pins move, and `nb_transport_fw` answers on the backward path.
template <unsigned BusWidth = 32>
class pin_master : public detail::pin_master_base {
 public:
  parallel_socket<BusWidth> parallel{"parallel", target()};
  serial_socket<BusWidth> serial{"serial", target()};
  addressed_socket<BusWidth> addressed{"addressed", target()};

  pin_master(const sc_core::sc_module_name& module_name, const bus_spec& spec)
      : pin_master_base{module_name, spec} {}
};

}  // namespace lcdvp
