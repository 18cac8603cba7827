// The glass as a SystemC module. It knows voltages and wiring, never a chip.
#pragma once

#include <memory>

#include <lcdvp/drive_ports.hpp>
#include <lcdvp/picture.hpp>

namespace lcdvp {

namespace detail {
class wire_faults;
class wired_panel;
}  // namespace detail

/// Bind one of: `frame`; `com`, `seg` and `rails`; `com_pins` and `seg_pins`.
class panel : public sc_core::sc_module, public detail::line_inputs {
 public:
  sc_core::sc_port<frame_drive_if, 1, sc_core::SC_ZERO_OR_MORE_BOUND> frame{"frame"};
  /// Bind one signal for each pin, in order. It carries volts, or NaN if the pin is open.
  detail::multiple_in<double> com_pins{"com_pins"}, seg_pins{"seg_pins"};
  /// With the pins, high during each frame's first line. It only aligns `exposure().dots`.
  detail::optional_in<bool> first_line{"first_line"};

  panel(const sc_core::sc_module_name& module_name, lcdvp::glass sheet);
  ~panel() override;

  const lcdvp::glass& glass() const;
  /// Throws std::invalid_argument outside -50 to 120.
  void set_temperature(double celsius);

  lcdvp::exposure exposure();
  lcdvp::picture picture(int scale = 8);

 private:
  friend class detail::wired_panel;

  void share_faults(const detail::wire_faults& faults);
  void end_of_elaboration() override;

  class implementation;
  std::unique_ptr<implementation> self_;
};

}  // namespace lcdvp
