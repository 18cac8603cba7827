// An LCD supply whose booster, bias ladder and contrast resistor are all on the chip.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

struct supply_request {
  bool on = false;
  int factor = 1;
  double bias = 5;
  double contrast = 0;  ///< VR over R.
  /// The booster's drop, the amplifiers' current and the booster's, over those of the tables.
  double drop_share = 1, amplifier_share = 1, pump_share = 1;
};

struct internal_supply_facts {
  range<volts> vci;
  bool vci_may_exceed_vcc = false;
  range<volts> vlcd;
  volts top_margin;     ///< The least VLCD - V1.
  volts bottom_margin;  ///< The least V5 - GND.
  bool bottom_margin_at_v4 = false;
  std::string_view margin_source;
  /// The volts that the booster loses at each factor, at the load of its table.
  std::array<double, 8> drop{};
  bool idles_at_vcc = false;  ///< Otherwise VLOUT is at GND while the booster is off.
  picoseconds settling_time{};
};

// NOLINTNEXTLINE(cppcoreguidelines-virtual-class-destructor): nothing derives from a final class
class internal_supply final : public lcd_supply {
 public:
  /// `facts` must be static.
  internal_supply(const internal_supply_facts& facts, const chip_type& type,
                  const chip_settings& settings)
      : facts_{&facts}, type_{&type}, other_load_{settings.booster_load} {}

  /// Call this after a change to the chip's inputs, or to what its registers ask for.
  void adjust(const chip_core& chip, const supply_request& request);

  supply_outputs outputs(const supply_inputs& inputs, picoseconds when) const override;
  bool is_on(const supply_inputs& inputs) const override { return request_.on || inputs.taps; }
  picoseconds settles_at() const override { return vlout_.settles_at(); }
  amperes current(const supply_inputs& inputs) const override;

  void find_conditions(const chip_core& chip, conditions& found) const;
  void list_state(state_list& list) {
    list.add_part("VLOUT", [&] { vlout_.list_state(list); });
  }

 private:
  const internal_supply_facts* facts_;
  const chip_type* type_;
  amperes other_load_;
  supply_request request_;
  settling_voltage vlout_;
};

}  // namespace lcdvp::detail
