#pragma once

#include <memory>

#include <lcdvp/board.hpp>

#include "models/core/text/character_rom.hpp"

namespace lcdvp::detail {

/// Returns the mask A00 or A02 of Table 4, with lines 0 to 10 of each code. An EPROM image (Tables
/// 2 and 3) replaces the dots, and keeps the characters of A00.
std::shared_ptr<const character_rom> hd44780_rom(const chip_settings& settings);

}  // namespace lcdvp::detail
