#include "models/panel/wire_faults.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/core/chip_type.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

std::pair<int, std::string> on_its_chip(std::string_view wire, int chips) {
  for (int place = 1; place < chips; ++place) {
    const std::string prefix = chip_prefix(place);
    if (wire.rfind(prefix, 0) == 0) return {place, std::string{wire.substr(prefix.size())}};
  }
  return {0, std::string{wire}};
}

std::pair<int, wire_fault> on_its_chip(wire_fault fault, int chips) {
  std::optional<int> place;
  for (std::string& name : fault.pins) {
    auto [its_place, own_name] = on_its_chip(name, chips);
    if (place.value_or(its_place) != its_place)
      throw std::invalid_argument{"a fault's wires must all belong to one chip"};
    place = its_place;
    name = std::move(own_name);
  }
  return {place.value_or(0), std::move(fault)};
}

std::size_t wire_named(std::string_view name, const chip_info& chip) {
  const auto& coms = chip.com_pins;
  const auto com = std::find(coms.begin(), coms.end(), name);
  if (com != coms.end()) return com - coms.begin();
  for (int seg = 0; seg < chip.seg_pins; ++seg) {
    if (name == concat("SEG", seg + 1)) return coms.size() + seg;
  }
  throw std::invalid_argument{concat("the board has no wire \"", name, "\"; it has SEG1 to SEG",
                                     chip.seg_pins, ", ", listed(coms))};
}

void wire_faults::add(const wire_fault& fault, bool injected) {
  std::vector<std::size_t> wires;
  for (const std::string& name : fault.pins) {
    if (std::count(fault.pins.begin(), fault.pins.end(), name) > 1) {
      throw std::invalid_argument{concat("a fault names ", name, " twice")};
    }
    wires.push_back(wire_named(name, pins_));
  }
  if (fault.what == wire_fault::kind::swapped && wires.size() != 2) {
    throw std::invalid_argument{"a swap takes two wires"};
  }
  if (wires.size() < (fault.what == wire_fault::kind::cut ? 1 : 2)) {
    throw std::invalid_argument{"a cut takes at least one wire, and a short two"};
  }
  faults_.push_back({fault.what, std::move(wires), injected});
  on_change();
}

void wire_faults::clear(bool only_injected) {
  const auto goes = [=](const placed_fault& each) { return each.injected || !only_injected; };
  const auto gone = std::remove_if(faults_.begin(), faults_.end(), goes);
  if (gone == faults_.end()) return;
  faults_.erase(gone, faults_.end());
  on_change();
}

void wire_faults::pass(const wire_levels& levels, pin_volts& pins) const {
  expand(levels, pins);
  act_on(pins);
}

void wire_faults::act_on(pin_volts& pins) const {
  pins.com.resize(pins_.com_pins.size());
  pins.seg.resize(pins_.seg_pins);
  for (const auto& [what, wires, injected] : faults_) {
    if (what == wire_fault::kind::swapped) {
      std::swap(pins.at(wires[0]), pins.at(wires[1]));
      continue;
    }
    // Drivers of equal resistance meet half way.
    float sum = 0;
    int drivers = 0;
    for (const std::size_t wire : wires) {
      if (what == wire_fault::kind::cut || std::isnan(pins.at(wire))) continue;
      sum += pins.at(wire);
      ++drivers;
    }
    for (const std::size_t wire : wires) pins.at(wire) = drivers == 0 ? NAN : sum / drivers;
  }
}

}  // namespace lcdvp::detail
