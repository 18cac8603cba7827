// What the HD66704 and HD66726 share: most of their instructions, their cursors and their ROM.
#pragma once

#include "models/core/memory/dummy_read.hpp"
#include "models/core/power/internal_supply.hpp"
#include "models/core/power/power_modes.hpp"
#include "models/core/rules/checks.hpp"
#include "models/core/text/character_rom.hpp"

namespace lcdvp::detail {

class hd66704_hd66726_core : public chip_core {
 public:
  operating_mode mode() const final { return modes_.mode(*this, s_.d, type().current.operating); }
  power_mode saving() const final { return modes_.saving(); }
  void conclude() override {
    judge_address();
    dummy_read_.judge(*this);
  }

 protected:
  static constexpr int ddram = 0;
  static constexpr int cell_height = 8;
  static constexpr int characters_per_line = 16;

  /// The registers have the datasheets' names, and the values of Reset Function.
  struct shared_registers {
    bool cms = false, sgs = false;
    bool amp = false, sw = false;
    int ct = 0, bt = 0, bs = 0;
    bool increment = true;
    bool bw = false, c = false, b = false;
    bool d = false, lc = false;
    int rm = ddram, ac = 0;
  };

  /// The fields that are wider on one chip than on the other.
  struct highest_values {
    int bt, bs, ac;
  };

  /// `rams` are in the order of the RM field.
  hd66704_hd66726_core(const chip_type& type, const chip_settings& settings, std::vector<ram> rams,
                       const internal_supply_facts& supply_facts);

  /// SW decides what the two contrast controls mean.
  int selector() const { return s_.sw ? 1 : 0; }
  int selected_ram() const { return s_.rm; }

  template <class Chip>
  bool accepts(const instruction<Chip>* row, bool rs, unsigned word) {
    require_reset();
    power_modes::check_oscillator(*this);
    if (row == nullptr) return refuse_unknown(word);
    if (unjudged_ && !rs && !row->layout.has(unjudged_->upper ? "AD5-0" : "RM")) judge_address();
    return modes_.accepts(*this, row->name, row->modes);
  }

  void reset_shared();
  /// Works out the width of a transfer and the supply's target.
  void derive_shared(const supply_request& request);
  void find_shared_conditions(conditions& found) const;
  void list_shared_state(state_list& list, const highest_values& highest);

  void no_operation(operands /*given*/) {}
  void clear_display(operands given);
  void return_home(operands given);
  void start_oscillator(operands /*given*/) { power_modes::start_oscillation(*this); }
  void driver_output_control(operands given);
  void power_control(operands given);
  void cursor_control(operands given);
  /// Takes whichever of SW, CT, BT and BS the row has.
  void contrast_control(operands given);
  void set_upper_address(int memory, int upper_bits);
  void set_lower_address(operands given);

  /// Returns where AC points in the selected RAM. Outside its map, that is nothing and a violation.
  std::optional<int> addressed_cell(std::string_view use) {
    if (seldom(unjudged_.has_value())) judge_address();
    if (!check_address(*this, rams_[s_.rm], s_.ac, use)) return {};
    return rams_[s_.rm].map().index(s_.ac);
  }
  void step_address() { s_.ac = rams_[s_.rm].map().step(s_.ac, s_.increment); }
  const address_map& text_map() const { return rams_[ddram].map(); }
  /// A word that is no character has no `bank`.
  void describe_data(access& seen, std::optional<int> bank) const;

  /// Returns the user-defined character that a code selects in a ROM bank, if it selects one
  /// (HD66704 Table 25, HD66726 Table 40).
  static std::optional<int> user_character(int code, int bank) {
    if (code < (bank == 0 ? 0x10 : 0x20)) return code;
    if (bank == 1 && code >= 0x80 && code < 0xA0) return code - 0x60;
    return std::nullopt;
  }
  char32_t character(int code, int bank, int user_characters) const;
  std::vector<std::uint16_t> words_in_bank(char32_t wanted, int bank, int user_characters) const;
  /// Adds the cursor to one raster row of the character at a DDRAM address, if it is there.
  unsigned with_cursor(unsigned dots, int width, int address, int raster, bool blink_on) const;
  bool has_cursor(int address) const {
    return address == s_.ac && s_.rm == ddram && (s_.c || s_.b || s_.bw);
  }

  shared_registers s_;
  bool read_primed_ = false;  ///< A read has come since the address last moved.
  dummy_read dummy_read_;
  power_modes modes_;
  internal_supply supply_;
  std::shared_ptr<const character_rom> rom_;

 private:
  /// An address outside the map, which the instruction for its other half may yet put right.
  struct half_set_address {
    access_site when;
    bool upper;
  };

  bool refuse_unknown(unsigned word);
  void clear();
  void point_at(int memory, int address);
  void address_half_set(bool upper);
  void judge_address();

  std::optional<half_set_address> unjudged_;
};

}  // namespace lcdvp::detail
