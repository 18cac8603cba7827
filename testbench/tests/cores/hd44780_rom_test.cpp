// The HD44780U's ROMs against Tables 2 to 4 of its datasheet.
#include <gmock/gmock.h>

#include "models/chips/hd44780/rom.hpp"

namespace lcdvp::detail {
namespace {

constexpr int lines = 11;

std::shared_ptr<const character_rom> mask(const std::string& name) {
  chip_settings settings;
  settings.rom = name;
  return hd44780_rom(settings);
}

/// The art has the codes side by side. The lines that it leaves out must be blank.
void expect_glyphs(const character_rom& rom, const std::vector<int>& codes,
                   const std::vector<std::string>& art) {
  for (std::size_t place = 0; place < codes.size(); ++place) {
    for (std::size_t line = 0; line < lines; ++line) {
      int dots = 0;
      for (const char dot : line < art.size() ? art[line].substr(6 * place, 5) : "") {
        dots = dots << 1 | (dot == '#' ? 1 : 0);
      }
      EXPECT_EQ(rom.row(codes[place], static_cast<int>(line)), dots)
          << "line " << line << " of code " << std::hex << codes[place];
    }
  }
}

std::u32string characters(const character_rom& rom, int first, int last) {
  std::u32string found;
  for (int code = first; code <= last; ++code) found += rom.character(code);
  return found;
}

TEST(hd44780_rom, a00_has_the_letters_and_signs_of_table_4) {
  expect_glyphs(*mask("A00"), {0x21, 0x30, 0x33, 0x40, 0x41, 0x44, 0x5B, 0x5C, 0x62, 0x67, 0x7E},
                {"..#.. .###. ##### .###. .###. ###.. ###.. #...# #.... ..... .....",
                 "..#.. #...# ...#. #...# #...# #..#. #.... .#.#. #.... .#### ..#..",
                 "..#.. #..## ..#.. ....# #...# #...# #.... ##### #.##. #...# ...#.",
                 "..#.. #.#.# ...#. .##.# #...# #...# #.... ..#.. ##..# #...# #####",
                 "..... ##..# ....# #.#.# ##### #...# #.... ##### #...# .#### ...#.",
                 "..... #...# #...# #.#.# #...# #..#. #.... ..#.. #...# ....# ..#..",
                 "..#.. .###. .###. .###. #...# ###.. ###.. ..#.. ####. .###. ....."});
}

TEST(hd44780_rom, a00_has_the_katakana_of_table_4) {
  expect_glyphs(*mask("A00"), {0xA1, 0xA6, 0xB0, 0xB1, 0xB2, 0xB4, 0xC2, 0xCE, 0xDB, 0xDD, 0xDF},
                {"..... ..... ..... ##### ....# ..... ..... ..#.. ..... ..... ###..",
                 "..... ##### ..... ....# ...#. ##### #.#.# ##### ##### ##... #.#..",
                 "..... ....# ..... ..#.# ..#.. ..#.. #.#.# ..#.. #...# ..... ###..",
                 "..... ##### ##### ..##. .##.. ..#.. #.#.# ..#.. #...# ....# .....",
                 "###.. ....# ..... ..#.. #.#.. ..#.. ....# #.#.# #...# ....# .....",
                 "#.#.. ...#. ..... ..#.. ..#.. ..#.. ...#. #.#.# #...# ...#. .....",
                 "###.. ..#.. ..... .#... ..#.. ##### ..#.. ..#.. ##### ###.. ....."});
}

TEST(hd44780_rom, a00_has_ten_lines_from_e0_on) {
  expect_glyphs(*mask("A00"), {0xE0, 0xE2, 0xE4, 0xE7, 0xEA, 0xF0, 0xF1, 0xF4, 0xF9, 0xFE, 0xFF},
                {"..... ..... ..... ..... ...#. ..... ..... ..... ..... ..... #####",
                 "..... ..... ..... ..... ..... ..... ..... ..... ..... ..... #####",
                 ".#..# .###. #...# .#### ..##. #.##. .##.# .###. #...# ..... #####",
                 "#.#.# #...# #...# #...# ...#. ##..# #..## #...# #...# ..... #####",
                 "#..#. ####. #...# #...# ...#. #...# #...# #...# #...# ..... #####",
                 "#..#. #...# #..## #...# ...#. #...# #...# .#.#. #...# ..... #####",
                 ".##.# ####. ###.# .#### ...#. ####. .#### ##.## .#### ..... #####",
                 "..... #.... #.... ....# ...#. #.... ....# ..... ....# ..... #####",
                 "..... #.... #.... ....# #..#. #.... ....# ..... ....# ..... #####",
                 "..... #.... #.... .###. .##.. #.... ....# ..... .###. ..... #####"});
}

TEST(hd44780_rom, a02_stands_on_the_eighth_line) {
  expect_glyphs(*mask("A02"), {0x10, 0x30, 0x41, 0x5C, 0x5F, 0x80, 0x82, 0x9A, 0xB0, 0xC4, 0xE9},
                {"..... ..... ..... ..... ..... ..... ..... ..... .##.. .#.#. ...#.",
                 ".#... .###. ..#.. ..... ..... ##### #.#.# ..... #..#. ..... ..#..",
                 ".##.. #...# .#.#. #.... ..... #...# #.#.# .###. #..#. ..#.. .....",
                 ".###. #..## #...# .#... ..... #.... #.#.# #...# #..#. .#.#. .###.",
                 ".#### #.#.# #...# ..#.. ..... ####. .###. #...# .##.. #...# #...#",
                 ".###. ##..# ##### ...#. ..... #...# #.#.# #...# ..... ##### #####",
                 ".##.. #...# #...# ....# ..... #...# #.#.# .#.#. ..... #...# #....",
                 ".#... .###. #...# ..... ##### ####. #.#.# ##.## ..... #...# .###."});
}

TEST(hd44780_rom, each_glyph_stays_within_its_font) {
  const auto a00 = mask("A00");
  const auto a02 = mask("A02");
  for (int code = 0x10; code <= 0xFF; ++code) {
    const bool blank = code <= 0x20 || (code >= 0x80 && code <= 0xA0);
    const int a00_lines = code >= 0xE0 ? 10 : 7;
    for (int line = 0; line < lines; ++line) {
      EXPECT_LE(a00->row(code, line), !blank && line < a00_lines ? 0x1F : 0) << code;
      EXPECT_LE(a02->row(code, line), line < 8 ? 0x1F : 0) << code;
    }
  }
}

TEST(hd44780_rom, a00_is_jis_x_0201_with_arrows_and_greek) {
  const auto rom = mask("A00");
  for (char32_t letter = 0x20; letter <= 0x7D; ++letter) {
    EXPECT_EQ(rom->code_for(letter == U'\\' ? U'¥' : letter), letter);
  }
  for (int code = 0xA1; code <= 0xDF; ++code) EXPECT_EQ(rom->code_for(0xFF61 + code - 0xA1), code);
  EXPECT_EQ(characters(*rom, 0x7E, 0x7F), U"→←");
  EXPECT_EQ(characters(*rom, 0xE0, 0xFF), U"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █");
  EXPECT_EQ(rom->code_for(U'°'), 0xDF);
  EXPECT_EQ(rom->code_for(U'\\'), std::nullopt);
  EXPECT_EQ(rom->code_for(U'~'), std::nullopt);
}

TEST(hd44780_rom, a02_is_latin_1_with_cyrillic_and_greek) {
  const auto rom = mask("A02");
  for (char32_t letter = 0x20; letter <= 0x7E; ++letter) EXPECT_EQ(rom->code_for(letter), letter);
  for (char32_t letter = 0xC0; letter <= 0xFF; ++letter) {
    EXPECT_EQ(rom->code_for(letter == U'Ø' ? U'Φ' : letter), letter);
  }
  EXPECT_EQ(characters(*rom, 0x80, 0x9F), U"БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ\U0001F514ΘΩδ∞♥ε∩");
  EXPECT_EQ(characters(*rom, 0xAC, 0xAD), U"ЮЯ");
}

TEST(hd44780_rom, an_eprom_image_has_the_layout_of_tables_2_and_3) {
  const std::vector<std::uint8_t> table_2{0x10, 0x10, 0x16, 0x19, 0x11, 0x11, 0x1E};
  const std::vector<std::uint8_t> table_3{0, 0, 0x0D, 0x13, 0x11, 0x11, 0x0F, 1, 1, 1};
  chip_settings settings;
  settings.rom_image.resize(0x630);
  std::copy(table_2.begin(), table_2.end(), settings.rom_image.begin() + 0x620);
  std::copy(table_3.begin(), table_3.end(), settings.rom_image.begin() + 0x520);
  const auto rom = hd44780_rom(settings);
  expect_glyphs(*rom, {0x62, 0x52, 0x41},
                {"#.... ..... .....",  //
                 "#.... ..... .....",  //
                 "#.##. .##.# .....",  //
                 "##..# #..## .....",  //
                 "#...# #...# .....",  //
                 "#...# #...# .....",  //
                 "####. .#### .....",  //
                 "..... ....# .....",  //
                 "..... ....# .....",  //
                 "..... ....# ....."});
  // A code that is not programmed has all its dots lit.
  for (int line = 0; line < lines; ++line) EXPECT_EQ(rom->row(0x63, line) & 0x1F, 0x1F);
}

}  // namespace
}  // namespace lcdvp::detail
