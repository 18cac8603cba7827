#include "models/device/hints/text_reading.hpp"

#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {
namespace {

constexpr bool is_between(char32_t character, char32_t first, char32_t last) {
  return character >= first && character <= last;
}
constexpr bool is_one_of(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}
constexpr bool is_small_letter(char32_t each) { return is_between(each, 'a', 'z'); }
constexpr bool is_ascii_letter(char32_t each) { return is_small_letter(each | 0x20); }
constexpr bool is_ascii_digit(char32_t each) { return is_between(each, '0', '9'); }
constexpr bool is_visible_ascii(char32_t each) { return is_between(each, '!', '~'); }
constexpr bool is_half_width_kana(char32_t each) { return is_between(each, 0xFF61, 0xFF9F); }
constexpr bool is_undefined_pattern(char32_t each) {
  return is_between(each, first_user_character, first_user_character + 0xFF);
}

// Latin, Greek and Cyrillic; punctuation and symbols; CJK; Hangul; width forms; emoji.
constexpr bool is_commonly_typed(char32_t each) {
  return is_between(each, 0xA0, 0x17F) || is_between(each, 0x370, 0x4FF) ||
         is_between(each, 0x2010, 0x27BF) || is_between(each, 0x3000, 0x9FFF) ||
         is_between(each, 0xAC00, 0xD7A3) || is_between(each, 0xFE00, 0xFFEF) ||
         is_between(each, 0x1F300, 0x1FAFF);
}

}  // namespace

char32_t text_reading::shown(int cell) const {
  if (cell < 0 || cell >= text_.size() || !text_.written(cell)) return 0;
  return core_.text()->lone_character(cell).value_or(0);
}

bool text_reading::is_high(int cell) const {
  return cell >= 0 && cell < text_.size() && text_[cell] >= 0x80 && text_.written(cell);
}

bool text_reading::has_letter_at(int cell) const {
  return is_ascii_letter(shown(cell)) || is_ascii_digit(shown(cell));
}

int text_reading::letters_from(int cell, int step) const {
  int count = 0;
  while (is_ascii_letter(shown(cell + count * step))) ++count;
  return count;
}

char32_t text_reading::line_ending_at(int cell) const {
  const unsigned ascii_offset = core_.blank_of(text_) - ' ';
  const auto ending = [&](int at) -> char32_t {
    const bool is_glyphless = is_undefined_pattern(shown(at)) || shown(at) == placeholder;
    return is_glyphless && is_one_of(text_[at] ^ ascii_offset, U"\r\n") ? text_[at] ^ ascii_offset
                                                                        : 0;
  };
  if (ending(cell) == 0) return 0;
  int first = cell;
  int end = cell;
  while (ending(first - 1) != 0) --first;
  while (ending(end) != 0) ++end;
  // A real ROM may have a symbol where the model has a placeholder.
  if (shown(cell) == placeholder && end - first == 1) return 0;
  // The end of a C string may have been sent too.
  if (is_undefined_pattern(shown(first - 1)) ||
      (is_undefined_pattern(shown(end)) && text_[end] != 0))
    return 0;
  for (int near = first - 4; near <= end; ++near) {
    if (has_letter_at(near)) return ending(cell);
  }
  return 0;
}

bool text_reading::is_degree_sign(int first, int end) const {
  const bool follows_number = is_ascii_digit(shown(first - 1)) ||
                              (shown(first - 1) == ' ' && is_ascii_digit(shown(first - 2)));
  if (is_one_of(shown(end), U"CF")) return follows_number && !has_letter_at(end + 1);
  return is_ascii_digit(shown(first - 1)) && is_ascii_digit(shown(first - 2)) &&
         shown(end) == ' ' && shown(end + 1) == ' ';
}

bool text_reading::is_micro_sign(int first, int end) const {
  return is_ascii_digit(shown(shown(first - 1) == ' ' ? first - 2 : first - 1)) &&
         is_one_of(shown(end), U"sgmlAFHSVW") && !has_letter_at(end + 1);
}

// This is asked of bytes that also spell katakana, which seldom touch small Latin letters.
bool text_reading::suits_its_place(char32_t character, int first, int end) const {
  if (character == U'°')
    return is_degree_sign(first, end) || is_one_of(shown(end), U"CF") ||
           is_ascii_digit(shown(first - 1));
  if (is_one_of(character, U"µμ")) return is_micro_sign(first, end) || is_small_letter(shown(end));
  if (is_one_of(character, U"²³±£§©Ω")) return has_letter_at(first - 1) || has_letter_at(end);
  const bool follows_letter = is_small_letter(shown(first - 1));
  const bool leads_letter = is_small_letter(shown(end));
  if (is_between(character, 0xC0, 0xFF)) return follows_letter || leads_letter;
  return is_between(character, 0x100, 0x17F) && leads_letter && is_ascii_letter(shown(first - 1));
}

std::string_view text_reading::utf8_from(int cell) const {
  // Where a blank and ASCII have bit 7 too, only they can end a run.
  const auto is_in_run = [&](int at) { return is_high(at) && shown(at) != 0; };
  const bool ascii_is_high = core_.blank_of(text_) >= 0x80;
  if (!is_in_run(cell) || (is_in_run(cell - 1) && !ascii_is_high)) return {};
  int end = cell;
  while (is_in_run(end)) ++end;
  const std::string_view run{reinterpret_cast<const char*>(text_.data()) + cell,
                             static_cast<std::size_t>(end - cell)};

  bool convinces = false;
  bool shows_only_ascii = true;
  std::size_t foreign_bytes = 0;
  int first = cell;
  for (std::string_view left = run; !left.empty();) {
    const char32_t character = take_character(left).value_or(0);
    if (!is_commonly_typed(character)) {
      if (!ascii_is_high) return {};
      break;
    }
    const int next = end - static_cast<int>(left.size());
    bool has_blank = false;
    bool is_all_kana = true;
    for (int at = first; at < next; ++at) {
      has_blank = has_blank || (shown(at) == ' ' && text_[at] != 0xA0);
      is_all_kana = is_all_kana && is_half_width_kana(shown(at));
      shows_only_ascii = shows_only_ascii && (is_visible_ascii(shown(at)) || shown(at) == ' ');
    }
    const bool is_common = character <= 0xFF || is_one_of(character, U"€→←↑↓…–Ω");
    convinces = convinces || has_blank || (is_common && !is_all_kana && text_[next - 1] != 0xA0) ||
                suits_its_place(character, first, next);
    foreign_bytes += character > 0x17F ? next - first : 0;
    first = next;
  }
  // Two kanji, or three letters of Greek or Cyrillic, do not come about by chance.
  constexpr std::size_t telling_bytes = 6;
  const bool is_word = foreign_bytes >= telling_bytes && !shows_only_ascii;
  return is_word || (convinces && !ascii_is_high) ? run.substr(0, first - cell)
                                                  : std::string_view{};
}

text_reading::other_character text_reading::latin_letter_at(int cell) const {
  const char32_t meant = text_[cell];
  const char32_t seen = shown(cell);
  // A ROM may repeat these ASCII letters with descenders.
  const bool is_spelt_rightly =
      is_one_of(seen, U"äöüñβgjpy") || (seen == 'q' && shown(cell + 1) == 'u');
  if (is_spelt_rightly || !is_one_of(meant, U"ÄÅÆÉÑÖØÜßáâãäåæçèéêëíîïñóôõöøùúûü")) return {};
  const int before = letters_from(cell - 1, -1);
  const int after = letters_from(cell + 1, 1);
  const int small_after = is_small_letter(shown(cell + 1)) ? after : 0;
  if (before + after == 0) return {};
  if (is_one_of(seen, U"μΩﾟ")) {
    const bool is_in_word = before > 0 && (small_after >= (seen == U'Ω' ? 3 : 2) ||
                                           (meant == U'ß' && shown(cell + 1) == 'e'));
    return is_in_word ? other_character{meant, true} : other_character{};
  }
  if (meant < U'ß') {
    bool is_in_capitals = after > 0 && before + after >= 4;
    for (int at = cell - before; at <= cell + after; ++at)
      is_in_capitals = is_in_capitals && (at == cell || !is_small_letter(shown(at)));
    return {meant, is_in_capitals || (before == 0 && small_after >= 2)};
  }
  // A word may end in a unit, as "min" does in the power of -1.
  const bool ends_word = before >= 3 && meant == U'é' && !is_one_of(shown(cell - 1), U"nclsm");
  return {meant, ends_word || (before > 0 && small_after > 0 && before + after >= 3)};
}

bool text_reading::has_japanese_or_garbage() const {
  for (int cell = 0; cell < text_.size(); ++cell) {
    const char32_t seen = shown(cell);
    const bool is_kana = is_half_width_kana(seen) && !is_one_of(seen, U"ﾟ･ｰ");
    const bool is_stray = seen == ' ' ? text_[cell] != ' ' && text_[cell] < 0xA0
                                      : is_undefined_pattern(seen) && line_ending_at(cell) == 0;
    if (is_stray || (is_kana && latin_letter_at(cell).character == 0)) return true;
  }
  return false;
}

text_reading::other_character text_reading::other_character_at(int cell) const {
  const char32_t seen = is_high(cell) ? shown(cell) : 0;
  const bool is_known = seen != 0 && seen != placeholder && core_.settings().rom_image.empty();
  if (!is_known || core_.blank_of(text_) >= 0x80) return {};
  // The second code of each pair is that of the Japanese ROMs.
  const std::uint8_t code = text_[cell];
  if ((code == 0xB0 || code == 0xDF) && !is_one_of(seen, U"°ﾟ") && is_degree_sign(cell, cell + 1))
    return {U'°', true};
  if ((code == 0xB5 || code == 0xE4) && seen != U'μ' && is_micro_sign(cell, cell + 1))
    return {U'µ', true};
  // A ROM with Latin-1's letters may still have another use for a few of its codes.
  if (seen == code || seen == U'Φ') return {};
  const other_character letter = latin_letter_at(cell);
  return letter.character != 0 && !has_japanese_or_garbage() ? letter : other_character{};
}

}  // namespace lcdvp::detail
