#pragma once

#include "models/core/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type not_set_after_reset =
    rule_type{"not-set-after-reset", severity::warning,
              "the index or the RAM address is used before it has been set since a reset",
              "After a reset, write the index, and set R8 or clear the display before using R9."}
        .with_symbols("the index|the RAM address");
inline constexpr rule_type no_such_register{
    "no-such-register", severity::warning, "the index is set to A to E, where there is no register",
    "Use the indexes 0 to 9, and F for the test register."};
inline constexpr rule_type reserved_bit =
    rule_type{"reserved-bit", severity::warning, "a register bit that Table 18 shows as 0 is set",
              "Write 0 to the unused bits."}
        .with_symbols(chip_symbols::instructions);
inline constexpr rule_type split_character =
    rule_type{"split-character", severity::warning,
              "a full-size code lies across either end of a line, or the edge of the fixed columns",
              "Move the character by one byte, with a half-size space."}
        .with_symbols("the last column|the start of the line|the edge of the fixed columns");
inline constexpr rule_type scroll_without_margin{
    "scroll-without-margin", severity::warning,
    "a line is scrolled, and NC is not four characters more than are displayed",
    "Choose a wider NC setting."};
inline constexpr rule_type extension_mismatch =
    rule_type{"extension-mismatch", severity::warning,
              "the display is on, and EXT1 or EXT2 does not suit the board's extension drivers",
              "Set EXT1 if the board has segment drivers, and EXT2 only if it has a common driver."}
        .with_symbols("EXT1|EXT2");
inline constexpr rule_type early_serial_read{
    "early-serial-read", severity::warning,
    "a serial RAM read starts less than 12 clocks after its start byte",
    "Pause for 12 oscillator clocks after the start byte."};
inline constexpr rule_type placeholder_glyph{
    "placeholder-glyph", severity::note,
    "a character is shown whose glyph this build lacks, so a placeholder stands in for it",
    "For kanji and Hangul, build lcdvp with xfonts-mplus and xfonts-baekmuk installed."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66730_type();
const chip_type& hd66731_type();

}  // namespace lcdvp::detail
