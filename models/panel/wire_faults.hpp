#pragma once

#include <lcdvp/board.hpp>

#include "models/panel/line_state.hpp"
#include "tlm_sockets/listeners.hpp"

namespace lcdvp::detail {

/// Returns which of a board's `chips` has the fault, from 0, and the fault with that chip's own
/// names for the pins. Throws std::invalid_argument if it joins wires of two chips.
std::pair<int, wire_fault> on_its_chip(wire_fault fault, int chips);
std::pair<int, std::string> on_its_chip(std::string_view wire, int chips);

/// The COM pins count first, then the SEG pins. Throws std::invalid_argument for any other name.
std::size_t wire_named(std::string_view name, const chip_info& chip);

/// The faults of the wires from one chip to its glass. They act in the order of adding.
class wire_faults {
 public:
  explicit wire_faults(chip_info pins) : pins_{std::move(pins)} {}

  /// Throws std::invalid_argument, naming the cause, if the chip cannot have this fault.
  void add(const wire_fault& fault, bool injected = false);
  void clear(bool only_injected = false);
  void take_those_of(const wire_faults& other) { faults_ = other.faults_; }
  bool empty() const { return faults_.empty(); }

  /// Gives the volts at the glass's end of each wire.
  void pass(const wire_levels& levels, pin_volts& pins) const;
  /// The same in place, for volts at the chip's end.
  void act_on(pin_volts& pins) const;

  listeners<> on_change;

 private:
  struct placed_fault {
    wire_fault::kind what;
    std::vector<std::size_t> wires;
    bool injected;
  };

  chip_info pins_;
  std::vector<placed_fault> faults_;
};

}  // namespace lcdvp::detail
