#include "models/chips/hd44780/core.hpp"
#include "models/chips/hd44780/rom.hpp"
#include "models/chips/hd44780/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd44780_core;

constexpr external_ladder_facts hd44780_supply = [] {
  external_ladder_facts facts;
  facts.drive = {3_V, 11_V};
  facts.highest_v1_share = 0.25;  // Electrical Characteristics Notes, 2 and 16
  return facts;
}();

// The waits of Figure 23 are only minimums, and some drivers take far longer.
constexpr picoseconds an_initialisation = 250ms;

}  // namespace

constexpr std::array<core::table::row, 8> core::shared_list = shared_instructions<core>();
constexpr core::table::row core::own_list[1] = {
    {0, any, "001 DL N F *:2", "function set", short_time, &core::function_set},
};
constexpr core::table core::instructions = table::of<shared_list, own_list>();

core::hd44780_core(const chip_settings& settings)
    : lcd2_core{hd44780_type(),
                settings,
                {{"DDRAM", flat_map(ddram_size)}, {"CGRAM", flat_map(cgram_size)}},
                hd44780_rom(settings),
                hd44780_supply} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

operating_mode core::mode() const {
  // The table for 5 V has 350 uA, which is more than the 3 V figure scales to.
  const amperes at_3_volts = inputs().vcc >= 4.5_V ? 350_uA * 0.6 : type().current.operating;
  return {r_.d, true, at_3_volts};
}

void core::list_own_state(state_list& list) {
  list_shared_state(list, cgram);
  list.add_register("F", f_);
  list.add("at the head", head_.open);
  list.add("function sets", head_.function_sets, 0, transfers_of_initialisation);
  list.add("changed late", head_.changed_late);
}

void core::reset() {
  f_ = internal_reset_fails();
  head_ = {};
  reset_registers(/*two_lines=*/false);
}

// Figure 22
void core::derive() {
  derive_shared(r_.n ? 2 : 1, cell_height() == 8 ? 8 : 16);
  reshape({lines() * cell_height(), rams_[ddram].map().length * font_width});
}

bool core::write(bool rs, std::uint16_t word) {
  return takes_as_a_step(rs, word) || instructions.dispatch(*this, rs, word);
}

inline bool core::accepts(const table::row* row, bool /*rs*/, unsigned /*word*/) {
  begin_word(row);
  if (row != nullptr && row != own_list) {
    head_.open = false;
    head_.function_sets = 0;
  }
  return true;
}

void core::function_set(operands given) {
  const int earlier_duty = shape().lines;
  head_.function_sets = std::min(head_.function_sets + 1, transfers_of_initialisation);
  // Initializing by Instruction starts a program afresh, whatever came before.
  if (r_.dl != (given["DL"] != 0) || head_.function_sets == transfers_of_initialisation) {
    head_.open = true;
  }
  set_interface(given["DL"]);
  update(r_.n, given["N"]);
  update(f_, given["F"]);
  derive();
  update(head_.changed_late, !head_.open && (head_.changed_late || shape().lines != earlier_duty));
}

// Real chips take the address after the first line's end for the start of the second.
int core::alias_of(int address) const { return r_.n && address == 0x28 ? 0x40 : address; }

void core::describe(access& seen) const {
  seen.write && !seen.rs ? instructions.describe(*this, seen) : describe_data(seen);
}

void core::find_own_conditions(conditions& found) const {
  supply_.find_conditions(*this, found);
  if (!head_.changed_late) return;
  found.add(rules::late_function_set, "", an_initialisation, [&] {
    return finding{
        concat("a function set changed the duty to 1/", shape().lines, " after other instructions"),
        "the lines and the font cannot be changed after the head of the program", "Function Set"};
  });
}

}  // namespace lcdvp::detail
