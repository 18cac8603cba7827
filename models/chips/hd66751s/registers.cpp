#include "models/chips/hd66751s/core.hpp"
#include "models/chips/hd66751s/type.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66751s_core;

constexpr int start_oscillation_index = 0x00;
constexpr int ram_index = 0x12;
constexpr std::string_view registers_listed = "00 to 0C, or 10 to 12";
constexpr std::uint16_t device_code = 0x0750;
constexpr bit_layout status{"0 L:7 00 C:6"};

}  // namespace

// Table 16. The columns are RS, the index, the bits, the name and the time.
// clang-format off
constexpr core::table::row core::register_list[17] = {
    {0, any,  "*:11 ID:5",                           "index",                      0_clocks, &core::set_index},
    {1, 0x00, "*:15 1",                              "start oscillation",          0_clocks, &core::start_oscillation, also_in::standby},
    {1, 0x01, "*:6 CMS SGS * CN *:2 NL:4",           "driver output control",      0_clocks, &core::driver_output_control},
    {1, 0x02, "*:9 B/C EOR NW:5",                    "waveform control",           0_clocks, &core::waveform_control},
    {1, 0x03, "*:3 BS:3 BT:2 *:2 DC:2 AP:2 SLP STB", "power control",              0_clocks, &core::power_control, also_in::sleep_and_standby},
    {1, 0x04, "*:10 CT:6",                           "contrast control",           0_clocks, &core::contrast_control},
    {1, 0x05, "*:11 I/D AM:2 LG:2",                  "entry mode",                 0_clocks, &core::entry_mode},
    {1, 0x06, "*:13 RT:3",                           "rotation",                   0_clocks, &core::rotation},
    {1, 0x07, "*:10 PS:2 DHE GS REV D",              "display control",            0_clocks, &core::display_control},
    {1, 0x08, "*:13 C CM:2",                         "cursor control",             0_clocks, &core::cursor_control},
    {1, 0x09, "* DE:7 * DS:7",                       "double-height position",     0_clocks, &core::double_height_position},
    {1, 0x0A, "*:9 SL:7",                            "vertical scroll",            0_clocks, &core::vertical_scroll},
    {1, 0x0B, "* HE:7 * HS:7",                       "horizontal cursor position", 0_clocks, &core::horizontal_cursor_position},
    {1, 0x0C, "* VE:7 * VS:7",                       "vertical cursor position",   0_clocks, &core::vertical_cursor_position},
    {1, 0x10, "WM:16",                               "RAM write data mask",        0_clocks, &core::write_data_mask},
    {1, 0x11, "*:5 AD:11",                           "RAM address set",            0_clocks, &core::address_set},
    {1, 0x12, "data:16",                             "RAM data",                   0_clocks, &core::write_data},
};
// clang-format on
constexpr core::table core::instructions = table::of<register_list>();

std::unique_ptr<chip_core> core::clone() const { return std::make_unique<core>(*this); }

void core::list_own_state(state_list& list) {
  list.add_register("ID", r_.index, 0x1F);
  list.add_register("CMS", r_.cms);
  list.add_register("SGS", r_.sgs);
  list.add_register("CN", r_.cn);
  list.add_register("NL", r_.nl, 0xF);
  list.add_register("B/C", r_.c_pattern);
  list.add_register("EOR", r_.eor);
  list.add_register("NW", r_.nw, 0x1F);
  list.add_register("BS", r_.bs, 7);
  list.add_register("BT", r_.bt, 3);
  list.add_register("DC", r_.dc, 3);
  list.add_register("AP", r_.ap, 3);
  modes_.list_state(list);
  list.add_register("CT", r_.ct, 0x3F);
  r_.operation.list_state(list);
  list.add_register("PS", r_.ps, 3);
  list.add_register("DHE", r_.dhe);
  list.add_register("GS", r_.gs);
  list.add_register("REV", r_.rev);
  list.add_register("D", r_.d);
  list.add_register("C", r_.c);
  list.add_register("CM", r_.cm, 3);
  list.add_register("DS", r_.doubled.start, 0x7F);
  list.add_register("DE", r_.doubled.end, 0x7F);
  list.add_register("SL", r_.sl, 0x7F);
  list.add_register("HS", r_.columns.start, 0x7F);
  list.add_register("HE", r_.columns.end, 0x7F);
  list.add_register("VS", r_.rows.start, 0x7F);
  list.add_register("VE", r_.rows.end, 0x7F);
  list.add_register("AC", r_.ac, bit_operation::ram_words - 1);
  list.add("read latch", r_.latch, 0, 0xFFFF);
  list.add("read latch fresh", r_.latch_is_fresh);
  dummy_read_.list_state(list);
  list.add_time("boost stable at", r_.boost_stable_at, {picoseconds::min()});
  list.add_part("power sequence", [&] {
    list.add_time("amplifiers stable at", r_.amplifiers_stable_at, {picoseconds::min()});
    list.add("has been lit", r_.has_been_lit);
    list.add("cut off", cut_off_, 0, static_cast<int>(cut_off::display));
  });
  supply_.list_state(list);
}

void core::reset() {
  dummy_read_.judge(*this);
  cut_off_ = power().powered() ? cut_off::nothing
             : mode().drives   ? cut_off::display
             : r_.ap != 0      ? cut_off::supply
                               : cut_off::nothing;
  r_ = {};
  modes_ = {};
  derive();
}

bool core::write(bool rs, std::uint16_t word) { return instructions.dispatch(*this, rs, word); }

inline bool core::accepts(const table::row* row, bool rs, unsigned /*word*/) {
  if (!rs) return true;
  require_reset();
  power_modes::check_oscillator(*this);
  if (row != nullptr) return modes_.accepts(*this, row->name, row->modes);
  // An index above the last register was reported when it was set.
  if (r_.index < ram_index)
    report_value(*this, "the index", r_.index, registers_listed, "Table 16");
  return false;
}

void core::set_index(operands given) {
  r_.index = given["ID"];
  check_value(*this, r_.index <= ram_index, "the index", r_.index, registers_listed, "Table 16");
}

void core::check_latch(unsigned word) const {
  const unsigned used = r_.operation.from_latch(word);
  if (used == 0) return;
  if (!r_.latch_is_fresh) {
    report(rules::logic_without_read, "", [&] {
      return finding{
          concat("the write to address ", hex(r_.ac, 3), " was combined with an old read latch, ",
                 hex(r_.latch, 4)),
          "a logic operation takes the RAM's word from the latch, which only a read fills",
          "Table 17"};
    });
  } else if ((bits(used, 7, 0) != 0 && !cgram().written(2 * r_.ac)) ||
             (bits(used, 15, 8) != 0 && !cgram().written(2 * r_.ac + 1))) {
    report_unwritten_read(*this, cgram(), r_.ac);
  }
}

inline void core::write_data(operands given) {
  bit_operation& operation = r_.operation;
  if (seldom(operation.lg != bit_operation::replace)) {
    check_latch(given.word());
    dummy_read_.follow();
  }
  dummy_read_.judge(*this);
  const int address = r_.ac;
  const unsigned kept = operation.mask();
  const unsigned stored =
      (word_at(address) & kept) | (operation.combine(given.word(), r_.latch) & ~kept);
  r_.ac = operation.step(address);
  r_.latch_is_fresh = false;
  ram& memory = rams_.front();
  if (bits(kept, 7, 0) != 0xFF) memory.write(2 * address, stored);
  if (bits(kept, 15, 8) != 0xFF) memory.write(2 * address + 1, stored >> 8);
}

read_answer core::peek(bool rs) const {
  constexpr bit_field line = status["L"], contrast = status["C"];
  if (!rs) return {line.placed(position().line) | contrast.placed(r_.ct), contrast.mask()};
  if (r_.index == start_oscillation_index) return {device_code, 0xFFFF};
  if (r_.index != ram_index) return {};
  // Read/Write modes 1 to 3
  const bool fills_latch = r_.operation.lg != bit_operation::replace && !r_.latch_is_fresh;
  if (!modes_.awake()) return {0, 0, fills_latch};
  return {r_.latch, r_.latch_is_fresh && cgram().written(2 * r_.ac, 2) ? 0xFFFFU : 0, fills_latch};
}

void core::read(bool rs) {
  if (!rs || r_.index == start_oscillation_index) return tally.count_register_read(rs);
  if (r_.index != ram_index) {
    return report(rules::unreadable_register, "", [&] {
      return finding{concat("register ", hex(r_.index), " was read"),
                     "only the device code and the RAM can be read", "Table 16"};
    });
  }
  if (!modes_.accepts(*this, "a RAM read")) return;
  if (r_.latch_is_fresh && !cgram().written(2 * r_.ac) && !cgram().written(2 * r_.ac + 1)) {
    report_unwritten_read(*this, cgram(), r_.ac);
  }
  if (r_.latch_is_fresh) {
    ++tally.ram_reads[selected_ram()];
    dummy_read_.follow();
  } else if (r_.operation.lg == bit_operation::replace) {
    dummy_read_.note(*this);  // A logic operation needs only this one read.
  }
  r_.latch = word_at(r_.ac);
  r_.latch_is_fresh = true;
}

void core::start_oscillation(operands given) {
  if (check_value(*this, given.keeps_fixed_bits(), "DB0 of start oscillation", 0, "1",
                  "Table 16")) {
    power_modes::start_oscillation(*this);
  }
}

void core::driver_output_control(operands given) {
  r_.cms = given["CMS"];
  r_.sgs = given["SGS"];
  r_.cn = given["CN"];
  r_.nl = given["NL"];
  derive();
  changed();
}

void core::waveform_control(operands given) {
  update(r_.c_pattern, given["B/C"]);
  update(r_.eor, given["EOR"]);
  update(r_.nw, given["NW"]);
}

void core::contrast_control(operands given) {
  update(r_.ct, given["CT"]);
  derive();
}

void core::entry_mode(operands given) {
  bit_operation& operation = r_.operation;
  const int am = given["AM"];
  if (check_value(*this, am <= bit_operation::two_words, "AM", am, "0 to 2", "Table 17")) {
    operation.am = static_cast<bit_operation::address_mode>(am);
  }
  operation.increment = given["I/D"];
  operation.lg = static_cast<bit_operation::logic_mode>(given["LG"]);
  operation.even_write = false;
}

void core::rotation(operands given) { r_.operation.rt = given["RT"]; }

void core::display_control(operands given) {
  const bool was_showing = showing();
  update(r_.ps, given["PS"]);
  update(r_.dhe, given["DHE"]);
  r_.gs = given["GS"];
  r_.rev = given["REV"];
  update(r_.d, given["D"]);
  if (!was_showing) check_booster_is_stable("the display went on after a change of boost factor");
  check_power_on_order();
}

void core::cursor_control(operands given) {
  r_.c = given["C"];
  r_.cm = given["CM"];
}

core::span core::checked_span(operands given, std::string_view start, std::string_view end) const {
  const span wanted{given[start], given[end]};
  if (wanted.start <= wanted.end) return wanted;
  report(rules::prohibited_value, start, [&] {
    return finding{
        concat(start, " is ", hex(wanted.start), ", after ", end, ", which is ", hex(wanted.end)),
        concat(start, " must not be greater than ", end), "Instruction Descriptions",
        "Put the start in the low byte, and the end in the high byte."};
  });
  return wanted;
}

void core::double_height_position(operands given) {
  r_.doubled = checked_span(given, "DS", "DE");
  changed();
}

void core::vertical_scroll(operands given) { update(r_.sl, given["SL"]); }

void core::horizontal_cursor_position(operands given) {
  r_.columns = checked_span(given, "HS", "HE");
}

void core::vertical_cursor_position(operands given) { r_.rows = checked_span(given, "VS", "VE"); }

void core::write_data_mask(operands given) { r_.operation.wm = given["WM"]; }

void core::address_set(operands given) {
  dummy_read_.judge(*this);
  r_.ac = given["AD"];
  r_.operation.even_write = false;
  r_.latch_is_fresh = false;
}

void core::describe(access& seen) const {
  if (seen.rs && r_.index == ram_index) {
    const bool dummy = !seen.write && !r_.latch_is_fresh;
    return dummy ? describe_dummy_read(seen) : cgram().describe(r_.ac, seen, 3);
  }
  if (seen.write) return instructions.describe(*this, seen);
  if (!seen.rs) return status.describe("status", seen);
  if (r_.index == start_oscillation_index) seen.instruction = "device code";
  seen.meaning = seen.instruction.empty() ? "no readable register" : seen.instruction;
}

}  // namespace lcdvp::detail
