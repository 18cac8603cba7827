// The HD66712: its instructions.cpp adds to the family's bus side, and rows.cpp draws.
#pragma once

#include "models/chips/hd44780_hd66712/core.hpp"

namespace lcdvp::detail {

class hd66712_core final : public lcd2_core {
 public:
  explicit hd66712_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  /// Low-power mode divides the clock, and is assumed to divide the current too.
  operating_mode mode() const override {
    return {r_.d, true, type().current.operating / clock_divider_};
  }
  power_mode saving() const override {
    return low_power() ? power_mode::low_power : power_mode::awake;
  }

 private:
  using table = instruction_table<hd66712_core, 2, 8>;
  friend table;

  static constexpr int own_segs = 60;
  static constexpr int band_lines = 8;

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct extension_registers {
    bool re = false, be = false, lp = false;
    bool fw = false, bw = false, nw = false;
    int hse = 0, hds = 0;
    bool lp_from_open_pins = false;
    bool home_due = false;       ///< Low-power mode has ended, and has left the display shifted.
    bool relined_shift = false;  ///< N or NW has changed under a shifted display.
  };

  /// Where eight COM pins take their characters from (Table 15).
  struct band {
    int line;
    int first;   ///< The place in the line of the character at SEG1.
    int scroll;  ///< In dots.
  };

  static const std::array<table::row, 8> shared_list;
  static const table::row own_list[6];
  static const table instructions;

  int selector() const { return x_.re ? 1 : 0; }
  bool accepts(const table::row* row, bool /*rs*/, unsigned /*word*/) {
    begin_word(row);
    return true;
  }
  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void list_own_state(state_list& list) override;
  void go_home() override;
  bool may_shift(std::string_view what) const override;

  void extension_function_set(operands given);
  void scroll_enable(operands given);
  void function_set(operands given);
  void set_segram_address(operands given);
  void set_scroll_quantity(operands given);
  void follow_mode();

  selected_commons commons(int line) const override;
  pin_set row(const scan_position& at, int frames_on) const override;
  std::optional<shown_character> character_centred_at(int com, int seg) const override;
  std::vector<line_field> line_fields(int lines) const override {
    if (lines == 3 || lines > 4) return {};
    return {{"N", r_.n, lines == 4 ? r_.n : lines - 1}, {"NW", x_.nw, lines == 4}};
  }
  /// Table 7 gives the two upper bits to blinking.
  std::uint8_t unused_pattern_bits() const override {
    return (x_.be ? 0 : 0xC0) | (x_.fw ? 0 : 0x20);
  }
  extension_state extension_signals() const override { return {ext_pin(), ext_pin()}; }

  bool ext_pin() const { return settings().segment_drivers > 0; }
  int font_width() const { return x_.fw ? 6 : 5; }
  bool low_power() const { return x_.lp && !ext_pin(); }
  bool shifted() const { return r_.shift % rams_[ddram].map().length != 0; }
  band band_at(int index) const;
  /// Returns the DDRAM address of the character at a dot, if the chip scans one there.
  std::optional<int> address_at(int com, int seg) const;
  unsigned pattern(unsigned code, int line, bool blinked) const;
  unsigned with_cursor(unsigned dots, int line, bool blinked) const;
  unsigned after_blink(unsigned data, bool blinked) const;
  bool shows_text_of_another_mode() const;
  void check_scroll(conditions& found) const;

  extension_registers x_;
};

}  // namespace lcdvp::detail
