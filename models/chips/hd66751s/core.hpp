// The HD66751S. registers.cpp has its bus side, power.cpp its supply, and rows.cpp what it shows.
#pragma once

#include "models/chips/hd66751s/bit_operation.hpp"
#include "models/core/memory/dummy_read.hpp"
#include "models/core/power/internal_supply.hpp"
#include "models/core/power/power_modes.hpp"
#include "models/core/rules/checks.hpp"

namespace lcdvp::detail {

class hd66751s_core final : public chip_core, private raster_source {
 public:
  explicit hd66751s_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  read_answer peek(bool rs) const override;
  void read(bool rs) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  operating_mode mode() const override;
  power_mode saving() const override { return modes_.saving(); }
  chip_features features() override { return {this, &supply_}; }
  void conclude() override { dummy_read_.judge(*this); }

 private:
  using table = instruction_table<hd66751s_core, 32, 0>;
  friend table;

  /// A span includes both its `start` and its `end`.
  struct span {
    int start = 0, end = 0;
  };

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct registers {
    int index = 0;
    bool cms = false, sgs = false, cn = false;
    int nl = 0xF;
    bool c_pattern = false, eor = false;
    int nw = 0;
    int bs = 0, bt = 0, dc = 0, ap = 0, ct = 0;
    int ps = 0, sl = 0;
    bool dhe = false, gs = false, rev = false, d = false;
    bool c = false;
    int cm = 0;
    span doubled, columns, rows;
    int ac = 0;
    bit_operation operation;
    unsigned latch = 0;
    bool latch_is_fresh = false;  ///< The latch holds the word at AC.
    picoseconds boost_stable_at = picoseconds::min();
    picoseconds amplifiers_stable_at = picoseconds::min();
    bool has_been_lit = false;  ///< The display and its supply have been on together.
  };
  /// What was still on when VCC went.
  enum class cut_off { nothing, supply, display };

  static const table::row register_list[17];
  static const table instructions;

  int selector() const { return r_.index; }
  static int selected_ram() { return 0; }
  bool accepts(const table::row* row, bool rs, unsigned word);
  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void find_conditions_without_power(conditions& found) const override;
  void list_own_state(state_list& list) override;

  void set_index(operands given);
  void start_oscillation(operands given);
  void driver_output_control(operands given);
  void waveform_control(operands given);
  void power_control(operands given);
  void contrast_control(operands given);
  void entry_mode(operands given);
  void rotation(operands given);
  void display_control(operands given);
  void cursor_control(operands given);
  void double_height_position(operands given);
  void vertical_scroll(operands given);
  void horizontal_cursor_position(operands given);
  void vertical_cursor_position(operands given);
  void write_data_mask(operands given);
  void address_set(operands given);
  void write_data(operands given);

  void check_latch(unsigned word) const;
  span checked_span(operands given, std::string_view start, std::string_view end) const;
  void check_booster_is_stable(std::string_view what) const;
  void check_power_on_order();
  const ram& cgram() const { return rams_.front(); }
  /// A word's low byte comes first in the RAM, so its pixels are in the order of the SEG pins.
  unsigned word_at(int address) const {
    return cgram()[2 * address] | cgram()[2 * address + 1] << 8;
  }

  selected_commons commons(int line) const override;
  pin_set row(const scan_position& at, int frames_on) const override;
  void draw_rows(scan_position at, int lines, int frames_on, dot_matrix& dots) const override;
  int polarity(const scan_position& at) const override;
  int polarity_period() const override;
  std::pair<std::string, std::string> explain_polarity() const override;
  int grey_period() const override { return r_.gs ? 12 : 3; }
  int ram_row(int line) const;
  bool lights_half_grey(std::uint64_t frame) const;
  unsigned lit_values_in(std::int64_t frame) const;
  void draw_row(pin_set& dots, const scan_position& at, unsigned lit_values) const;
  void add_cursor(pin_set& dots, const std::uint8_t* pixels, unsigned lit_values,
                  std::int64_t frame) const;

  registers r_;
  cut_off cut_off_ = cut_off::nothing;
  dummy_read dummy_read_;
  power_modes modes_;
  internal_supply supply_;
};

}  // namespace lcdvp::detail
