// The HD66726. instructions.cpp has its bus side, rows.cpp what it shows, and keys.cpp its keys.
#pragma once

#include "models/chips/hd66704_hd66726/core.hpp"
#include "models/chips/hd66726/key_scanner.hpp"

namespace lcdvp::detail {

class hd66726_core final : public hd66704_hd66726_core,
                           private raster_source,
                           private text_source,
                           private serial_reader,
                           private key_scan {
 public:
  explicit hd66726_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  read_answer peek(bool rs) const override;
  void read(bool rs) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  chip_features features() override { return {this, &supply_, this, nullptr, this, this}; }

 private:
  using table = instruction_table<hd66726_core, 2, 8>;
  friend table;

  enum ram_index { cgram_2 = 1, cgram_1, segram };

  static constexpr int user_characters = 64;
  static constexpr int cell_width = 6;
  static constexpr int ddram_lines = 5;

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct registers {
    bool rev = false, gr = false, cen = false, ire = false;
    int nl = 4, dl = 0, sn = 0, sl = 0, rl = 0, pt = 0;
    int next_scan_register = 0;
  };

  /// Where a raster line of the text or graphics comes from.
  struct source_row {
    int line;
    int raster;
  };

  static const table::row instruction_list[24];
  static const table instructions;

  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void list_own_state(state_list& list) override;

  void power_and_scan_control(operands given);
  void entry_mode_set(operands given);
  void display_control(operands given);
  void display_line_control(operands given);
  void double_height_control(operands given);
  void start_line(operands given);
  void start_raster(operands given);
  void bank_control_1(operands given);
  void bank_control_2(operands given);
  void key_scan_control(operands given);
  void port_control(operands given);
  void upper_address_set(operands given);
  void write_data(operands given);

  void read_data();
  int begin_serial_read(bool rs) override;
  void end_dummy_word() override {
    if (modes_.awake()) dummy_read_.note(*this);
  }
  bool next_read_is_dummy() const { return bus_.kind != bus_kind::serial && !read_primed_; }

  selected_commons commons(int line) const override;
  pin_set row(const scan_position& at, int frames_on) const override;
  int grey_period() const override;
  std::optional<int> icons_in(int line) const;
  std::optional<shown_character> character_centred_at(int com, int seg) const override;
  int text_lines() const override { return r_.gr ? 0 : r_.nl; }
  std::vector<line_field> line_fields(int lines) const override {
    if (lines > ddram_lines) return {};
    return {{"NL", r_.nl, lines}};
  }
  std::optional<char32_t> lone_character(int cell) const override;
  bool draws_characters() const override { return !r_.gr; }
  std::vector<std::uint16_t> words_for(char32_t wanted) const override {
    return words_in_bank(wanted, bank_at_address(), user_characters);
  }

  /// Has the rules look again if a code may show a pattern that is not sound.
  [[gnu::noinline]] void note_pattern(int code);
  int bank_of(int line) const { return bits(r_.rl, line, line); }
  int bank_at_address() const {
    return s_.rm == ddram && text_map().holds(s_.ac) ? bank_of(text_map().run_of(s_.ac)) : 0;
  }
  int line_height(int shown_line) const { return bit(r_.dl, shown_line) ? 16 : 8; }
  source_row source_of(int line) const;
  pin_set text_row(source_row from, bool blink_on) const;
  pin_set graphics_row(source_row from) const;
  pin_set icon_row(int which, std::int64_t frame, int frames_on) const;

  void set_keys(picoseconds when, const key_rows& keys) override;
  void set_standby_scans_all_keys(bool all) override { standby_scans_all_keys_ = all; }
  key_rows scan_registers() const override;
  void read_keys_from(const key_rows& latched) override { latched_elsewhere_ = latched; }
  unsigned active_strobes() const override;
  bool interrupting() const override;
  unsigned ports() const override { return inert() ? 0 : r_.pt; }
  picoseconds next_strobe_change() const override;
  picoseconds next_interrupt_change() const override;

  bool scans() const { return bus_.kind == bus_kind::serial; }
  /// The chip has no power, or RESET* is low.
  bool inert() const { return ready_at() == never; }
  std::uint8_t peek_keys() const;
  void read_keys();

  registers r_;
  key_scanner scanner_;
  std::optional<key_rows> latched_elsewhere_;
  bool standby_scans_all_keys_;
};

}  // namespace lcdvp::detail
