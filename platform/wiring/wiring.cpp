#include "platform/wiring/wiring.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

/// Appends the data lines, and returns how many there are.
int wire_data(const pin_assignments& pins, wiring& wired) {
  std::vector<int> given;
  std::vector<std::string> names;
  for (int number = 0; number < most_data_pins; ++number) {
    const auto found = pins.find(fmt::format("d{}", number));
    if (found == pins.end()) continue;
    wired.wires.push_back({found->first, found->second, 1U << given.size()});
    given.push_back(number);
    names.push_back(found->first);
  }
  const auto width = static_cast<int>(given.size());
  if ((width == 4 || width == 8 || width == 16) && given.front() % width == 0 &&
      given.back() == given.front() + width - 1) {
    return width;
  }
  throw input_error(fmt::format(
      "the data bus is incomplete, with {}; give d4 to d7 for 4 bits, d0 to d7 for 8, or d0 to d15",
      names.empty() ? "no pin" : fmt::to_string(fmt::join(names, ", "))));
}

}  // namespace

const wire* wiring::find(std::string_view pin) const {
  const auto found =
      std::find_if(wires.begin(), wires.end(), [&](const wire& each) { return each.pin == pin; });
  return found != wires.end() ? &*found : nullptr;
}

bool wiring::has(std::uint32_t lines) const {
  return std::any_of(wires.begin(), wires.end(),
                     [&](const wire& each) { return (each.line & lines) != 0; });
}

pin_levels wiring::levels_after(pin_levels before, int port, port_levels levels) const {
  // A pull-up alone counts as a level on RS, R/W and CS*. It makes no edge on a strobe, and no
  // contention on a data line.
  constexpr std::uint32_t pulled_up = pin::rs | pin::rw | pin::cs;
  pin_levels next = before;
  for (const wire& each : wires) {
    if (each.at.port != port || each.line == pin::reset) continue;
    const bool high = (levels.high & each.at.mask()) != 0;
    const bool driven =
        (levels.driven & each.at.mask()) != 0 || (high && (each.line & pulled_up) != 0);
    next.driven = driven ? next.driven | each.line : next.driven & ~each.line;
    next.high = driven && high ? next.high | each.line : next.high & ~each.line;
  }
  return next;
}

std::string wiring::text() const {
  if (on_memory_bus) return "the platform's memory bus";
  std::string all;
  for (const wire& each : wires)
    all += fmt::format("{}{}={}", all.empty() ? "" : ",", each.pin, each.end);
  return all;
}

void wiring::fit(board& lcd_board) const {
  const chip_info& chip = chip_named(lcd_board.chip);
  if (find("irq") != nullptr && !chip.scans_keys)
    throw input_error{fmt::format("the {} has no IRQ* pin", chip.title)};
  if (has(pin::e2) && lcd_board.chips == 1)
    throw input_error{"e2 is the strobe of a second chip, but the board has only one"};
  if (on_memory_bus && (lcd_board.bus == bus_kind::serial || lcd_board.chips != 1))
    throw input_error{"a display on the memory bus needs one chip, and a parallel bus"};
  if (!on_memory_bus) lcd_board.bus = bus;
  validate(lcd_board);
}

wiring bus_wired_by(const pin_assignments& pins) {
  const bool serial = pins.count("scl") + pins.count("sda") != 0;
  const bool i80 = !serial && pins.count("wr") + pins.count("rd") != 0;
  const std::uint32_t needed = serial ? pin::scl | pin::sda : pin::rs | (i80 ? pin::wr : pin::e);
  const std::uint32_t optional = pin::cs | pin::reset |
                                 (serial ? pin::sod
                                  : i80  ? pin::rd
                                         : pin::rw | pin::e2);
  const char* const system = serial ? "serial" : i80 ? "80-system" : "68-system";

  wiring wired;
  for (const detail::control_pin& each : detail::control_pin_table) {
    const std::string name{each.option};
    const std::uint32_t bit = each.bit;
    if (pins.count(name) != 0) {
      if (((needed | optional) & bit) == 0)
        throw input_error(fmt::format("the {} bus has no {}", system, name));
      wired.wires.push_back({name, pins.at(name), bit});
    } else if ((needed & bit) != 0) {
      throw input_error(fmt::format(
          "{} is missing; give rs, e (or wr) and the data pins, or else scl and sda", name));
    } else if ((optional & bit & ~pin::sod) != 0) {
      wired.tied.driven |= bit;
      wired.tied.high |= bit & (pin::rd | pin::reset);
    }
  }
  if (!serial) {
    wired.bus =
        bus_named(fmt::format("{}-{}", i80 ? 80 : 68, wire_data(pins, wired))).value_or(wired.bus);
  } else if (pins.size() != wired.wires.size()) {
    throw input_error("the serial bus has no data pins but sda and sod");
  } else {
    wired.bus = bus_kind::serial;
  }
  return wired;
}

wiring wired_to_backpack(const link_wiring& backpack,
                         const std::vector<std::pair<std::string, std::string>>& ends) {
  wiring wired{backpack, bus_kind::m68_4};
  for (const auto& [name, end] : ends)
    wired.wires.push_back({name, end,
                           name == "scl"   ? pin::scl
                           : name == "sda" ? pin::sda
                                           : pin::cs});
  return wired;
}

wiring outputs_of(const backpack_wiring& outputs) {
  wiring wired{{}, bus_kind::m68_4};
  wired.tied.driven = pin::cs | (outputs.rw ? 0 : pin::rw) | (outputs.e2 ? 0 : pin::e2);
  const auto add = [&](std::string name, std::optional<int> at, std::uint32_t line = 0) {
    if (at) wired.wires.push_back({std::move(name), fmt::format("P{}", *at), line, {0, *at}});
  };
  add("rs", outputs.rs, pin::rs);
  add("rw", outputs.rw, pin::rw);
  add("e", outputs.e, pin::e);
  add("e2", outputs.e2, pin::e2);
  for (int line = 0; line < 4; ++line)
    add(fmt::format("d{}", 4 + line), outputs.data[line], 1U << line);
  add(outputs.backlight_active_low ? "bl_n" : "bl", outputs.backlight);
  return wired;
}

}  // namespace lcdvp::platform
