// The HD66704. instructions.cpp has its bus side, rows.cpp what it shows, and checks.cpp its rules.
#pragma once

#include "models/chips/hd66704_hd66726/core.hpp"

namespace lcdvp::detail {

class hd66704_core final : public hd66704_hd66726_core, private raster_source, private text_source {
 public:
  explicit hd66704_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  read_answer peek(bool /*rs*/) const override { return {}; }
  void read(bool rs) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  chip_features features() override { return {this, &supply_, this}; }
  void conclude() override;

 private:
  using table = instruction_table<hd66704_core, 2, 8>;
  friend table;

  static constexpr int cgram = 1;
  static constexpr int user_characters = 2;
  static constexpr int cell_width = 5;

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct registers {
    int rom = 0;
    bool sb = false, bl = false, dl = false;
    int nl = 0b101;
    std::int64_t blink_origin = 0;  ///< The frame of the last blink synchronisation.
  };

  struct nibble_write {
    access_site when;
    int ram;
    int address;
  };

  static const table::row instruction_list[18];
  static const table instructions;

  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void list_own_state(state_list& list) override;

  void entry_mode_set(operands given);
  void display_control(operands given);
  void display_line_control(operands given);
  void double_height_control(operands given);
  void blink_synchronisation(operands given);
  void upper_address_set(operands given);
  void write_data(operands given);

  void note_character_without_sb();
  void judge_characters_without_sb();
  void report_character_without_sb(const nibble_write& write) const;

  selected_commons commons(int line) const override;
  pin_set row(const scan_position& at, int frames_on) const override;
  std::optional<shown_character> character_centred_at(int com, int seg) const override;
  std::vector<std::uint16_t> words_for(char32_t wanted) const override {
    return words_in_bank(wanted, r_.rom, user_characters);
  }

  std::uint8_t unused_pattern_bits() const override { return 0xE0; }
  int text_lines() const override { return r_.nl < 0b100 ? 0 : r_.nl == 0b100 ? 1 : 2; }
  std::vector<line_field> line_fields(int lines) const override {
    if (lines > 2) return {};
    return {{"NL", r_.nl, 0b011 + lines}};
  }
  std::optional<char32_t> lone_character(int cell) const override;
  int pattern_stride() const override { return cell_height; }
  /// AC points at a character's code or pattern, and not at a row of segments.
  bool holds_characters() const {
    return s_.rm == cgram || text_map().run_of(s_.ac) < text_lines();
  }
  pin_set text_row(int line, bool blink_on) const;
  pin_set segment_row(int ddram_line, bool blink_on) const;

  registers r_;
  /// While the display is off, NL may yet make a line of text a row of segments. So the first
  /// write of a nibble to each line waits here.
  std::array<std::optional<nibble_write>, 2> unjudged_nibbles_;
};

}  // namespace lcdvp::detail
