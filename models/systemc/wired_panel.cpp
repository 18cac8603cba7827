#include "models/systemc/wired_panel.hpp"

#include "models/panel/exposure.hpp"
#include "models/panel/wire_faults.hpp"
#include "models/systemc/chip_shell.hpp"

namespace lcdvp::detail {

wired_panel::wired_panel(const drive_outputs& pins, running_board& lcd, int place, drive level)
    : chip_{lcd.any_chip().wiring()}, wires_{pins, lcd.data()} {
  wire_faults& faults = lcd.chips()[place].glass_wires();
  if (level == drive::pin || !lcd.data().faults.empty()) {
    wires_.feed(single_wires_.emplace("wires", chip_));
    single_wires_->share_faults(faults);
  }
  if (level == drive::frame) return;
  panel& glass_end = panel_.emplace("panel", lcd.data().glass);
  if (level == drive::line) {
    wires_.feed(glass_end);
    glass_end.share_faults(faults);
    return;
  }
  for (auto& wire : single_wires_->com_pins) glass_end.com_pins.bind(wire);
  for (auto& wire : single_wires_->seg_pins) glass_end.seg_pins.bind(wire);
  glass_end.first_line.bind(single_wires_->first_line);
}

exposure wired_panel::measured() {
  exposure seen = panel_->exposure();
  if (seen.com_pins != 0) return seen;
  return unexposed(static_cast<int>(chip_.com_pins.size()), chip_.seg_pins);
}

further_chip::further_chip(const sc_core::sc_module_name& module_name, chip_shell& shell, int place,
                           drive level)
    : sc_module{module_name}, panel_{{com_, seg_, rails_, *this}, shell.board(), place, level} {
  shell.add_wiring_step([this, &driver = shell.outputs(place)] {
    add_extension_group(driver, *this);
    add_supply_group(driver, rail_ports(rails_));
    add_scan_group(driver, com_, seg_);
  });
}

}  // namespace lcdvp::detail
