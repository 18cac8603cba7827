#include "models/chips/hd66726/core.hpp"
#include "models/chips/hd66726/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66726_core;

constexpr internal_supply_facts hd66726_supply = [] {
  internal_supply_facts facts;
  facts.vci = {1_V, 4_V};
  facts.vlcd = {4.5_V, 13_V};
  facts.top_margin = 0.1_V;
  facts.bottom_margin = 0.1_V;
  facts.margin_source = "Table 37";
  // Booster Characteristics has 5.9, 8.9 and 11.8 V from 3.0 V.
  facts.drop = {0, 0, 0.1, 0.1, 0.2};
  facts.settling_time = 10ms;
  return facts;
}();

constexpr double biases[] = {8, 7, 6, 5.5, 5, 4.5, 4, 2};  // Table 19

// Tables 21 and 34 give the lines and their clocks for each NL.
constexpr scan_shape shapes[] = {{2, 340}, {10, 68}, {18, 38}, {26, 26}, {34, 20}, {42, 16}};
constexpr int serial_dummy_words = 2;

// Tables 26 to 29
std::vector<ram> rams_by_rm() {
  return {{"DDRAM", address_map{/*runs=*/5, /*length=*/16, /*run_shift=*/4}},
          {"CGRAM (2)", flat_map(96)},
          {"CGRAM (1)", address_map{/*runs=*/4, /*length=*/96, /*run_shift=*/8}},
          {"SEGRAM", flat_map(96), ram::contents::icons}};
}

}  // namespace

// Table 30. The columns are RS, SW, the code, the name and the time.
// clang-format off
constexpr core::table::row core::instruction_list[24] = {
    {0, any, "0000 0000",           "NOP",                       0_clocks,  &core::no_operation, also_in::sleep_and_standby},
    {0, any, "0000 0001",           "clear display",             85_clocks, &core::clear_display},
    {0, any, "0000 0010",           "return home",               0_clocks,  &core::return_home},
    {0, any, "0000 0011",           "start oscillation",         0_clocks,  &core::start_oscillator, also_in::standby},
    {0, any, "0000 01 CMS SGS",     "driver output control",     0_clocks,  &core::driver_output_control},
    {0, any, "0000 1 AMP SLP STB",  "power control",             0_clocks,  &core::power_and_scan_control, also_in::sleep_and_standby},
    {0, any, "0001 0 SW=0 CT4-3:2", "contrast control 1",        0_clocks,  &core::contrast_control},
    {0, any, "0001 0 SW=1 BT:2",    "contrast control 1",        0_clocks,  &core::contrast_control},
    {0, 0,   "0001 1 CT2-0:3",      "contrast control 2",        0_clocks,  &core::contrast_control},
    {0, 1,   "0001 1 BS:3",         "contrast control 2",        0_clocks,  &core::contrast_control},
    {0, any, "0010 0 REV I/D GR",   "entry mode set",            0_clocks,  &core::entry_mode_set},
    {0, any, "0010 1 B/W C B",      "cursor control",            0_clocks,  &core::cursor_control},
    {0, any, "0011 0 D CEN LC",     "display on/off control",    0_clocks,  &core::display_control},
    {0, any, "0011 1 NL:3",         "display line control",      0_clocks,  &core::display_line_control},
    {0, any, "0100 0 DL3 DL2 DL1",  "double-height control",     0_clocks,  &core::double_height_control},
    {0, any, "0100 1 SN:3",         "vertical scroll control 1", 0_clocks,  &core::start_line},
    {0, any, "0101 0 SL:3",         "vertical scroll control 2", 0_clocks,  &core::start_raster},
    {0, any, "0101 1 - RL5 RL4",    "CGROM bank control 1",      0_clocks,  &core::bank_control_1},
    {0, any, "0110 0 RL3 RL2 RL1",  "CGROM bank control 2",      0_clocks,  &core::bank_control_2},
    {0, any, "0110 1 IRE KF:2",     "key scan control",          0_clocks,  &core::key_scan_control, also_in::sleep_and_standby},
    {0, any, "0111 0 PT2 PT1 PT0",  "port control",              0_clocks,  &core::port_control, also_in::sleep_and_standby},
    {0, any, "10 RM:2 AD9-6:4",     "RAM address set, upper",    0_clocks,  &core::upper_address_set},
    {0, any, "11 AD5-0:6",          "RAM address set, lower",    0_clocks,  &core::set_lower_address},
    {1, any, "data:8",              "a RAM write",               0_clocks,  &core::write_data},
};
// clang-format on
constexpr core::table core::instructions = table::of<instruction_list>();

core::hd66726_core(const chip_settings& settings)
    : hd66704_hd66726_core{hd66726_type(), settings, rams_by_rm(), hd66726_supply},
      standby_scans_all_keys_{settings.standby_scans_all_keys} {}

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

void core::list_own_state(state_list& list) {
  list_shared_state(list, {/*bt=*/3, /*bs=*/7, /*ac=*/0x3FF});
  list.add_register("REV", r_.rev);
  list.add_register("GR", r_.gr);
  list.add_register("CEN", r_.cen);
  list.add_register("NL", r_.nl, ddram_lines);
  list.add_register("DL", r_.dl, 7);
  list.add_register("SN", r_.sn, ddram_lines - 1);
  list.add_register("SL", r_.sl, 7);
  list.add_register("RL", r_.rl, 0x1F);
  list.add_register("IRE", r_.ire);
  list.add_register("PT", r_.pt, 7);
  scanner_.list_state(list);
  list.add("next scan register", r_.next_scan_register, 0, key_strobes - 1);
  list.add("standby scans all keys", standby_scans_all_keys_);
}

void core::reset() {
  r_ = {};
  reset_shared();
  const std::int64_t count = clock().count_at(now());
  scanner_.set_halted(count, false);
  scanner_.set_cycle(count, 0);
}

// Tables 17 to 19
void core::derive() {
  supply_request request;
  request.on = s_.amp;
  request.factor = 1 + s_.bt;
  request.bias = biases[s_.bs];
  request.contrast = (32 - s_.ct) / 10.0;
  derive_shared(request);
  reshape(shapes[r_.nl]);
}

bool core::write(bool rs, std::uint16_t word) { return instructions.dispatch(*this, rs, word); }

inline void core::write_data(operands given) {
  const unsigned code = given.word();
  dummy_read_.judge(*this);
  const auto cell = addressed_cell("written");
  if (cell && s_.rm == ddram && seldom(user_character(code, 1).has_value())) note_pattern(code);
  ram& memory = rams_[s_.rm];
  read_primed_ = false;
  step_address();
  if (cell) return memory.write(*cell, code);
  ++tally.dropped_writes[s_.rm];
}

// The codes that select a pattern in bank 0 do so in bank 1 too.
void core::note_pattern(int code) {
  const auto user = user_character(code, bank_at_address());
  if (!user) return;
  const ram& patterns = rams_[cgram_1];
  const int first = *user * cell_width;
  if (!patterns.written(first, cell_width) || patterns.at_risk(first, cell_width)) changed();
}

int core::begin_serial_read(bool rs) {
  dummy_read_.judge(*this);  // Each frame has its own dummy words.
  r_.next_scan_register = 0;
  return rs ? serial_dummy_words : 0;
}

read_answer core::peek(bool rs) const {
  if (!rs) return {peek_keys()};
  if (!modes_.awake() || next_read_is_dummy()) return {};
  const ram& memory = rams_[s_.rm];
  return {busy() ? 0U : memory.at_address(s_.ac, 0), memory.written_at_address(s_.ac) ? 0xFFU : 0};
}

void core::read(bool rs) { rs ? read_data() : read_keys(); }

void core::read_data() {
  if (!modes_.accepts(*this, "a RAM read")) return;
  const bool dummy = next_read_is_dummy();
  read_primed_ = true;
  if (dummy) return dummy_read_.note(*this);
  dummy_read_.follow();
  const auto cell = addressed_cell("read");
  if (cell) ++tally.ram_reads[s_.rm];
  if (cell && !rams_[s_.rm].written(*cell)) report_unwritten_read(*this, rams_[s_.rm], s_.ac);
  step_address();
}

void core::entry_mode_set(operands given) {
  r_.rev = given["REV"];
  s_.increment = given["I/D"];
  update(r_.gr, given["GR"]);
}

void core::display_control(operands given) {
  update(s_.d, given["D"]);
  update(r_.cen, given["CEN"]);
  s_.lc = given["LC"];
}

void core::display_line_control(operands given) {
  const int nl = given["NL"];
  if (!check_value(*this, nl <= ddram_lines, "NL", nl, "0 to 5", "Table 21")) return;
  update(r_.nl, nl);
  note(usage_event::first_line_field_set);
  derive();
}

void core::double_height_control(operands given) {
  update(r_.dl, given["DL3"] << 2 | given["DL2"] << 1 | given["DL1"]);
}

void core::start_line(operands given) {
  const int sn = given["SN"];
  if (check_value(*this, sn < ddram_lines, "SN", sn, "0 to 4", "Table 22")) update(r_.sn, sn);
}

void core::start_raster(operands given) { update(r_.sl, given["SL"]); }

void core::bank_control_1(operands given) {
  check_value(*this, given.keeps_fixed_bits(), "DB2 of CGROM bank control 1", 1, "0", "Table 30");
  update(r_.rl, given["RL5"] << 4 | given["RL4"] << 3 | bits(r_.rl, 2, 0));
}

void core::bank_control_2(operands given) {
  update(r_.rl, bits(r_.rl, 4, 3) << 3 | given["RL3"] << 2 | given["RL2"] << 1 | given["RL1"]);
}

void core::port_control(operands given) {
  update(r_.pt, given["PT2"] << 2 | given["PT1"] << 1 | given["PT0"]);
}

void core::upper_address_set(operands given) { set_upper_address(given["RM"], given["AD9-6"]); }

void core::find_own_conditions(conditions& found) const {
  find_shared_conditions(found);
  const supply_outputs out = supply(never);
  if (showing() && s_.amp && s_.bt > 0 && out.vlcd_is_vlout()) {
    require_within(found, "VLOUT", out.booster[0], {inputs().vcc, 100_V}, "Booster Characteristics",
                   a_sequence);
  }
  // Table 41 disables just the settings that would cut a double-height line in two.
  int rows = 0;
  for (int line = 0; rows < r_.nl * cell_height; ++line) rows += line_height(line);
  if (r_.nl < 2 || rows == r_.nl * cell_height) return;
  found.add(rules::prohibited_value, "DL", a_sequence, [&] {
    return finding{concat("DL is ", r_.dl, " with ", r_.nl, " lines"),
                   "a double-height line must fit into the lines that are driven", "Table 41"};
  });
}

void core::describe(access& seen) const {
  if (seen.rs) {
    const bool dummy = !seen.write && next_read_is_dummy();
    return dummy ? describe_dummy_read(seen) : describe_data(seen, bank_at_address());
  }
  if (seen.write) return instructions.describe(*this, seen);
  seen.instruction = "key scan data read";
  seen.fields = {{"KSD", seen.word}};
  seen.meaning = concat("SCAN", r_.next_scan_register);
}

}  // namespace lcdvp::detail
