// The HD44780U and its variants: instructions.cpp adds to the family's bus side, and rows.cpp
// draws.
#pragma once

#include "models/chips/hd44780/type.hpp"
#include "models/chips/hd44780_hd66712/core.hpp"

namespace lcdvp::detail {

class hd44780_core final : public lcd2_core {
 public:
  explicit hd44780_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  operating_mode mode() const override;
  bool expects_early(bool rs, unsigned half) const override;
  void meet_early_half() override;

 private:
  using table = instruction_table<hd44780_core, 1, 8>;
  friend table;

  static constexpr int font_width = 5;

  /// N and F can be set only at the head of a program (Function Set).
  struct program_head {
    bool open = true;       ///< Only function sets have come since a reset or a change of DL.
    int function_sets = 0;  ///< Function sets in a row, up to those of an initialisation.
    bool changed_late = false;
    bool just_halved = false;  ///< The last word chose four bits.
  };

  static const std::array<table::row, 8> shared_list;
  static const table::row own_list[1];
  static const table instructions;

  hd44780_core(const hd44780_variant_type& type, const chip_settings& settings);

  static int selector() { return 0; }
  bool accepts(const table::row* row, bool rs, unsigned word);
  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void list_own_state(state_list& list) override;
  int alias_of(int address) const override;
  int step_outside(int address, bool up) const override;

  void function_set(operands given);

  selected_commons commons(int line) const override { return {line}; }
  pin_set row(const scan_position& at, int frames_on) const override;
  std::optional<shown_character> character_centred_at(int com, int seg) const override;
  std::vector<line_field> line_fields(int lines) const override {
    if (lines > 2) return {};
    return {{"N", r_.n, lines - 1}};
  }
  extension_state extension_signals() const override { return {true, true}; }

  /// Table 8
  int cell_height() const { return f_ && !r_.n ? 11 : 8; }
  /// Returns the DDRAM address of the character at a dot, if the chip scans that dot.
  std::optional<int> address_at(int com, int seg) const;

  const hd44780_variant* variant_;
  bool f_ = false;
  program_head head_;
};

}  // namespace lcdvp::detail
