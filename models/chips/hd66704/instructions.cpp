#include "models/chips/hd66704/core.hpp"
#include "models/chips/hd66704/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66704_core;

// Tables 15 and 21 give the lines and their clocks for each NL. A prohibited NL has no lines.
constexpr scan_shape shapes[] = {{2, 180}, {3, 120}, {4, 90},  {0, 0},
                                 {11, 32}, {18, 20}, {18, 20}, {0, 0}};

}  // namespace

// Table 18. The columns are RS, SW, the code, the name and the time.
// clang-format off
constexpr core::table::row core::instruction_list[18] = {
    {0, any, "0000 0000",           "NOP",                    0_clocks,  &core::no_operation, also_in::sleep_and_standby},
    {0, any, "0000 0001",           "clear display",          85_clocks, &core::clear_display},
    {0, any, "0000 0010",           "return home",            0_clocks,  &core::return_home},
    {0, any, "0000 0011",           "start oscillator",       0_clocks,  &core::start_oscillator, also_in::standby},
    {0, any, "0000 01 CMS SGS",     "driver output control",  0_clocks,  &core::driver_output_control},
    {0, any, "0000 1 AMP SLP STB",  "power control",          0_clocks,  &core::power_control, also_in::sleep_and_standby},
    {0, any, "0001 0 SW CT4-3:2",   "contrast control 1",     0_clocks,  &core::contrast_control},
    {0, 0,   "0001 1 CT2-0:3",      "contrast control 2",     0_clocks,  &core::contrast_control},
    {0, 1,   "0001 1 BT BS:2",      "contrast control 2",     0_clocks,  &core::contrast_control},
    {0, any, "0010 0 ROM I/D SB",   "entry mode set",         0_clocks,  &core::entry_mode_set},
    {0, any, "0010 1 B/W C B",      "cursor control",         0_clocks,  &core::cursor_control},
    {0, any, "0011 0 D BL LC",      "display on/off control", 0_clocks,  &core::display_control},
    {0, any, "0011 1 NL:3",         "display line control",   0_clocks,  &core::display_line_control},
    {0, any, "0100 000 DL",         "double-height control",  0_clocks,  &core::double_height_control},
    {0, any, "0111 0000",           "blink synchronisation",  0_clocks,  &core::blink_synchronisation},
    {0, any, "10 RM 0000 AD6",      "RAM address set, upper", 0_clocks,  &core::upper_address_set},
    {0, any, "11 AD5-0:6",          "RAM address set, lower", 0_clocks,  &core::set_lower_address},
    {1, any, "data:8",              "a RAM write",            0_clocks,  &core::write_data},
};
// clang-format on
constexpr core::table core::instructions = table::of<instruction_list>();

core::hd66704_core(const chip_settings& settings)
    : hd66704_hd66726_core{
          hd66704_type(),
          settings,
          {{"DDRAM", character_map(4)}, {"CGRAM", flat_map(16), ram::contents::patterns}},
          hd66704_supply} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

void core::list_own_state(state_list& list) {
  list_shared_state(list, {/*bt=*/1, /*bs=*/3, /*ac=*/0x7F});
  list.add_register("ROM", r_.rom);
  list.add_register("SB", r_.sb);
  list.add_register("BL", r_.bl);
  list.add_register("DL", r_.dl);
  list.add_register("NL", r_.nl, 6);
  list.require(shapes[r_.nl].lines != 0, "NL is not 3");
  list.add("blink origin", r_.blink_origin, 0, state_list::highest_count);
  list.add_each("unjudged nibbles", unjudged_nibbles_, [&](auto& first) {
    list.add_optional("write", first, [&](nibble_write& write) {
      list.add("at", write.when);
      list.add("RAM", write.ram, ddram, cgram);
      list.add("address", write.address, 0, 0x7F);
    });
  });
}

void core::reset() {
  judge_characters_without_sb();
  r_ = {};
  reset_shared();
  r_.blink_origin = position().frame;
}

// Tables 13 and 14
void core::derive() {
  supply_request request;
  request.on = s_.amp;
  request.factor = 2 + s_.bt;
  request.bias = 5.0 - s_.bs;
  request.contrast = std::min(25, 32 - s_.ct) / 10.0;
  derive_shared(request);
  bus_.takes_half_data = !r_.sb;
  reshape(shapes[r_.nl]);
}

bool core::write(bool rs, std::uint16_t word) { return instructions.dispatch(*this, rs, word); }

inline void core::write_data(operands given) {
  if (const auto cell = addressed_cell("written")) {
    ram& memory = rams_[s_.rm];
    const unsigned data = r_.sb ? given.word() : (given.word() & 0xF0) | (memory[*cell] & 0x0F);
    memory.write(*cell, data);
    if (user_character(data, r_.rom) && s_.rm == ddram && holds_characters() &&
        !rams_[cgram].written(data % user_characters * cell_height, cell_height)) {
      changed();
    }
  } else {
    ++tally.dropped_writes[s_.rm];
  }
  if (!r_.sb && holds_characters()) note_character_without_sb();
  step_address();
}

void core::entry_mode_set(operands given) {
  update(r_.rom, given["ROM"]);
  s_.increment = given["I/D"];
  r_.sb = given["SB"];
  derive();
}

void core::display_control(operands given) {
  update(s_.d, given["D"]);
  r_.bl = given["BL"];
  s_.lc = given["LC"];
  if (s_.d) judge_characters_without_sb();
}

void core::display_line_control(operands given) {
  const int nl = given["NL"];
  if (!check_value(*this, shapes[nl].lines != 0, "NL", nl, "0 to 2, or 4 to 6", "Table 15")) return;
  update(r_.nl, nl);
  note(usage_event::first_line_field_set);
  derive();
}

void core::double_height_control(operands given) { update(r_.dl, given["DL"]); }

void core::blink_synchronisation(operands /*given*/) { r_.blink_origin = position().frame; }

void core::upper_address_set(operands given) { set_upper_address(given["RM"], given["AD6"]); }

void core::describe(access& seen) const {
  if (!seen.rs) return instructions.describe(*this, seen);
  describe_data(seen, holds_characters() ? std::optional{r_.rom} : std::nullopt);
}

}  // namespace lcdvp::detail
