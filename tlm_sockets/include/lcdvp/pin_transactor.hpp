// Connects a master's bus pins to a chip's TLM-2.0 socket, and checks their timing.
#pragma once

#include <lcdvp/pins.hpp>
#include <lcdvp/socket_master.hpp>

namespace lcdvp {
namespace detail {

class transactor_68 : public sc_core::sc_module {
 public:
  using optional_input = sc_core::sc_port<sc_core::sc_signal_in_if<sc_dt::sc_logic>, 1,
                                          sc_core::SC_ZERO_OR_MORE_BOUND>;

  sc_core::sc_in<sc_dt::sc_logic> rs{"rs"};
  sc_core::sc_in<sc_dt::sc_logic> e{"e"};
  /// Low if unbound.
  optional_input rw{"rw"};
  optional_input cs_n{"cs_n"};
  /// The wired data lines, from the lowest.
  sc_core::sc_vector<sc_core::sc_inout_resolved> db{"db"};

  /// How many cycles have been decoded.
  std::uint64_t cycles() const { return decoder_->cycles(); }

 protected:
  explicit transactor_68(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}
  void connect(const bus_spec& spec, bus_target& target, violation_log& log);

 private:
  void follow_pins();
  pin_levels master_levels() const;
  void drive(pin_levels levels);

  std::unique_ptr<pin_decoder> decoder_;
  std::optional<pin_levels> own_;   ///< what this module has put on `db`
  picoseconds drive_from_ = never;  ///< when it takes the bus for the read under way
  sc_core::sc_event wake_;
};

}  // namespace detail

/// The pins of a 68-system bus. `spec` and `log` are the chip's, and must outlive the module.
template <unsigned BusWidth = 32>
class pins_68 : public detail::transactor_68 {
  socket_master<BusWidth> master_;

 public:
  /// Bind this to the chip's `parallel` socket.
  typename socket_master<BusWidth>::socket& parallel = master_.parallel;

  pins_68(const sc_core::sc_module_name& module_name, const bus_spec& spec, violation_log& log)
      : transactor_68{module_name} {
    connect(spec, master_, log);
  }

  /// Must match the target socket's; 2 unless set.
  void set_rs_bit(unsigned bit) { master_.set_rs_bit(bit); }
};

}  // namespace lcdvp
