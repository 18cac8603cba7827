// The wires from a controller to its glass: turns the `line` level into one signal a pin.
#pragma once

#include <memory>

#include <lcdvp/board.hpp>
#include <lcdvp/drive_ports.hpp>

namespace lcdvp {

namespace detail {
class wire_faults;
class wired_panel;
}  // namespace detail

class fan_out : public sc_core::sc_module, public detail::line_inputs {
 public:
  /// Volts at the glass's end of each wire, or NaN if it is cut, named as the chip's pins are.
  sc_core::sc_vector<sc_core::sc_signal<double>> com_pins{"com_pins"}, seg_pins{"seg_pins"};
  /// High during each frame's first raster line.
  sc_core::sc_signal<bool> first_line{"first_line"};

  /// `pins` names the wires; with extension drivers, take it from `extended_chip`.
  fan_out(const sc_core::sc_module_name& module_name, const chip_info& pins);
  ~fan_out() override;

  /// Faults act in the order of adding, from now on. Throws std::invalid_argument as `validate`.
  void add_fault(const wire_fault& fault);
  void clear_faults();

 private:
  friend class detail::wired_panel;

  void share_faults(detail::wire_faults& faults);
  void end_of_elaboration() override;

  class implementation;
  std::unique_ptr<implementation> self_;
};

}  // namespace lcdvp
