#include "models/seam/side_pins.hpp"

#include <algorithm>
#include <cmath>

#include "models/device/board_views.hpp"
#include "models/device/frame.hpp"
#include "models/device/pin_views.hpp"

namespace lcdvp::detail {
namespace {

void set_lcd_supply(device& lcd, picoseconds now, volts level,
                    std::optional<volts> chip_settings::*setting,
                    std::optional<volts> supply_inputs::*input) {
  chip_settings turned = static_cast<const chip_settings&>(lcd.board());
  turned.*setting = level;
  validate(turned);
  supply_inputs inputs = board_of(lcd).inputs();
  inputs.*input = level;
  board_of(lcd).set_supply(now, inputs);
}

}  // namespace

std::uint32_t outputs_of(const chip_info& chip) {
  return (chip.scans_keys ? output::of_keys : 0) |
         (chip.takes_segment_drivers ? output::of_extension & ~output::comd : 0) |
         (chip.takes_common_driver ? output::comd : 0);
}

digital_levels output_levels_of(device& lcd, picoseconds now, std::uint32_t wanted) {
  running_board& running = board_of(lcd);
  running.reach(now);
  digital_levels levels;
  if ((wanted & output::of_extension) != 0) {
    chip_outputs& outputs = running.chips().front().outputs();
    outputs.reach(now);
    levels = outputs.signals();
  } else if (wanted != 0) {
    const key_scan& keys = *running.any_chip().keys();
    levels = {(~keys.active_strobes() & output::kst) | keys.ports() << 4 |
                  (keys.interrupting() ? 0 : output::irq),
              std::min({keys.next_interrupt_change(), running.keys().next_bounce(),
                        (wanted & output::kst) != 0 ? keys.next_strobe_change() : never})};
  }
  levels.high &= wanted;
  return levels;
}

std::vector<std::string> analogue_pins_of(const device& lcd) {
  std::vector<std::string> names;
  for (int place = 0; place < lcd.board().chips; ++place) {
    for (const std::string& name : analogue_pins(board_of(lcd).any_chip()))
      names.push_back(chip_prefix(place) + name);
  }
  return names;
}

picoseconds voltages_of(device& lcd, picoseconds now, std::vector<double>& levels) {
  levels.clear();
  picoseconds next = never;
  for (int place = 0; place < lcd.board().chips; ++place)
    next = std::min(next, add_voltages(board_of(lcd), now, place, levels));
  return next;
}

// The square of a dot's RMS voltage grows evenly with the frames in which it is lit. Taken from
// that, the grey follows faults of the wires too.
double grey_of(device& lcd, picoseconds now, std::string_view com, std::string_view seg) {
  running_board& running = board_of(lcd);
  const chip_info& wires = running.any_chip().wiring();
  const auto coms = static_cast<int>(wires.com_pins.size());
  const auto [place, own_com] = on_its_chip(com, lcd.board().chips);
  const auto row = static_cast<int>(wire_named(own_com, wires));
  const int column =
      static_cast<int>(wire_named(on_its_chip(seg, lcd.board().chips).second, wires)) - coms;
  if (row >= coms || column < 0) {
    throw std::invalid_argument{
        concat("a dot lies between a COM and a SEG, in that order, not ", com, " and ", seg)};
  }
  const volts rms = exposure_of(running, now).rms(place * coms + row, column);
  const chip_core& core = running.chips()[place].core();
  if (!core.scanning()) return 0;
  const auto [off, on] = dot_rms(pattern_of(core).rails, core.shape().lines);
  const double share = (rms.value * rms.value - off.value * off.value) /
                       (on.value * on.value - off.value * off.value);
  const int frames = core.raster().grey_period();
  return on > off && share > 0 ? std::round(std::min(share, 1.0) * frames) / frames : 0;
}

void set_vci(device& lcd, picoseconds now, volts vci) {
  set_lcd_supply(lcd, now, vci, &chip_settings::vci, &supply_inputs::vci);
}

void set_vlcd(device& lcd, picoseconds now, volts vlcd) {
  set_lcd_supply(lcd, now, vlcd, &chip_settings::vlcd, &supply_inputs::vlcd);
}

void set_clock(device& lcd, picoseconds now, picoseconds period) {
  board_of(lcd).set_clock(now, {1 / in_seconds(period)});
}

void pull_key_inputs(device& lcd, picoseconds now, std::uint8_t low) {
  board_of(lcd).pull_key_inputs(now, low);
}

void set_standby_keys(device& lcd, picoseconds now, bool all) {
  board_of(lcd).reach(now);
  board_of(lcd).chips().front().change_input(
      now, [all](chip_core& core) { core.keys()->set_standby_scans_all_keys(all); });
}

}  // namespace lcdvp::detail
