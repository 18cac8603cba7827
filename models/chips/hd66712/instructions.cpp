#include <algorithm>

#include "models/chips/hd66712/core.hpp"
#include "models/chips/hd66712/type.hpp"
#include "models/core/text/embedded_text.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66712_core;

constexpr external_ladder_facts hd66712_supply = [] {
  external_ladder_facts facts;
  // Booster Characteristics has 8.7 V from 4.5 V, and 7.7 V from 2.7 V, each at 0.25 mA.
  facts.doubler_resistance = 1.2_kohm;
  facts.tripler_resistance = 1.6_kohm;
  facts.vci = {2_V, 5_V};
  facts.drive = {3_V, 13_V};
  facts.highest_boost = 15_V;
  return facts;
}();

constexpr int longest_scroll = 48;  // Table 11

std::shared_ptr<const character_rom> load_rom(const chip_settings& settings) {
  const bool european = settings.rom_image.empty() && settings.rom == "A02";
  return std::make_shared<character_rom>(
      embedded_text(european ? "chips/hd66712/roms/a02.txt" : "chips/hd66712/roms/a00.txt"),
      font_5x8(), settings.rom_image);
}

}  // namespace

// Table 12. The columns are RS, RE, the code, the name and the time.
constexpr std::array<core::table::row, 8> core::shared_list = shared_instructions<core>();
// clang-format off
constexpr core::table::row core::own_list[6] = {
    {0, 1,   "0000 1 FW B/W NW",    "extension function set", short_time, &core::extension_function_set},
    {0, 1,   "0001 HSE:4",          "scroll enable",          short_time, &core::scroll_enable},
    {0, any, "001 DL N RE=0 *:2",   "function set",           short_time, &core::function_set},
    {0, any, "001 DL N RE=1 BE LP", "function set",           short_time, &core::function_set},
    {0, 1,   "01 *:2 ASEG:4",       "set SEGRAM address",     short_time, &core::set_segram_address},
    {0, 1,   "1 * HDS:6",           "set scroll quantity",    short_time, &core::set_scroll_quantity},
};
// clang-format on
constexpr core::table core::instructions = table::of<shared_list, own_list>();

core::hd66712_core(const chip_settings& settings)
    : lcd2_core{hd66712_type(),
                settings,
                {{"DDRAM", flat_map(ddram_size)},
                 {"CGRAM", flat_map(cgram_size)},
                 {"SEGRAM", flat_map(16), ram::contents::icons}},
                load_rom(settings),
                hd66712_supply} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

void core::list_own_state(state_list& list) {
  list_shared_state(list, segram);
  list.add_register("RE", x_.re);
  list.add_register("BE", x_.be);
  list.add_register("LP", x_.lp);
  list.add_register("FW", x_.fw);
  list.add_register("B/W", x_.bw);
  list.add_register("NW", x_.nw);
  list.add_register("HSE", x_.hse, 0xF);
  list.add_register("HDS", x_.hds, longest_scroll);
  list.add("LP from open pins", x_.lp_from_open_pins);
  list.add("home due", x_.home_due);
  list.add("relined shift", x_.relined_shift);
}

void core::reset() {
  x_ = {};
  note(usage_event::extension_off);
  reset_registers(/*two_lines=*/true);
}

void core::derive() {
  derive_shared(x_.nw ? 4 : r_.n ? 2 : 1, band_lines);
  clock_divider_ = !low_power() ? 1 : lines() == 1 ? 4 : 2;
  const int clocks_per_dot = low_power() ? 12 * clock_divider_ : lines() == 1 ? 40 : 20;
  reshape({lines() == 1 ? 17 : 33, clocks_per_dot * font_width()});
}

bool core::write(bool rs, std::uint16_t word) {
  return takes_as_a_step(rs, word) || instructions.dispatch(*this, rs, word);
}

void core::go_home() {
  update(x_.home_due, false);
  update(x_.relined_shift, false);
  lcd2_core::go_home();
}

void core::follow_mode() {
  const int earlier_lines = lines();
  const bool was_shifted = shifted();
  derive();
  if (lines() != earlier_lines && (was_shifted || shifted())) x_.relined_shift = true;
}

void core::extension_function_set(operands given) {
  if (x_.fw != (given["FW"] != 0)) {
    for (ram& memory : rams_) memory.destroy("changing FW");
  }
  update(x_.fw, given["FW"]);
  x_.bw = given["B/W"];
  update(x_.nw, given["NW"]);
  note(usage_event::second_line_field_set);
  follow_mode();
}

void core::scroll_enable(operands given) { update(x_.hse, given["HSE"]); }

void core::function_set(operands given) {
  const bool low_pins_float =
      settings().unused_db == unused_pins::open && bus_.kind == bus_kind::m68_4 && r_.dl;
  const bool was_low_power = low_power();
  set_interface(given["DL"]);
  update(r_.n, given["N"]);
  x_.re = given["RE"];
  note(x_.re ? usage_event::extension_on : usage_event::extension_off);
  if (x_.re) {
    x_.be = given["BE"];
    update(x_.lp, given["LP"]);
    update(x_.lp_from_open_pins, x_.lp && low_pins_float);
  }
  follow_mode();
  if (was_low_power && !low_power()) x_.home_due = true;
  // The start-up of a 4-bit bus passes through low-power mode whatever the display shows.
  if (was_low_power || x_.lp_from_open_pins) return;
  if (shifted() || x_.hds != 0) may_shift("the display was still shifted or scrolled");
}

void core::set_segram_address(operands given) { select(segram, given["ASEG"]); }

void core::set_scroll_quantity(operands given) {
  if (x_.hse == 0 && given.word() != 0x80) note(usage_event::extension_misused);
  update(x_.hds, std::min(given["HDS"], longest_scroll));
  if (x_.hds != 0) may_shift("a dot scroll was asked for");
}

void core::describe(access& seen) const {
  seen.write && !seen.rs ? instructions.describe(*this, seen) : describe_data(seen);
}

}  // namespace lcdvp::detail
