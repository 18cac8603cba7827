#include <algorithm>
#include <utility>

#include "models/chips/hd66730/glyphs.hpp"

namespace lcdvp {
namespace {

struct full_character {
  std::uint16_t jis;  ///< For a Hangul, its KS C 5601 code.
  char32_t unicode;
  bool drawn;
  detail::full_glyph rows;
};

#include "kanji_rom.inc"

constexpr std::uint16_t first_kanji = 0x3021;
using full_rom = std::array<const full_character*, 0x1000>;

// Table 19
std::uint16_t packed(unsigned jis) {
  const unsigned first = jis >> 8;
  const unsigned second = jis & 0x7F;
  if (jis < first_kanji) return (second >> 5) << 10 | (first & 7) << 7 | (second & 0x1F);
  return (first >> 6) << 11 | (first & 0x0F) << 7 | second;
}

full_rom make_rom(kanji::rom mask) {
  full_rom made{};
  for (const full_character& character : jis_characters) {
    if (mask == kanji::rom::a00 || character.jis < first_kanji) {
      made[packed(character.jis)] = &character;
    }
  }
  if (mask == kanji::rom::a00) return made;
  // Both sets start their block at 3021, so the Hangul fill the kanji's codes in order.
  for (const full_character& character : hangul_characters)
    made[packed(character.jis)] = &character;
  return made;
}

const full_rom& rom_of(kanji::rom mask) {
  static const std::array<full_rom, 2> roms{make_rom(kanji::rom::a00), make_rom(kanji::rom::a01)};
  return roms[mask == kanji::rom::a00 ? 0 : 1];
}

const full_character* character_at(std::uint16_t code, kanji::rom mask) {
  return code < rom_of(mask).size() ? rom_of(mask)[code] : nullptr;
}

/// Text from Windows has other code points for these.
char32_t as_in_jis(char32_t character) {
  constexpr std::pair<char32_t, char32_t> twins[] = {
      {0x2014, 0x2015}, {0x2225, 0x2016}, {0xFF0D, 0x2212}, {0xFF5E, 0x301C},
      {0xFFE0, 0x00A2}, {0xFFE1, 0x00A3}, {0xFFE2, 0x00AC}, {0x00A5, 0xFFE5}};
  for (const auto& [twin, original] : twins) {
    if (character == twin) return original;
  }
  return character;
}

}  // namespace

std::optional<std::uint16_t> kanji::code_from_jis(std::uint16_t jis) {
  const full_character* const found = character_at(packed(jis), rom::a00);
  return found != nullptr && found->jis == jis ? std::optional{packed(jis)} : std::nullopt;
}

std::optional<std::uint16_t> kanji::jis_from_code(std::uint16_t code) {
  const full_character* const found = character_at(code, rom::a00);
  return found != nullptr ? std::optional{found->jis} : std::nullopt;
}

std::optional<std::uint16_t> kanji::jis_from_unicode(char32_t character) {
  const auto code = code_from_unicode(character);
  return code ? jis_from_code(*code) : std::nullopt;
}

std::optional<char32_t> kanji::unicode_from_jis(std::uint16_t jis) {
  const auto code = code_from_jis(jis);
  return code ? unicode_from_code(*code) : std::nullopt;
}

std::optional<std::uint16_t> kanji::code_from_unicode(char32_t character, rom mask) {
  const full_rom& all = rom_of(mask);
  const auto found = std::find_if(
      all.begin(), all.end(),
      [wanted = as_in_jis(character)](auto* at) { return at != nullptr && at->unicode == wanted; });
  if (found == all.end()) return std::nullopt;
  return found - all.begin();
}

std::optional<char32_t> kanji::unicode_from_code(std::uint16_t code, rom mask) {
  const full_character* const found = character_at(code, mask);
  return found != nullptr ? std::optional{found->unicode} : std::nullopt;
}

const detail::full_glyph* detail::full_size_glyph(kanji::rom mask, std::uint16_t code) {
  const full_character* const found = character_at(code, mask);
  return found != nullptr && found->drawn ? &found->rows : nullptr;
}

const detail::full_glyph& detail::full_size_placeholder() {
  static constexpr full_glyph crossed_box{0x000, 0x7FF, 0x603, 0x505, 0x489, 0x451,
                                          0x421, 0x451, 0x489, 0x505, 0x603, 0x7FF};
  return crossed_box;
}

}  // namespace lcdvp
