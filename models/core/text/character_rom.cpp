#include "models/core/text/character_rom.hpp"

#include <algorithm>

#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {
namespace {

constexpr int bank_codes = 256;
constexpr std::size_t image_bytes_per_code = 16;

// For each character that people type, a ROM shows the one at the same place in `shown`.
constexpr std::u32string_view typed =
    U"°µμ\u2126ßβ。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
    U"ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
constexpr std::u32string_view shown =
    U"ﾟμµΩβß｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄ"
    U"ﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ";
static_assert(typed.size() == shown.size());

}  // namespace

character_rom::character_rom(std::string_view code_table, const font& glyphs,
                             const std::vector<std::uint8_t>& image)
    : entries_(2 * bank_codes) {
  for (const auto& line : words_by_line(code_table)) {
    std::size_t code = std::stoul(line.front(), nullptr, 16);
    for (auto word = line.begin() + 1; word != line.end(); ++word) {
      const glyph_label label{*word};
      entries_.at(code++) = {glyphs.at(label), label.character};
    }
  }
  if (image.empty()) return;
  for (std::size_t code = 0; code < entries_.size(); ++code) {
    entry& loaded = entries_[code];
    for (std::size_t row = 0; row < loaded.rows.size(); ++row) {
      const std::size_t address = code * image_bytes_per_code + row;
      loaded.rows[row] =
          address < image.size() ? image[address] : 0xFF;  // An EPROM is erased to FF.
    }
    const bool blank = std::all_of(loaded.rows.begin(), loaded.rows.begin() + 8,
                                   [](std::uint8_t dots) { return dots == 0; });
    if (loaded.character == U' ' && code % bank_codes != 0x20 && !blank) {
      loaded.character = placeholder;
    }
  }
}

std::optional<std::uint8_t> character_rom::exact_code_for(char32_t character, int bank) const {
  // The search starts at the space, so that ASCII wins over a second glyph for the same character.
  for (int step = 0; step < bank_codes; ++step) {
    const auto code = static_cast<std::uint8_t>(0x20 + step);
    if (entries_[bank * bank_codes + code].character == character) return code;
  }
  return std::nullopt;
}

std::optional<std::uint8_t> character_rom::code_for(char32_t character, int bank) const {
  if (character == 0 || character == placeholder) return std::nullopt;
  if (const auto code = exact_code_for(character, bank)) return code;
  const std::size_t alias = typed.find(character);
  return alias != std::u32string_view::npos ? exact_code_for(shown[alias], bank) : std::nullopt;
}

void character_rom::describe(int code, access& seen) const {
  seen.character = entries_[code].character;
  seen.meaning += " '" + to_utf8({&seen.character, 1}) + '\'';
}

}  // namespace lcdvp::detail
