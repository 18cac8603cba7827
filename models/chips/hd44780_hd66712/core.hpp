// The instruction set of the HD44780U, which the HD66712 extends. Hitachi calls both LCD-II.
#pragma once

#include "models/core/bus/instruction_table.hpp"
#include "models/core/bus/polling.hpp"
#include "models/core/memory/data_register.hpp"
#include "models/core/power/external_ladder.hpp"
#include "models/core/text/character_rom.hpp"

namespace lcdvp::detail {

class lcd2_core : public chip_core,
                  protected raster_source,
                  protected text_source,
                  protected extension_source {
 public:
  read_answer peek(bool rs) const final;
  void read(bool rs) final;
  chip_features features() final { return {this, &supply_, this, this}; }
  void conclude() final { dr_.judge_stale_read(log()); }

 protected:
  enum ram_index { ddram, cgram, segram };
  static constexpr int ddram_size = 80;
  static constexpr int cgram_size = 64;
  static constexpr unsigned first_rom_code = 0x10;
  static constexpr auto short_time = &execution_times::instruction;
  static constexpr auto long_time = &execution_times::home;
  static constexpr auto data_time = &execution_times::data;

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct registers {
    bool increment = true, s = false;
    bool d = false, c = false, b = false;
    bool dl = true, n = false;
    int shift = 0;  ///< Characters to the left, modulo 80.
    ram_index selected = ddram;
    int ac = 0;
    bool ff_written = false;    ///< The last address came from FF, as a poll with R/W low does.
    bool recovering = false;    ///< The internal reset failed, and no RAM write has come since.
    int transfers_to_step = 0;  ///< Transfers due before the bus is in step.
    unsigned stray_nibble = 0;  ///< The upper half of a word, left by one of those.
    bool function_set_due = false, entry_mode_due = false;
  };

  /// DDRAM and CGRAM must be the first two of `rams`.
  lcd2_core(const chip_type& type, const chip_settings& settings, std::vector<ram> rams,
            std::shared_ptr<const character_rom> rom, const external_ladder_facts& supply);

  /// HD44780U Table 6 and HD66712 Table 12, but for function set. A chip's table adds its own rows.
  template <class Chip>
  static constexpr auto shared_instructions() {
    // clang-format off
    return std::array<instruction<Chip>, 8>{{
        {0, any, "0000 0001",        "clear display",           long_time,  &lcd2_core::clear_display},
        {0, any, "0000 001 *",       "return home",             long_time,  &lcd2_core::return_home},
        {0, any, "0000 01 I/D S",    "entry mode set",          short_time, &lcd2_core::entry_mode_set},
        {0, 0,   "0000 1 D C B",     "display on/off control",  short_time, &lcd2_core::display_control},
        {0, 0,   "0001 S/C R/L *:2", "cursor or display shift", short_time, &lcd2_core::cursor_or_display_shift},
        {0, 0,   "01 ACG:6",         "set CGRAM address",       short_time, &lcd2_core::set_cgram_address},
        {0, 0,   "1 ADD:7",          "set DDRAM address",       short_time, &lcd2_core::set_ddram_address},
        {1, any, "data:8",           ram_write,                 data_time,  &lcd2_core::write_data},
    }};
    // clang-format on
  }

  /// Returns true if a word only brings the bus into step after a failed reset.
  bool takes_as_a_step(bool rs, unsigned word) {
    return seldom(r_.recovering) && !recover(rs, word);
  }
  /// A chip calls this before it runs a word. `row` is null if the word is no instruction.
  template <class Chip>
  void begin_word(const instruction<Chip>* row) {
    dr_.judge_stale_read(log());
    if (row == nullptr) return;
    if (seldom(now() < timer().settled_at())) judge_pause_after_poll(*this);
    timer().settle_at(now());  // The next word ends tADD.
  }

  /// `two_lines` is what a reset leaves in N.
  void reset_registers(bool two_lines);
  /// The CGRAM pattern of a character takes `pattern_bytes`.
  void derive_shared(int lines, int pattern_bytes);
  void list_shared_state(state_list& list, ram_index last_ram);
  /// Describes any access but the write of an instruction.
  void describe_data(access& seen) const;

  void set_interface(bool eight_bits);
  void select(ram_index memory, int address);
  virtual void go_home();
  /// Returns false, after reporting `what`, if the chip's mode allows no display shift.
  virtual bool may_shift(std::string_view /*what*/) const { return true; }
  /// Returns where the address counter goes at once from an address that DDRAM's map lacks.
  virtual int alias_of(int address) const { return address; }
  /// Returns where it counts to from such an address.
  virtual int step_outside(int address, bool up) const {
    return rams_[ddram].map().step(address, up);
  }

  int selected_ram() const { return r_.selected; }
  int lines() const { return rams_[ddram].map().runs; }
  /// One dot is shifted out at each clock of a line.
  int driven_segs() const { return std::min(seg_pins(), shape().line_clocks); }
  int pattern_address(unsigned code) const { return (code * 8 % cgram_size) & -pattern_bytes_; }
  /// A cell that has no DDRAM address is blank.
  shown_character shown_at(std::optional<int> address, bool cursor_on) const;
  std::vector<std::uint16_t> words_for(char32_t wanted) const final;
  int text_lines() const final { return lines(); }
  std::optional<char32_t> lone_character(int cell) const final;
  int pattern_stride() const final { return pattern_bytes_; }
  std::uint8_t unused_pattern_bits() const override { return 0xE0; }

  std::shared_ptr<const character_rom> rom_;
  external_ladder supply_;
  registers r_;
  /// For each DDRAM byte, the number of lines of the mode in which it was written.
  std::array<int, ddram_size> lines_at_write_{};

 private:
  void clear_display(operands given);
  void return_home(operands given);
  void entry_mode_set(operands given);
  void display_control(operands given);
  void cursor_or_display_shift(operands given);
  void set_cgram_address(operands given);
  void set_ddram_address(operands given);
  void write_data(operands given);

  void clear();
  void prefetch();
  int next_address(const address_map& map, bool up) const {
    return seldom(!map.holds(r_.ac)) && r_.selected == ddram ? step_outside(r_.ac, up)
                                                             : map.step(r_.ac, up);
  }
  void step_after_data(const address_map& map);
  [[gnu::noinline]] void follow_text(unsigned code);
  void shift_display(bool left);

  void fail_reset();
  [[gnu::cold]] bool recover(bool rs, unsigned word);
  void step_bus(bool rs, unsigned word);
  [[gnu::cold]] void report_out_of_step(std::string_view what) const;

  data_register dr_;
  int old_ac_ = 0;  ///< The status shows this until tADD is over.
  int pattern_bytes_ = 8;
};

// Inline, since nearly all words are RAM writes.

inline void lcd2_core::write_data(operands given) {
  const unsigned data = given.word();
  const int address = r_.ac;
  const bool is_text = r_.selected == ddram;
  ram& memory = rams_[r_.selected];
  const address_map map = memory.map();
  dr_.written(data);
  step_after_data(map);
  if (seldom(!map.holds(address))) {
    ++tally.dropped_writes[r_.selected];
    report_address(*this, memory, address, "written");
  } else {
    if (is_text) lines_at_write_[map.index(address)] = map.runs;
    memory.write(map.index(address), data);
  }
  if (seldom(data < first_rom_code || r_.s) && is_text) follow_text(data);
}

inline void lcd2_core::step_after_data(const address_map& map) {
  timer().settle_at(timer().free_at() + execution_time(type().times.t_add));
  old_ac_ = std::exchange(r_.ac, next_address(map, r_.increment));
}

}  // namespace lcdvp::detail
