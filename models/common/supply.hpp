// Boosters and bias ladders.
#pragma once

#include <array>
#include <optional>

#include <lcdvp/board.hpp>
#include <lcdvp/drive.hpp>

#include "models/common/condition.hpp"

namespace lcdvp::detail {

/// What a chip's supply pins are given.
struct supply_inputs {
  volts vcc;
  std::optional<volts> vci;                  ///< else it follows VCC
  std::optional<volts> vlcd;                 ///< else it comes from the booster
  std::optional<std::array<volts, 5>> taps;  ///< V1 to V5, else they come from the ladder
};

/// Against ground, except `vlcd`, which is a magnitude.
struct supply_outputs {
  volts vlcd;
  rail_volts rails{};
  std::array<volts, 2> booster{};  ///< VLOUT; or V5OUT2 and V5OUT3
};

/// The six levels of 1/`bias` drive, from `top` down to `bottom`.
rail_volts ladder_levels(volts top, volts bottom, double bias);
/// The levels of a ladder on the board, whose contrast resistor ends at `foot`.
rail_volts ladder_levels(volts top, volts foot, const ladder_settings& ladder);

/// A charge pump as a voltage source behind a resistance.
struct booster {
  int factor = 1;
  ohms resistance;

  volts unloaded(volts vci) const { return vci * factor; }
  volts into(ohms load, volts vci) const { return unloaded(vci) * (load / (load + resistance)); }
};

/// The supply of the chips whose levels hang below VCC, from a ladder on the board.
struct hanging_supply {
  std::array<booster, 2> boosters;  ///< V5OUT2, V5OUT3
  range<volts> vci;
  range<volts> drive;  ///< VCC - V5
  volts highest_boost;

  supply_outputs outputs(const supply_inputs& in, const ladder_settings& ladder,
                         bool boosting) const;
  void check(conditions& found, const supply_inputs& in, const supply_outputs& out, bool boosting,
             bool display_on) const;
};

/// A voltage on its way from one value to another.
class settling_voltage {
 public:
  void aim(picoseconds now, volts target, picoseconds settling_time);
  volts at(picoseconds when) const;
  picoseconds settles_at() const { return start_ + time_; }

 private:
  volts from_, to_;
  picoseconds start_{}, time_{};
};

/// Of a lit and an unlit dot at 1/`lines` duty.
range<volts> dot_rms(const rail_volts& rails, int lines);

}  // namespace lcdvp::detail
