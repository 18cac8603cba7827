// The HD66730 and HD66731. registers.cpp has their bus side, rows.cpp what they show, and
// checks.cpp the rules that concern more than one register.
#pragma once

#include <lcdvp/kanji.hpp>

#include "models/chips/hd66730/line_parser.hpp"
#include "models/core/bus/instruction_table.hpp"
#include "models/core/memory/data_register.hpp"
#include "models/core/power/external_ladder.hpp"

namespace lcdvp::detail {

class hd66730_core final : public chip_core,
                           private raster_source,
                           private text_source,
                           private extension_source,
                           private serial_reader {
 public:
  explicit hd66730_core(const chip_settings& settings);
  std::unique_ptr<chip_core> clone() const override;

  bool write(bool rs, std::uint16_t word) override;
  read_answer peek(bool rs) const override;
  void read(bool rs) override;
  void describe(access& seen) const override;
  std::vector<table_row> table_rows() const override { return instructions.rows(); }
  operating_mode mode() const override {
    return {display_on(), true, r_.st ? type().current.sleep : type().current.operating};
  }
  power_mode saving() const override { return r_.st ? power_mode::standby : power_mode::awake; }
  chip_features features() override { return {this, &supply_, this, this, this}; }
  void conclude() override;

 private:
  using table = instruction_table<hd66730_core, 16, 0>;
  friend table;

  enum ram_index { ddram, cgram, segram };
  static constexpr int ddram_size = 80;
  static constexpr int rasters = 13;
  static constexpr int user_character_bytes = 2 * rasters;
  static constexpr clocks short_clocks = 12_clocks;

  /// The registers have the datasheet's names, and the values of Reset Function.
  struct registers {
    bool increment = true;
    int rm = 0;
    bool bst = false, ext2 = true, ext1 = true;
    int dt = 3;
    bool c = false;
    int cm = 0;
    bool st = false, dc = false, ds = false;
    int nc = 0, nl = 0, sn = 0, sl = 0, ps = 0, se = 0, sq = 0;
    int rar = 0;
    bool index_set = false, address_set = false;  ///< Since the reset.
  };

  struct source_row {
    int line;
    int raster;
  };

  struct text_write {
    enum class role { lower, half_or_lower, upper };

    int index;
    role plays;
  };

  static const table::row register_list[12];
  static const table instructions;

  int selector() const { return index_; }
  bool accepts(const table::row* row, bool rs, unsigned word);
  void reset() override;
  void derive() override;
  void find_own_conditions(conditions& found) const override;
  void list_own_state(state_list& list) override;

  void set_index(operands given);
  void entry_mode(operands given);
  void function_set(operands given);
  void cursor_control(operands given);
  void display_control_1(operands given);
  void display_control_2(operands given);
  void scroll_control_1(operands given);
  void scroll_control_2(operands given);
  void scroll_control_3(operands given);
  void set_address(operands given);
  void write_data(operands given);
  void test_register(operands given);

  void home();
  void point_at(int rar);
  void prefetch();
  int begin_serial_read(bool rs) override;
  void check_serial_read(bool rs) const override;
  /// RM = 0 and RM = 1 both select DDRAM.
  int selected_ram() const { return std::max(r_.rm - 1, 0); }
  int address() const {
    return r_.rar & (selected_ram() == ddram ? 0x7F : selected_ram() == cgram ? 0xFF : 0x0F);
  }

  selected_commons commons(int line) const override;
  pin_set row(const scan_position& at, int frames_on) const override;
  std::optional<shown_character> character_centred_at(int com, int seg) const override;
  char32_t unicode_of(const parsed_character& character) const;
  void describe_text(access& seen) const;
  int text_lines() const override { return std::min(lines(), duty_lines()); }
  std::vector<line_field> line_fields(int lines) const override {
    if (lines > 4) return {};
    return {{"NL", r_.nl, lines == 3 ? 3 : lines - 1}, {"DT", r_.dt, lines - 1}};
  }
  std::optional<char32_t> lone_character(int cell) const override;
  std::vector<std::uint16_t> words_for(char32_t wanted) const override;
  extension_state extension_signals() const override;

  bool display_on() const { return (r_.dc || r_.ds) && !r_.st; }
  bool has_common_driver() const { return settings().common_driver; }
  int lines() const { return r_.nl + 1; }
  int duty_lines() const { return r_.dt + 1; }
  int shown_bytes() const;
  const address_map& text_map() const { return rams_[ddram].map(); }
  const std::uint8_t* line_data(int line) const {
    return rams_[ddram].data() + line * text_map().length;
  }
  int driven_segs() const;
  source_row source_of(int line, int wrap_lines) const;
  int scroll_of(int line) const { return bit(r_.se, line) ? r_.sq : 0; }
  pin_set sent_row(int line, std::int64_t frame) const;
  pin_set text_row(source_row from, bool blinked) const;
  pin_set icon_row(bool blinked) const;
  unsigned pattern(const parsed_character& character, int raster, bool blinked) const;
  /// Returns a negative place unless the cursor is on, and in that line of DDRAM.
  int cursor_place_in(int line) const;
  unsigned with_cursor(unsigned dots, int width, int raster, bool blinked) const;

  void check_index() const;
  void check_set(bool& set, std::string_view what) {
    if (set) return;
    report_not_set(what);
    set = true;
  }
  [[gnu::cold]] void report_not_set(std::string_view what) const;
  void check_reserved(operands given) const;
  void write_text(int index, unsigned byte);
  void note_user_character(int low);
  /// A line that is half rewritten parses wrongly, so the text is judged only when left alone.
  bool text_is_left_alone() const { return text_changed_ && now() - *text_changed_ >= a_sequence; }
  bool in_mid_character() const;
  void judge_text();
  void judge_line(int line);

  kanji::rom rom_;
  external_ladder supply_;
  int index_ = 0;  ///< A reset leaves the index alone.
  registers r_;
  data_register dr_;
  std::optional<picoseconds> text_changed_;  ///< The last change that has not been judged.
  std::optional<text_write> last_text_write_;
  std::array<access_site, ddram_size> text_writes_{};  ///< Where each DDRAM byte was last written.
};

}  // namespace lcdvp::detail
