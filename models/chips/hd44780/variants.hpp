// The HD44780U, and the chips of other makers that modules carry in its place.
#pragma once

#include "models/chips/hd44780_hd66712/type.hpp"

namespace lcdvp::detail {

/// What a datasheet's 4-bit start-up sends, with no wait, after the strobe that chooses four bits.
enum class after_narrow_set { nothing, its_lower_half, another_function_set };

enum class drive_waveform { type_a, type_b };

/// What depends on whether VCC is below 4.5 V.
struct supply_column {
  std::string_view ac_source;
  lcd2_ac_table ac;
  std::optional<volts> vih;  ///< Otherwise 0.7 VCC.
  volts vil;
  volts highest_drive;  ///< Of VCC - V5.
  amperes current;      ///< At 3 V or 5 V, and 270 kHz.
  picoseconds reset;
  picoseconds wait_if_reset_fails;
};

struct hd44780_variant {
  std::string_view name, title;
  citations cites;
  execution_times times;
  poll_waits polling;  ///< A pause after the flag is kept in the place of tADD, so not both.
  supply_column at_3v, at_5v;
  internal_reset_limits reset_limits;
  int transfers_to_step;
  after_narrow_set start_up;
  bool fixes_lines;  ///< N and F can be set only at the head of a program.
  hertz highest_clock;
  double highest_v1_share;
  drive_waveform waveform;

  const supply_column& at(volts vcc) const { return vcc >= 4.5_V ? at_5v : at_3v; }
};

/// The first is the usual one.
const std::vector<hd44780_variant>& hd44780_variants();

}  // namespace lcdvp::detail
