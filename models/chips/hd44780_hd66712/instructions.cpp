#include "models/chips/hd44780_hd66712/core.hpp"
#include "models/chips/hd44780_hd66712/type.hpp"
#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {
namespace {

using core = lcd2_core;

constexpr int tallest_pattern = 11;  // HD44780U Table 5
constexpr bit_layout status{"BF AC:7"};

}  // namespace

core::lcd2_core(const chip_type& type, const chip_settings& settings, std::vector<ram> rams,
                std::shared_ptr<const character_rom> rom, const external_ladder_facts& supply)
    : chip_core{type, settings, std::move(rams)}, rom_{std::move(rom)}, supply_{supply, settings} {}

void core::list_shared_state(state_list& list, ram_index last_ram) {
  list.show_register("BF", free() ? 0 : 1);
  list.add_register("AC", r_.ac, 0x7F);
  list.add_register("I/D", r_.increment);
  list.add_register("S", r_.s);
  list.add_register("D", r_.d);
  list.add_register("C", r_.c);
  list.add_register("B", r_.b);
  list.add_register("DL", r_.dl);
  list.add_register("N", r_.n);
  dr_.list_state(list);
  if (list.wants_only_registers()) return;
  list.add("display shift", r_.shift, 0, ddram_size - 1);
  list.add("selected RAM", r_.selected, ddram, last_ram);
  list.add("AC before tADD", old_ac_, 0, 0x7F);
  list.add("FF written", r_.ff_written);
  list.add("recovering", r_.recovering);
  list.add("function set due", r_.function_set_due);
  list.add("entry mode due", r_.entry_mode_due);
  list.add("transfers to step", r_.transfers_to_step, 0, transfers_of_initialisation);
  list.add("stray nibble", r_.stray_nibble, 0, 0xF);
  std::vector<std::uint8_t> modes(lines_at_write_.begin(), lines_at_write_.end());
  list.add("lines at write", modes);
  std::copy(modes.begin(), modes.end(), lines_at_write_.begin());
  supply_.list_state(list);
}

void core::reset_registers(bool two_lines) {
  r_ = {};
  r_.n = two_lines;
  derive();
  clear();
  dr_.outdate();  // By Read Data, the first read is invalid unless an address was set.
  if (internal_reset_fails() && !power().held_in_reset()) fail_reset();
}

void core::derive_shared(int lines, int pattern_bytes) {
  supply_.adjust(*this, /*boosting=*/type().has_booster);
  // Until the bus is in step, `step_bus` pairs the nibbles.
  bus_.out_of_step = r_.transfers_to_step != 0;
  bus_.transfer_bits = r_.dl || bus_.out_of_step ? 8 : 4;
  rams_[ddram].remap(character_map(lines));
  pattern_bytes_ = pattern_bytes;
}

void core::set_interface(bool eight_bits) {
  r_.dl = eight_bits;
  note(usage_event::width_chosen);
  note(usage_event::first_line_field_set);
}

void core::follow_text(unsigned code) {
  const int shown_bytes = std::min(pattern_bytes_, tallest_pattern);
  if (code < first_rom_code && !rams_[cgram].written(pattern_address(code), shown_bytes)) changed();
  if (r_.s) shift_display(r_.increment);
}

read_answer core::peek(bool rs) const {
  if (rs) return dr_.answer(busy(), rams_[r_.selected], r_.ac);
  constexpr bit_field bf = status["BF"], ac = status["AC"];
  const bool lags = now() < timer().settled_at() && type().times.t_add.count > 0;
  return {bf.placed(busy() || busy_flag_stuck) | ac.placed(lags ? old_ac_ : r_.ac), 0xFF};
}

void core::read(bool rs) {
  if (bus_.out_of_step) return report_out_of_step("a read");
  if (!rs) {
    owe_pause_after_poll(*this);
    return tally.count_register_read(rs);
  }
  if (dr_.check_read(*this, rams_[r_.selected], r_.ac)) ++tally.ram_reads[r_.selected];
  occupy(ram_read, type().times.data);
  step_after_data(rams_[r_.selected].map());
  prefetch();
}

void core::select(ram_index memory, int address) {
  r_.selected = memory;
  r_.ac = address;
  r_.ff_written = false;
  prefetch();
}

void core::prefetch() { dr_.fetched(rams_[r_.selected].at_address(r_.ac, 0x20)); }

void core::clear() {
  rams_[ddram].fill(0x20);
  r_.increment = true;
  go_home();
}

void core::go_home() {
  update(r_.shift, 0);
  select(ddram, 0);
}

void core::clear_display(operands /*given*/) { clear(); }

void core::return_home(operands /*given*/) { go_home(); }

void core::entry_mode_set(operands given) {
  r_.increment = given["I/D"];
  r_.s = given["S"];
  if (r_.s) may_shift("S was set");
}

void core::display_control(operands given) {
  update(r_.d, given["D"]);
  r_.c = given["C"];
  r_.b = given["B"];
}

// HD44780U Table 7 and HD66712 Table 10
void core::cursor_or_display_shift(operands given) {
  const bool right = given["R/L"];
  if (given["S/C"]) return shift_display(!right);
  r_.ac = next_address(rams_[r_.selected].map(), right);
  r_.selected == ddram ? prefetch() : dr_.outdate();
}

void core::shift_display(bool left) {
  if (!may_shift("a display shift was asked for")) return;
  update(r_.shift, (r_.shift + (left ? 1 : ddram_size - 1)) % ddram_size);
}

void core::set_cgram_address(operands given) { select(cgram, given["ACG"]); }

void core::set_ddram_address(operands given) {
  const int address = given["ADD"];
  const bool is_ff = address == 0x7F;
  const bool repeats = r_.ff_written && r_.ac == alias_of(address);
  if (is_ff) note(repeats ? usage_event::poll_repeated : usage_event::poll_written);
  note_text_address(address);
  select(ddram, alias_of(address));
  if (!rams_[ddram].map().holds(address)) {
    report(rules::bad_address, rams_[ddram].name(), [&] {
      finding words = bad_address_finding(*this, rams_[ddram], address, "set");
      if (r_.ac != address)
        words.advice =
            concat("Use an address that the map has; from this one the counter jumps to ",
                   hex(r_.ac), '.');
      return words;
    });
  }
  r_.ff_written = is_ff;
}

void core::describe_data(access& seen) const {
  if (!seen.rs) return status.describe("status", seen);
  if (!seen.write && dr_.stale()) return describe_dummy_read(seen);
  rams_[r_.selected].describe(r_.ac, seen);
  if (r_.selected == ddram && seen.word >= first_rom_code) rom_->describe(seen.word, seen);
}

shown_character core::shown_at(std::optional<int> address, bool cursor_on) const {
  if (!address) return {};
  const std::uint8_t code = rams_[ddram].at_address(*address, ' ');
  const char32_t user = first_user_character + pattern_address(code) / pattern_bytes_;
  return {code < first_rom_code ? user : rom_->character(code), cursor_on && *address == r_.ac,
          rams_[ddram].map().index(*address), /*cells=*/1};
}

std::optional<char32_t> core::lone_character(int cell) const {
  const std::uint8_t code = rams_[ddram][cell];
  if (code >= first_rom_code) return rom_->character(code);
  if (rams_[cgram].written(pattern_address(code))) return std::nullopt;
  return first_user_character;
}

std::vector<std::uint16_t> core::words_for(char32_t wanted) const {
  const char32_t user = wanted - first_user_character;
  if (user < static_cast<char32_t>(cgram_size / pattern_bytes_)) {
    return {static_cast<std::uint16_t>(user * pattern_bytes_ / 8)};
  }
  if (const auto code = rom_->code_for(wanted)) return {*code};
  return {};
}

}  // namespace lcdvp::detail
