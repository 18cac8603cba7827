#pragma once

#include "models/core/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type not_initialised =
    rule_type{
        "not-initialised", severity::error,
        "the internal reset has failed, and the chip is used before it is initialised by "
        "instruction",
        "Send 3 on DB7 to DB4 three times, 4.1 ms and 100 us apart, and read no busy flag before.",
        rule_kind::refused_word}
        .with_symbols("mode");

}  // namespace lcdvp::rules

namespace lcdvp::detail {

inline constexpr int transfers_of_initialisation = 3;

/// The AC limits of the bus at one range of VCC, in nanoseconds, under Hitachi's symbols.
struct lcd2_ac_table {
  int tcyc_e, pweh_write, pweh_read;
  int pwel;  ///< 0 if E may be low for any time.
  int tas, tah, tdsw, th, tddr, tdhr;
};
inline constexpr lcd2_ac_table hitachi_at_3v{1000, 450, 450, 0, 60, 20, 195, 10, 360, 5};
inline constexpr lcd2_ac_table hitachi_at_5v{500, 230, 230, 0, 40, 10, 80, 10, 160, 5};
inline constexpr execution_times hitachi_times{410_clocks, 10_clocks, 10_clocks, 1.5_clocks};
/// HD44780U Figure 28
inline constexpr internal_reset_limits hitachi_reset_limits{0.2_V, 4.5_V, 1ms, 10ms};

void add_lcd2_parallel_bus(bus_spec& spec, const lcd2_ac_table& limits);

/// Returns what both chips have, with the rules `own` after the shared ones.
chip_type lcd2_type(std::initializer_list<const rule*> own);

}  // namespace lcdvp::detail
