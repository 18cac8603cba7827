#include "models/chips/hd66751s/core.hpp"
#include "models/chips/hd66751s/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66751s_core;

constexpr int boost_factors[] = {2, 5, 6, 7};  // Table 9

// Table 10 has the boost clocks, which are 1, 2, 4 and 8 times that of Booster Characteristics. By
// HD66753 Figure 58 (iii), half of the drop goes with the inverse of the charge moved in a second.
constexpr double drop_shares[] = {1, 0.75, 0.625, 0.5625};

// The datasheet gives the current only for the lowest settings, and says that it rises with each.
constexpr double current_shares_of_ap[] = {0, 1, 1.5, 2};
constexpr double current_shares_of_dc[] = {1, 1.1, 1.3, 1.7};

constexpr picoseconds amplifier_start = 10ms;  // HD66753 Figure 64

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
  request.drop_share = drop_shares[r_.dc];
  request.amplifier_share = current_shares_of_ap[r_.ap];
  request.pump_share = current_shares_of_dc[r_.dc];
  supply_.adjust(*this, request);
}

operating_mode core::mode() const {
  return modes_.mode(*this, r_.d, 1_uA * logic_microamps[r_.nl]);
}

void core::power_control(operands given) {
  const bool switches_boost =
      supply(now()).vlcd_is_vlout() && r_.ap != 0 && given["AP"] != 0 && r_.bt != given["BT"];
  const bool was_showing = showing();
  r_.has_been_lit = r_.has_been_lit || (was_showing && r_.ap != 0);
  if (r_.ap == 0) r_.amplifiers_stable_at = now() + amplifier_start;
  update(r_.bs, given["BS"]);
  update(r_.bt, given["BT"]);
  update(r_.dc, given["DC"]);
  update(r_.ap, given["AP"]);
  modes_.set(*this, given["SLP"], given["STB"]);
  derive();
  if (switches_boost) r_.boost_stable_at = now() + hd66751s_supply.settling_time;
  if (switches_boost || !was_showing) check_booster_is_stable("the boost factor changed");
  check_power_on_order();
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
}

// HD66753 Figure 64. Its way out of standby switches the supply under a display that is on, so only
// the first time counts.
void core::check_power_on_order() {
  if (!showing() || r_.ap == 0 || std::exchange(r_.has_been_lit, true)) return;
  if (now() >= r_.amplifiers_stable_at || late() || inputs().taps) return;
  report(rules::power_sequence, "on", [&] {
    const picoseconds waited = now() - (r_.amplifiers_stable_at - amplifier_start);
    return finding{waited == 0s ? "the display was on before the LCD supply"
                                : concat("the display went on ", waited, " after the LCD supply"),
                   concat("the amplifiers need at least ", amplifier_start,
                          ", and with large capacitors 150 ms, or the screen may flash"),
                   "Power-on Sequence", "Set AP, wait, and only then set D."}
        .measuring(waited, amplifier_start);
  });
}

// HD66753 Figures 66 and 67. A RESET* that follows at once puts it right.
void core::find_conditions_without_power(conditions& found) const {
  if (cut_off_ == cut_off::nothing) return;
  found.add(rules::power_sequence, "off", type().reset.pulse, [&] {
    return finding{concat("VCC went off with the ",
                          cut_off_ == cut_off::display ? "display" : "LCD supply", " still on"),
                   "the pins must be at ground before VCC goes, or the screen may flash",
                   "Power-off Sequence",
                   "Clear D and then AP before VCC goes, or else pull RESET* low as it falls."};
  });
}

}  // namespace lcdvp::detail
