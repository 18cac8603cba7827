#include "models/chips/hd66751s/core.hpp"
#include "models/chips/hd66751s/type.hpp"
#include "models/core/polarities.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66751s_core;

constexpr int boost_factors[] = {2, 5, 6, 7};  // Table 9

// For each NL, from Total Current Consumption Characteristics, which lacks 1/8 and 1/40 to 1/64.
constexpr int logic_microamps[] = {15, 15, 15, 15, 20, 25, 30, 35, 40, 40, 45, 45, 45, 50, 50, 50};

// For each NL (Table 18).
constexpr int frame_clocks[] = {1024, 1024, 1032, 1024, 1040, 1008, 1008, 1024,
                                1008, 1040, 1056, 1056, 1040, 1008, 1080, 1024};

constexpr internal_supply_facts hd66751s_supply = [] {
  internal_supply_facts facts;
  facts.vci = {0_V, 3.6_V};
  facts.vci_may_exceed_vcc = true;
  facts.vlcd = {5_V, 16.5_V};
  facts.top_margin = 0.1_V;
  facts.bottom_margin = 1.4_V;
  facts.bottom_margin_at_v4 = true;
  facts.margin_source = "Table 24";
  // Booster Characteristics has 4.2, 10.8, 12.9 and 15.1 V from 2.2 V.
  facts.drop = {0, 0, 0.2, 0, 0, 0.2, 0.3, 0.3};
  facts.idles_at_vcc = true;
  facts.settling_time = 10ms;  // Table 21
  return facts;
}();

}  // namespace

core::hd66751s_core(const chip_settings& settings)
    : chip_core{hd66751s_type(), settings, {{"CGRAM", flat_map(2 * bit_operation::ram_words)}}},
      supply_{hd66751s_supply, type(), settings} {}

// Tables 6, 8, 9 and 12
void core::derive() {
  bus_.transfer_bits = data_lines(bus_.kind);
  const int lines = 8 * (r_.nl + 1);
  reshape({lines, frame_clocks[r_.nl] / lines});
  supply_request request;
  request.on = r_.ap != 0;
  request.factor = boost_factors[r_.bt];
  request.bias = 11.0 - r_.bs;
  request.contrast = (64 - r_.ct) / 20.0;
  supply_.adjust(*this, request);
}

operating_mode core::mode() const {
  return modes_.mode(*this, r_.d, 1_uA * logic_microamps[r_.nl]);
}

void core::power_control(operands given) {
  const bool switches_boost =
      supply(now()).vlcd_is_vlout() && r_.ap != 0 && given["AP"] != 0 && r_.bt != given["BT"];
  const bool was_showing = showing();
  update(r_.bs, given["BS"]);
  update(r_.bt, given["BT"]);
  r_.dc = given["DC"];
  update(r_.ap, given["AP"]);
  modes_.set(*this, given["SLP"], given["STB"]);
  derive();
  if (switches_boost) r_.boost_stable_at = now() + hd66751s_supply.settling_time;
  if (switches_boost || !was_showing) check_booster_is_stable("the boost factor changed");
}

void core::check_booster_is_stable(std::string_view what) const {
  if (!showing() || now() >= r_.boost_stable_at || late()) return;
  report(rules::boost_change_with_display_on, "", [&] {
    return finding{
        concat(what, ", and the glass is driven for ", r_.boost_stable_at - now(),
               " while VLOUT settles"),
        "a changing VLCD puts DC on the glass, so the display must be off until it is stable",
        "Table 21"};
  });
}

void core::find_own_conditions(conditions& found) const {
  power_modes::find_conditions(*this, found);
  supply_.find_conditions(*this, found);
  if (settings().unused_db == unused_pins::open && data_lines(bus_.kind) == 8) {
    found.add(rules::floating_data_pins, "", an_instant, [&] {
      return finding{"DB7 to DB0 are open", "an 8-bit bus must have them at a fixed level",
                     "Table 2"};
    });
  }
  // How far a row's place in the alternation moves on from frame to frame.
  const int rows = r_.nw + 1;
  const int slip = (shape().lines + (r_.eor ? rows : 0)) % (2 * rows);
  if (!showing() || !r_.c_pattern || slip != 0) return;
  found.add(rules::dc_bias, "", a_sequence, [&] {
    return finding{concat("at 1/", shape().lines, " duty, alternating every ", rows,
                          " rows selects each row with the same polarity in every frame"),
                   "the C-pattern must give every row both polarities",
                   "n-raster-row Reversed AC Drive",
                   concat(r_.eor ? "Clear" : "Set", " EOR, or choose another NW.")};
  });
}

}  // namespace lcdvp::detail
