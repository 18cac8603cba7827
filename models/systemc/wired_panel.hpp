#pragma once

#include <lcdvp/display.hpp>
#include <lcdvp/fan_out.hpp>
#include <lcdvp/panel.hpp>

#include "models/systemc/line_wires.hpp"

namespace lcdvp::detail {

class wired_panel {
 public:
  /// `pins` are those of the chip at `place`, which counts from 0. Make it inside their module.
  wired_panel(const drive_outputs& pins, running_board& lcd, int place, drive level);

  /// Above `frame` level only. Before the panel has been driven, no dot is on.
  exposure measured();
  void set_temperature(double celsius) {
    if (panel_ && panel_->glass().temperature != celsius) panel_->set_temperature(celsius);
  }
  /// Null below `pin` level, unless the board has faults.
  fan_out* single_wires() { return single_wires_ ? &*single_wires_ : nullptr; }

 private:
  chip_info chip_;
  std::optional<panel> panel_;
  line_wires wires_;
  std::optional<fan_out> single_wires_;
};

/// A display's own ports are those of the chip at place 0. Each other chip has such a module.
class further_chip : public sc_core::sc_module, private extension_ports {
 public:
  further_chip(const sc_core::sc_module_name& module_name, chip_shell& shell, int place,
               drive level);

  wired_panel& wired() { return panel_; }

 private:
  optional_out<drive_levels> com_{"com"}, seg_{"seg"};
  sc_core::sc_vector<optional_out<double>> rails_{"rails", rail_count};
  wired_panel panel_;
};

}  // namespace lcdvp::detail
