#pragma once

#include <array>
#include <cstdint>

#include <lcdvp/kanji.hpp>

namespace lcdvp::detail {

/// A glyph has its rows from the top. The leftmost of the 11 dots is bit 10.
using full_glyph = std::array<std::uint16_t, 12>;

/// Returns null if the code has no character, or the build had no font for it.
const full_glyph* full_size_glyph(kanji::rom mask, std::uint16_t code);
const full_glyph& full_size_placeholder();

/// The leftmost of the six dots is bit 5.
std::uint8_t half_size_row(int code, int row);
char32_t half_size_character(int code);

}  // namespace lcdvp::detail
