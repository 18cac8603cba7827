// The glass as a SystemC module. It knows voltages and wiring, never a chip.
#pragma once

#include <memory>
#include <systemc>

#include <lcdvp/drive_ports.hpp>
#include <lcdvp/picture.hpp>

namespace lcdvp {

/// Bind either `frame`, or `com`, `seg` and `rails`.
class panel : public sc_core::sc_module {
 public:
  /// Several drivers may be bound; their pins follow each other in the order of binding.
  using drive_in =
      sc_core::sc_port<sc_core::sc_signal_in_if<drive_levels>, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;

  sc_core::sc_port<frame_drive_if, 1, sc_core::SC_ZERO_OR_MORE_BOUND> frame{"frame"};
  drive_in com{"com"};
  drive_in seg{"seg"};
  sc_core::sc_vector<optional_in<double>> rails{"rails", rail_count};  ///< 0 V where unbound

  panel(const sc_core::sc_module_name& module_name, lcdvp::glass sheet);
  ~panel() override;

  const lcdvp::glass& glass() const;
  lcdvp::exposure exposure();
  lcdvp::picture picture(int scale = 8);

 private:
  void end_of_elaboration() override;

  class implementation;
  std::unique_ptr<implementation> self_;
};

}  // namespace lcdvp
