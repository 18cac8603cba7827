#include "models/chips/hd66704_hd66726/core.hpp"

#include <utility>

#include "models/core/text/embedded_text.hpp"
#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {

using shared_core = hd66704_hd66726_core;

shared_core::hd66704_hd66726_core(const chip_type& type, const chip_settings& settings,
                                  std::vector<ram> rams, const internal_supply_facts& supply_facts)
    : chip_core{type, settings, std::move(rams)},
      supply_{supply_facts, type, settings},
      rom_{std::make_shared<character_rom>(embedded_text("chips/hd66704_hd66726/roms/a03.txt"),
                                           font_5x8(), settings.rom_image)} {}

void shared_core::reset_shared() {
  judge_address();
  s_ = {};
  modes_ = {};
  clear();
  derive();
}

void shared_core::derive_shared(const supply_request& request) {
  bus_.transfer_bits = bus_.kind == bus_kind::serial ? 8 : data_lines(bus_.kind);
  supply_.adjust(*this, request);
}

void shared_core::find_shared_conditions(conditions& found) const {
  power_modes::find_conditions(*this, found);
  supply_.find_conditions(*this, found);
}

void shared_core::list_shared_state(state_list& list, const highest_values& highest) {
  list.add_register("CMS", s_.cms);
  list.add_register("SGS", s_.sgs);
  list.add_register("AMP", s_.amp);
  modes_.list_state(list);
  list.add_register("SW", s_.sw);
  list.add_register("CT", s_.ct, 0x1F);
  list.add_register("BT", s_.bt, highest.bt);
  list.add_register("BS", s_.bs, highest.bs);
  list.add_register("I/D", s_.increment);
  list.add_register("B/W", s_.bw);
  list.add_register("C", s_.c);
  list.add_register("B", s_.b);
  list.add_register("D", s_.d);
  list.add_register("LC", s_.lc);
  list.add_register("RM", s_.rm, static_cast<int>(rams_.size()) - 1);
  list.add_register("AC", s_.ac, highest.ac);
  list.add("read primed", read_primed_);
  dummy_read_.list_state(list);
  list.add_optional("half-set address", unjudged_, [&](half_set_address& set) {
    list.add("at", set.when);
    list.add("upper", set.upper);
  });
  supply_.list_state(list);
}

bool shared_core::refuse_unknown(unsigned word) {
  judge_address();
  return modes_.accepts(*this, "an instruction") &&
         check_value(*this, false, "an instruction code", word, "one of the instruction list's",
                     type().cites.instructions);
}

void shared_core::clear() {
  rams_[ddram].fill(0x20);
  s_.increment = true;
  point_at(ddram, 0);
}

void shared_core::point_at(int memory, int address) {
  dummy_read_.judge(*this);
  s_.rm = memory;
  s_.ac = address;
  read_primed_ = false;
}

void shared_core::clear_display(operands /*given*/) { clear(); }

void shared_core::return_home(operands /*given*/) { point_at(ddram, 0); }

void shared_core::driver_output_control(operands given) {
  update(s_.cms, given["CMS"]);
  update(s_.sgs, given["SGS"]);
}

void shared_core::power_control(operands given) {
  update(s_.amp, given["AMP"]);
  modes_.set(*this, given["SLP"], given["STB"]);
  derive();
}

void shared_core::cursor_control(operands given) {
  s_.bw = given["B/W"];
  s_.c = given["C"];
  s_.b = given["B"];
}

void shared_core::contrast_control(operands given) {
  if (given.has("SW")) s_.sw = given["SW"];
  if (given.has("CT4-3") && !s_.sw) update(s_.ct, given["CT4-3"] << 3 | bits(s_.ct, 2, 0));
  if (given.has("CT2-0")) update(s_.ct, bits(s_.ct, 4, 3) << 3 | given["CT2-0"]);
  if (given.has("BT")) update(s_.bt, given["BT"]);
  if (given.has("BS")) update(s_.bs, given["BS"]);
  derive();
}

void shared_core::set_upper_address(int memory, int upper_bits) {
  point_at(memory, upper_bits << 6 | bits(s_.ac, 5, 0));
  address_half_set(true);
}

void shared_core::set_lower_address(operands given) {
  point_at(s_.rm, (s_.ac >> 6 << 6) | given["AD5-0"]);
  address_half_set(false);
}

void shared_core::address_half_set(bool upper) {
  const bool second_half = std::exchange(unjudged_, std::nullopt).has_value();
  if (!log() || rams_[s_.rm].map().holds(s_.ac)) return;
  unjudged_ = {log()->mark(now()), upper};
  if (second_half) judge_address();
}

void shared_core::judge_address() {
  const auto set = std::exchange(unjudged_, std::nullopt);
  if (!set || !log()) return;
  const ram& memory = rams_[s_.rm];
  log()->report(rules::bad_address, memory.name(), set->when,
                [&] { return bad_address_finding(*this, memory, s_.ac, "set"); });
}

void shared_core::describe_data(access& seen, std::optional<int> bank) const {
  rams_[s_.rm].describe(s_.ac, seen);
  if (s_.rm == ddram && bank && !user_character(seen.word, *bank)) {
    rom_->describe(*bank << 8 | seen.word, seen);
  }
}

char32_t shared_core::character(int code, int bank, int user_characters) const {
  const auto user = user_character(code, bank);
  return user ? first_user_character + *user % user_characters : rom_->character(bank << 8 | code);
}

std::vector<std::uint16_t> shared_core::words_in_bank(char32_t wanted, int bank,
                                                      int user_characters) const {
  if (const auto code = rom_->code_for(wanted, bank)) return {*code};
  for (std::uint16_t code = 0; code < 0xA0; ++code) {
    if (user_character(code, bank) && character(code, bank, user_characters) == wanted) {
      return {code};
    }
  }
  return {};
}

unsigned shared_core::with_cursor(unsigned dots, int width, int address, int raster,
                                  bool blink_on) const {
  const address_map& map = text_map();
  const bool here = s_.lc ? map.run_of(address) == map.run_of(s_.ac) : address == s_.ac;
  if (!here || s_.rm != ddram) return dots;
  const unsigned all = (1U << width) - 1;
  if (s_.c && raster == cell_height - 1) dots = all;
  if (s_.lc) {
    if (s_.b && blink_on) dots = 0;
    return s_.bw ? dots ^ all : dots;
  }
  if (!blink_on) return dots;
  if (s_.b) return s_.bw ? 0 : all;
  return s_.bw ? dots ^ all : dots;
}

}  // namespace lcdvp::detail
