#include "models/device/pin_views.hpp"

#include <algorithm>

namespace lcdvp::detail {
namespace {

template <class Visit>
void for_each_supply(const chip_type& type, volts vcc, const supply_outputs& out, Visit visit) {
  visit("VCC", vcc);
  visit("VLCD", out.vlcd);
  // A ladder on the board has VCC for its top rail.
  int rail = type.ladder_on_board ? 1 : 0;
  for (const char* name : {"V1", "V2", "V3", "V4", "V5"}) visit(name, out.rails[rail++]);
  if (!type.ladder_on_board) return visit("VLOUT", out.booster[0]);
  if (!type.has_booster) return;
  visit("V5OUT2", out.booster[0]);
  visit("V5OUT3", out.booster[1]);
}

std::vector<std::string> supply_pins(const chip_type& type) {
  std::vector<std::string> names;
  for_each_supply(type, {}, {}, [&](const char* name, volts /*level*/) { names.push_back(name); });
  return names;
}

}  // namespace

output_levels levels_of(running_board& lcd, picoseconds now, int place) {
  lcd.reach(now);
  chip_outputs& outputs = lcd.chips()[place].outputs();
  outputs.reach(now);
  outputs.extension();
  const line_scan& scan = outputs.scan();
  const chip_outputs::supply_step& supply = outputs.supply();
  return {scan.com, scan.seg, supply.levels.rails, std::min(scan.next_change, supply.next_change)};
}

volts voltage_of(running_board& lcd, picoseconds now, std::string_view pin) {
  const auto [place, name] = on_its_chip(pin, lcd.data().chips);
  const std::vector<std::string> supplies = supply_pins(lcd.type());
  std::size_t index = std::find(supplies.begin(), supplies.end(), name) - supplies.begin();
  try {
    if (index == supplies.size()) index += wire_named(name, lcd.any_chip().wiring());
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument{concat(error.what(), ". Its supplies are ", listed(supplies))};
  }
  std::vector<double> levels;
  add_voltages(lcd, now, place, levels);
  return {levels[index]};
}

std::vector<std::string> analogue_pins(const chip_core& chip) {
  std::vector<std::string> names = supply_pins(chip.type());
  names.insert(names.end(), chip.wiring().com_pins.begin(), chip.wiring().com_pins.end());
  for (int seg = 1; seg <= chip.seg_pins(); ++seg) names.push_back("SEG" + std::to_string(seg));
  return names;
}

picoseconds add_voltages(running_board& lcd, picoseconds now, int place,
                         std::vector<double>& levels) {
  const output_levels own = levels_of(lcd, now, place);
  chip_on_bus& chip = lcd.chips()[place];
  for_each_supply(lcd.type(), lcd.inputs().vcc, chip.outputs().supply().levels,
                  [&](const char* /*name*/, volts level) { levels.push_back(level.value); });
  const extension_scan& drivers = chip.outputs().extension();
  pin_volts pins;
  chip.glass_wires().pass({{own.com, drivers.com}, {own.seg, drivers.seg}, own.rails}, pins);
  // A wire that is on a rail must compare equal to it, though the panel works in floats.
  for (std::size_t wire = 0; wire < pins.com.size() + pins.seg.size(); ++wire) {
    const auto* const rail = std::find_if(own.rails.begin(), own.rails.end(), [&](volts each) {
      return static_cast<float>(each.value) == pins.at(wire);
    });
    levels.push_back(rail != own.rails.end() ? rail->value : pins.at(wire));
  }
  return own.next_change;
}

}  // namespace lcdvp::detail
