#pragma once

#include <array>
#include <optional>

#include <lcdvp/board.hpp>
#include <lcdvp/drive.hpp>

#include "models/core/rules/condition.hpp"
#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// An external clock that has stopped counts as this frequency.
inline constexpr hertz stopped_clock{1};
/// An external clock is held within this range, so that counts of it cannot overflow.
inline constexpr range<hertz> external_clocks{stopped_clock, {1e10}};
inline constexpr range<ohms> contrast_resistors{{0}, {1e9}};

struct supply_inputs {
  volts vcc;
  std::optional<volts> vci;                  ///< Unless set, Vci follows VCC.
  std::optional<volts> vlcd;                 ///< Unless set, VLCD comes from the booster.
  std::optional<std::array<volts, 5>> taps;  ///< Unless set, a ladder gives V1 to V5.
  std::optional<hertz> clock{};              ///< A clock on OSC1 overrides the settings.
  std::optional<ohms> contrast{};            ///< The potentiometer of a ladder on the board.
  std::optional<volts> v0{};                 ///< The foot of the ladder of a chip with no booster.

  void list_state(state_list& list);
};

/// All are against ground, except `vlcd`, which is a magnitude.
struct supply_outputs {
  volts vlcd;
  rail_volts rails{};
  std::array<volts, 2> booster{};  ///< VLOUT alone, or V5OUT2 and V5OUT3.

  /// Also true of a VLCD port that is wired to VLOUT, which carries exactly its voltage.
  bool vlcd_is_vlout() const { return vlcd == booster[0]; }
};

class lcd_supply {
 public:
  /// With `never` for `when`, returns the settled voltages.
  virtual supply_outputs outputs(const supply_inputs& inputs, picoseconds when) const = 0;
  /// False while the chip's registers keep it switched off.
  virtual bool is_on(const supply_inputs& inputs) const = 0;
  /// The time from which the outputs no longer change by themselves.
  virtual picoseconds settles_at() const = 0;
  /// What the settled supply draws from its source.
  virtual amperes current(const supply_inputs& inputs) const = 0;

 protected:
  ~lcd_supply() = default;
};

rail_volts ladder_levels(volts top, volts bottom, double bias);

/// Returns the resistance from VCC to the far end of the contrast resistor.
inline ohms ladder_load(const ladder_settings& ladder) {
  return ladder.resistor * ladder.bias + ladder.contrast;
}

/// Returns the levels of a ladder on the board, whose contrast resistor ends at `foot`.
rail_volts ladder_levels(volts top, volts foot, const ladder_settings& ladder);

class settling_voltage {
 public:
  void aim(picoseconds now, volts target, picoseconds settling_time);
  volts at(picoseconds when) const;
  picoseconds settles_at() const { return start_ + time_; }
  void list_state(state_list& list);

 private:
  volts from_, to_;
  picoseconds start_{}, time_{};
};

/// Returns the RMS voltage of an unlit and of a lit dot at 1/`lines` duty.
range<volts> dot_rms(const rail_volts& rails, int lines);

}  // namespace lcdvp::detail
