#include "models/chips/hd44780/core.hpp"
#include "models/chips/hd44780/rom.hpp"

namespace lcdvp::detail {
namespace {

using core = hd44780_core;

// The waits of Figure 23 are only minimums, and some drivers take far longer.
constexpr picoseconds an_initialisation = 250ms;

}  // namespace

constexpr std::array<core::table::row, 8> core::shared_list = shared_instructions<core>();
constexpr core::table::row core::own_list[1] = {
    {0, any, "001 DL N F *:2", "function set", short_time, &core::function_set},
};
constexpr core::table core::instructions = table::of<shared_list, own_list>();

core::hd44780_core(const chip_settings& settings)
    : core{static_cast<const hd44780_variant_type&>(type_of(settings)), settings} {}

core::hd44780_core(const hd44780_variant_type& type, const chip_settings& settings)
    : lcd2_core{type,
                settings,
                {{"DDRAM", flat_map(ddram_size)}, {"CGRAM", flat_map(cgram_size)}},
                hd44780_rom(settings),
                type.supply},
      variant_{type.row} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

operating_mode core::mode() const {
  const bool at_5v = inputs().vcc >= 4.5_V;
  return {r_.d, true, variant_->at(inputs().vcc).current * (at_5v ? type().current.vcc / 5_V : 1)};
}

void core::list_own_state(state_list& list) {
  list_shared_state(list, cgram);
  list.add_register("F", f_);
  list.add("at the head", head_.open);
  list.add("function sets", head_.function_sets, 0, transfers_of_initialisation);
  list.add("changed late", head_.changed_late);
  list.add("just halved", head_.just_halved);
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
    head_.just_halved = false;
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
  head_.just_halved = r_.dl && given["DL"] == 0;
  set_interface(given["DL"]);
  update(r_.n, given["N"]);
  update(f_, given["F"]);
  derive();
  if (r_.selected == ddram) r_.ac = alias_of(r_.ac);
  update(head_.changed_late, !head_.open && (head_.changed_late || shape().lines != earlier_duty));
}

bool core::expects_early(bool rs, unsigned half) const {
  if (!head_.just_halved || rs || variant_->start_up == after_narrow_set::nothing) return false;
  const bool begins_function_set = half == type().start_up->narrow_set;
  if (variant_->start_up == after_narrow_set::another_function_set) return begins_function_set;
  // That start-up has one function set before the one for four bits.
  return !begins_function_set && head_.function_sets == 2;
}

void core::meet_early_half() {
  head_.just_halved = false;
  if (variant_->start_up == after_narrow_set::another_function_set) timer().finish_early(now());
}

// Real modules find the end of a line by bits 5 and 3 of the counter.
int core::alias_of(int address) const {
  constexpr int end_of_line = 0x28, second_line = 0x40;
  return r_.n && (address & end_of_line) == end_of_line ? ~address & second_line : address;
}

int core::step_outside(int address, bool up) const {
  return r_.n ? alias_of((address + (up ? 1 : -1)) & 0x7F) : lcd2_core::step_outside(address, up);
}

void core::describe(access& seen) const {
  seen.write && !seen.rs ? instructions.describe(*this, seen) : describe_data(seen);
}

void core::find_own_conditions(conditions& found) const {
  supply_.find_conditions(*this, found);
  if (!head_.changed_late || !variant_->fixes_lines) return;
  found.add(rules::late_function_set, "", an_initialisation, [&] {
    return finding{
        concat("a function set changed the duty to 1/", shape().lines, " after other instructions"),
        "the lines and the font cannot be changed after the head of the program",
        type().cites.function_set};
  });
}

}  // namespace lcdvp::detail
