#include <gmock/gmock.h>

#include <set>

#include <lcdvp/kanji.hpp>

#include "models/chips/hd66730/glyphs.hpp"
#include "models/core/text/unicode.hpp"
#include "testbench/tests/cores/rig.hpp"

namespace lcdvp::test {
namespace {

std::vector<std::uint16_t> held_in_rows(int first, int last) {
  std::vector<std::uint16_t> held;
  for (int jis = first << 8; jis < (last + 1) << 8; ++jis) {
    if (kanji::code_from_jis(jis)) held.push_back(jis);
  }
  return held;
}

TEST(kanji, the_characters_of_table_20_have_its_codes) {
  const struct {
    char32_t character;
    std::uint16_t jis, code;
  } rows[] = {{U'東', 0x456C, 0xAEC}, {U'京', 0x357E, 0x2FE}, {U'都', 0x4554, 0xAD4},
              {U'小', 0x3E2E, 0x72E}, {U'平', 0x4A3F, 0xD3F}, {U'市', 0x3B54, 0x5D4},
              {U'本', 0x4B5C, 0xDDC}, {U'町', 0x442E, 0xA2E}, {U'の', 0x244E, 0xA0E}};
  for (const auto& [character, jis, code] : rows) {
    EXPECT_EQ(kanji::jis_from_unicode(character), jis);
    EXPECT_EQ(kanji::unicode_from_jis(jis), character);
    EXPECT_EQ(kanji::code_from_jis(jis), code);
    EXPECT_EQ(kanji::jis_from_code(code), jis);
    EXPECT_EQ(kanji::code_from_unicode(character), code);
    EXPECT_EQ(kanji::unicode_from_code(code), character);
  }
}

TEST(kanji, table_19_agrees_with_tables_4_and_5) {
  const std::pair<char32_t, int> cells[] = {{U'亜', 0x021}, {U'旭', 0x030}, {U'院', 0x0A1},
                                            {U'押', 0x121}, {U'億', 0x12F}, {U'☆', 0xC99},
                                            {U'０', 0x590}, {U'Ａ', 0x981}, {U'ア', 0x682},
                                            {U'α', 0xB01},  {U'Я', 0xB81},  {U'ん', 0xE13}};
  for (const auto& [character, code] : cells) EXPECT_EQ(kanji::code_from_unicode(character), code);
}

TEST(kanji, rom_a00_has_a_code_and_a_glyph_for_each_of_its_3489_characters) {
  EXPECT_EQ(held_in_rows(0x21, 0x2F).size(), 524U);
  EXPECT_EQ(held_in_rows(0x30, 0x4F).size(), 2965U);
  std::set<int> codes;
  std::set<detail::full_glyph> glyphs;
  for (const auto jis : held_in_rows(0, 0xFF)) {
    const auto code = kanji::code_from_jis(jis).value_or(0);
    EXPECT_GE(code, 8) << "codes 0 to 7 are the CGRAM's";
    codes.insert(code);
    const auto* glyph = detail::full_size_glyph(kanji::rom::a00, code);
    ASSERT_NE(glyph, nullptr) << jis;
    EXPECT_EQ(*glyph == detail::full_glyph{}, jis == 0x2121) << jis;
    if (jis >= 0x3021) glyphs.insert(*glyph);
  }
  EXPECT_EQ(codes.size(), 3489U);
  EXPECT_GT(glyphs.size(), 2950U);
}

TEST(kanji, rom_a01_has_the_2350_hangul_in_order) {
  std::u32string hangul;
  for (const auto jis : held_in_rows(0x30, 0x4F)) {
    const auto code = kanji::code_from_jis(jis).value_or(0);
    const auto character = kanji::unicode_from_code(code, kanji::rom::a01);
    EXPECT_EQ(character.has_value(), detail::full_size_glyph(kanji::rom::a01, code) != nullptr);
    if (character) hangul += *character;
  }
  ASSERT_EQ(hangul.size(), 2350U);
  EXPECT_EQ(hangul.front(), U'가');
  EXPECT_EQ(hangul.back(), U'힝');
  EXPECT_TRUE(std::is_sorted(hangul.begin(), hangul.end()));
}

TEST(kanji, what_the_rom_lacks_has_no_code) {
  EXPECT_FALSE(kanji::code_from_unicode(U'弌'));  // A kanji of level 2.
  EXPECT_FALSE(kanji::code_from_jis(0x5021));
  EXPECT_FALSE(kanji::code_from_unicode(U'가'));
  EXPECT_FALSE(kanji::code_from_unicode(U'東', kanji::rom::a01));
  EXPECT_FALSE(kanji::unicode_from_code(0x1000));
}

TEST(kanji, windows_code_points_are_taken_too) {
  EXPECT_EQ(kanji::jis_from_unicode(0xFF5E), 0x2141);
  EXPECT_EQ(kanji::jis_from_unicode(0xFF0D), 0x215D);
}

TEST(kanji, every_level_1_character_survives_the_bus) {
  rig lcd{boards::hd66730_6x2()};
  lcd.reset();
  const auto reg = [&](std::uint16_t index, const words& values) {
    lcd.cmd({index});
    lcd.data(values);
  };
  reg(1, {0x45});  // Starts the booster, sets 1/27 duty and clears.
  reg(4, {0x01});  // Sets two lines of six characters.
  reg(3, {0x02});
  for (const auto jis : held_in_rows(0, 0xFF)) {
    const std::string text =
        detail::to_utf8(std::u32string{kanji::unicode_from_jis(jis).value_or(0)});
    reg(8, {0});
    lcd.cmd({9});
    lcd.print(text);
    ASSERT_EQ(lcd.text().front(), text) << jis;
  }
}

}  // namespace
}  // namespace lcdvp::test
