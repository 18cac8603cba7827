// An LCD supply whose levels hang below VCC. The ladder is on the board, and hangs from the chip's
// booster or from the module's V0 pin.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

struct external_ladder_facts {
  ohms doubler_resistance;  ///< V5OUT2 is twice Vci behind this resistance.
  ohms tripler_resistance;  ///< V5OUT3 is three times Vci behind this resistance.
  range<volts> vci;
  range<volts> drive;  ///< Of VCC - V5.
  volts highest_boost;
  double highest_v1_share = 1;  ///< The most that VCC - V1 may be, over VCC - V5.
  std::optional<volts> highest_drive_below_4v5{};  ///< If the limit depends on VCC.
};

// NOLINTNEXTLINE(cppcoreguidelines-virtual-class-destructor): nothing derives from a final class
class external_ladder final : public lcd_supply {
 public:
  /// `facts` must be static.
  external_ladder(const external_ladder_facts& facts, const chip_settings& settings)
      : facts_{&facts}, ladder_{settings.ladder}, other_load_{settings.booster_load} {}

  /// Call this after a change to the chip's inputs, or to whether its booster runs.
  void adjust(const chip_core& chip, bool boosting);

  supply_outputs outputs(const supply_inputs& inputs, picoseconds when) const override;
  bool is_on(const supply_inputs& inputs) const override {
    return boosting_ || inputs.v0 || inputs.vlcd || inputs.taps;
  }
  picoseconds settles_at() const override;
  amperes current(const supply_inputs& inputs) const override;
  /// What the ladder and the board's other load draw from the settled supply.
  amperes load(const supply_inputs& inputs) const;

  void find_conditions(const chip_core& chip, conditions& found) const;
  void list_state(state_list& list);

 private:
  const external_ladder_facts* facts_;
  ladder_settings ladder_;
  amperes other_load_;
  bool boosting_ = false;
  std::array<settling_voltage, 2> pumps_;  ///< V5OUT2 and V5OUT3, counted down from VCC.
};

}  // namespace lcdvp::detail
