#include <algorithm>

#include "models/chips/hd66730/core.hpp"
#include "models/chips/hd66730/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66730_core;

constexpr external_ladder_facts hd66730_supply = [] {
  external_ladder_facts facts;
  // Booster Characteristics has 8.9 V from 4.5 V, and 7.8 V from 2.7 V, each at 0.25 mA.
  facts.doubler_resistance = 0.4_kohm;
  facts.tripler_resistance = 1.2_kohm;
  facts.vci = {1_V, 5_V};
  facts.drive = {3_V, 15_V};
  facts.highest_boost = 15_V;
  return facts;
}();

constexpr int data_index = 9;
constexpr clocks clear_clocks = 492_clocks;
constexpr std::uint8_t half_size_space = 0xA0;
constexpr int longest_scroll = 48;
constexpr bit_layout status{"BF NF:2 * LF:4"};

}  // namespace

// Table 18. The columns are RS, the index, the bits, the name and the time. Writes to the other
// indexes are ignored. The index takes its time only when the chip is not initialising.
// clang-format off
constexpr core::table::row core::register_list[12] = {
    {0, any, "*:4 ID:4",                   "index",             0_clocks,     &core::set_index},
    {1, 0x0, "00000 I/D RM:2",             "entry mode",        short_clocks, &core::entry_mode},
    {1, 0x1, "0 BST EXT2 EXT1 DT:2 0 DCL", "function set",      short_clocks, &core::function_set},
    {1, 0x2, "0000 CHM C CM:2",            "cursor control",    short_clocks, &core::cursor_control},
    {1, 0x3, "00000 ST DC DS",             "display control 1", short_clocks, &core::display_control_1},
    {1, 0x4, "00 NC:2 00 NL:2",            "display control 2", short_clocks, &core::display_control_2},
    {1, 0x5, "0 SN:2 0 SL:4",              "scroll control 1",  short_clocks, &core::scroll_control_1},
    {1, 0x6, "00 PS:2 SE:4",               "scroll control 2",  short_clocks, &core::scroll_control_2},
    {1, 0x7, "00 SQ:6",                    "scroll control 3",  short_clocks, &core::scroll_control_3},
    {1, 0x8, "RA:8",                       "RAM address",       short_clocks, &core::set_address},
    {1, 0x9, "data:8",                     "a RAM write",       short_clocks, &core::write_data},
    {1, 0xF, "TSR:8",                      "test",              short_clocks, &core::test_register},
};
// clang-format on
constexpr core::table core::instructions = table::of<register_list>();

// Tables 15 to 17
core::hd66730_core(const chip_settings& settings)
    : chip_core{type_named(settings.chip),
                settings,
                {{"DDRAM", flat_map(ddram_size)},
                 {"CGRAM", address_map{/*runs=*/8, user_character_bytes, /*run_shift=*/5}},
                 {"SEGRAM", flat_map(16), ram::contents::icons}}},
      rom_{settings.rom == "A01" ? kanji::rom::a01 : kanji::rom::a00},
      supply_{hd66730_supply, settings} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

void core::list_own_state(state_list& list) {
  list.show_register("BF", free() ? 0 : 1);
  list.add_register("ID", index_, 0xF);
  list.add_register("I/D", r_.increment);
  list.add_register("RM", r_.rm, 3);
  list.add_register("BST", r_.bst);
  list.add_register("EXT2", r_.ext2);
  list.add_register("EXT1", r_.ext1);
  list.add_register("DT", r_.dt, 3);
  list.add_register("C", r_.c);
  list.add_register("CM", r_.cm, 3);
  list.add_register("ST", r_.st);
  list.add_register("DC", r_.dc);
  list.add_register("DS", r_.ds);
  list.add_register("NC", r_.nc, 3);
  list.add_register("NL", r_.nl, 3);
  list.require(r_.nl != 2, "NL is not 2");
  list.add_register("SN", r_.sn, 3);
  list.add_register("SL", r_.sl, rasters - 1);
  list.add_register("PS", r_.ps, 3);
  list.add_register("SE", r_.se, 0xF);
  list.add_register("SQ", r_.sq, longest_scroll);
  list.add_register("RA", r_.rar, 0xFF);
  dr_.list_state(list);
  list.add("index set", r_.index_set);
  list.add("address set", r_.address_set);
  list.add_optional("text changed", text_changed_,
                    [&](picoseconds& at) { list.add_time("at", at); });
  list.add_optional("last text write", last_text_write_, [&](text_write& last) {
    list.add("index", last.index, 0, ddram_size - 1);
    list.add("role", last.plays, 0, static_cast<int>(text_write::role::upper));
  });
  list.add_each("text writes", text_writes_, [&](access_site& site) { list.add("at", site); });
  supply_.list_state(list);
}

void core::reset() {
  r_ = {};
  derive();
  rams_[ddram].fill(half_size_space);
  dr_.outdate();
}

// By Tables 24 to 27, a raster line takes one clock for each dot that NC allows.
void core::derive() {
  supply_.adjust(*this, r_.bst);
  rams_[ddram].remap(character_map(lines()));
  clock_divider_ = r_.st ? 32 : 1;
  reshape({duty_lines() * rasters + 1, shown_bytes() * byte_dots * clock_divider_});
}

// Table 14
int core::shown_bytes() const {
  if (r_.nc == 0) return 12;
  const int length = text_map().length;
  return r_.nc == 1 ? std::max(20, length / 2) : length;
}

bool core::write(bool rs, std::uint16_t word) { return instructions.dispatch(*this, rs, word); }

inline bool core::accepts(const table::row* /*row*/, bool rs, unsigned /*word*/) {
  dr_.judge_stale_read(log());
  if (seldom(text_is_left_alone())) judge_text();
  if (!rs) return true;
  require_reset();
  check_set(r_.index_set, "the index");
  if (seldom(index_ != data_index)) last_text_write_.reset();
  return true;
}

void core::set_index(operands given) {
  if (seldom(given.word() == 0xFF))
    note(index_ == 0xF ? usage_event::poll_repeated : usage_event::poll_written);
  index_ = given["ID"];
  check_index();
  r_.index_set = true;
  if (free() || !timer().initialising()) occupy("an index write", short_clocks);
}

void core::entry_mode(operands given) {
  check_reserved(given);
  const int before = selected_ram();
  r_.increment = given["I/D"];
  r_.rm = given["RM"];
  if (selected_ram() != before) dr_.outdate();
}

void core::function_set(operands given) {
  check_reserved(given);
  if (!type().takes_segment_drivers) {
    const int ext = given["EXT2"] << 1 | given["EXT1"];
    check_value(*this, ext == 3, "EXT", ext, "3 on the HD66731", "Function Set Register");
  }
  update(r_.bst, given["BST"]);
  update(r_.ext2, given["EXT2"]);
  update(r_.ext1, given["EXT1"]);
  update(r_.dt, given["DT"]);
  note(usage_event::second_line_field_set);
  derive();
  if (!given["DCL"]) return;
  occupy("display clear", clear_clocks);
  rams_[ddram].fill(half_size_space);
  home();
}

void core::home() {
  r_.rm = 0;
  point_at(0);
}

void core::cursor_control(operands given) {
  check_reserved(given);
  r_.c = given["C"];
  r_.cm = given["CM"];
  if (given["CHM"]) home();
}

void core::display_control_1(operands given) {
  check_reserved(given);
  update(r_.st, given["ST"]);
  update(r_.dc, given["DC"]);
  update(r_.ds, given["DS"]);
  derive();
  text_changed_ = now();
}

void core::display_control_2(operands given) {
  check_reserved(given);
  const int nl = given["NL"];
  if (check_value(*this, nl != 2, "NL", nl, "0, 1 or 3", "Table 14")) update(r_.nl, nl);
  note(usage_event::first_line_field_set);
  update(r_.nc, given["NC"]);
  derive();
  text_changed_ = now();
}

void core::scroll_control_1(operands given) {
  check_reserved(given);
  const int sl = given["SL"];
  if (check_value(*this, sl < rasters, "SL", sl, "0 to C", "Scroll Control Register 1")) {
    update(r_.sl, sl);
  }
  update(r_.sn, given["SN"]);
}

void core::scroll_control_2(operands given) {
  check_reserved(given);
  update(r_.ps, given["PS"]);
  update(r_.se, given["SE"]);
  text_changed_ = now();
}

void core::scroll_control_3(operands given) {
  check_reserved(given);
  update(r_.sq, std::min(given["SQ"], longest_scroll));
}

void core::test_register(operands given) {
  check_value(*this, given["TSR"] == 0, "the test register", given["TSR"], "00", "Test Register");
}

// RAM Address Register says that an address between two CGRAM characters is ignored.
void core::set_address(operands given) {
  const int rar = given["RA"];
  if (selected_ram() != cgram || check_address(*this, rams_[cgram], rar, "set")) point_at(rar);
}

void core::point_at(int rar) {
  r_.rar = rar;
  r_.address_set = true;
  check_address(*this, rams_[selected_ram()], address(), "set");
  prefetch();
}

void core::prefetch() { dr_.fetched(rams_[selected_ram()].at_address(address(), 0)); }

inline void core::write_text(int index, unsigned byte) {
  text_changed_ = now();
  // A kanji's lower byte is never below 10, and an upper byte with no attribute always is.
  using role = text_write::role;
  const role before = last_text_write_ ? last_text_write_->plays : role::upper;
  const bool upper = before == role::lower || (seldom(byte < 0x10) && before != role::upper);
  last_text_write_ = {index, byte >= 0x80 ? role::half_or_lower
                             : upper      ? role::upper
                                          : role::lower};
  rams_[ddram].write(index, byte);
  // Either byte can complete the code of a user character that was never defined.
  if (seldom(byte < 8) && index + 1 < rams_[ddram].size()) note_user_character(index);
  if (seldom((byte & 0x8F) == 0) && index > 0) note_user_character(index - 1);
  if (log()) text_writes_[index] = log()->mark(now());
}

[[gnu::always_inline]] inline void core::write_data(operands given) {
  const unsigned data = given.word();
  check_set(r_.address_set, "the RAM address");
  const int which = selected_ram();
  ram& memory = rams_[which];
  const int at = address();
  const address_map& map = memory.map();
  dr_.written(data);
  r_.rar = map.step(at, r_.increment);
  if (seldom(!map.holds(at))) {
    ++tally.dropped_writes[which];
    report_address(*this, memory, at, "written");
  } else {
    seldom(which != ddram) ? memory.write(map.index(at), data) : write_text(map.index(at), data);
  }
  if (seldom(which == segram))
    check_value(*this, bits(data, 7, 6) != 3, "B", 3, "0, 1 or 2", "Table 8");
}

// Tables 9 and 10
read_answer core::peek(bool rs) const {
  if (rs) return dr_.answer(busy(), rams_[selected_ram()], address());
  constexpr bit_field bf = status["BF"], nf = status["NF"], lf = status["LF"];
  const source_row read = source_of(position().line, std::max(lines(), duty_lines()));
  return {bf.placed(busy() || busy_flag_stuck) | nf.placed(read.line) | lf.placed(read.raster),
          bf.mask()};
}

void core::read(bool rs) {
  if (!rs) return tally.count_register_read(rs);
  check_set(r_.index_set, "the index");
  if (!check_value(*this, index_ == data_index, "the index of a read", index_, "9", "Table 3")) {
    return;
  }
  check_set(r_.address_set, "the RAM address");
  const ram& memory = rams_[selected_ram()];
  if (dr_.check_read(*this, memory, address())) ++tally.ram_reads[selected_ram()];
  occupy("a RAM read", short_clocks);
  r_.rar = memory.map().step(address(), r_.increment);
  prefetch();
}

int core::begin_serial_read(bool rs) {
  if (rs) timer().settle_at(now() + execution_time(short_clocks));
  return 0;
}

void core::describe(access& seen) const {
  if (!seen.write && !seen.rs) return status.describe("status", seen);
  if (!seen.write && dr_.stale()) return describe_dummy_read(seen);
  if (seen.rs && index_ == data_index) {
    if (seen.write && selected_ram() == ddram) describe_text(seen);
    return rams_[selected_ram()].describe(address(), seen);
  }
  if (seen.write) return instructions.describe(*this, seen);
  seen.meaning = "no register";
}

}  // namespace lcdvp::detail
