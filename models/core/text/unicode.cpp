#include "models/core/text/unicode.hpp"

#include <boost/locale/encoding_utf.hpp>
#include <iterator>
#include <stdexcept>

#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

namespace conv = boost::locale::conv;
using utf8 = boost::locale::utf::utf_traits<char>;

std::optional<char32_t> take_character(std::string_view& text) {
  auto next = text.begin();
  const char32_t character = utf8::decode(next, text.end());
  const bool valid = boost::locale::utf::is_valid_codepoint(character);
  text.remove_prefix(valid ? next - text.begin() : 1);
  return valid ? std::optional{character} : std::nullopt;
}

void append_character(std::string& text, char32_t character) {
  utf8::encode(character, std::back_inserter(text));
}

std::u32string from_utf8(std::string_view text) try {
  return conv::utf_to_utf<char32_t>(text.data(), text.data() + text.size(), conv::stop);
} catch (const conv::conversion_error&) {
  throw std::invalid_argument{"the text is not UTF-8"};
}

std::string to_utf8(std::u32string_view text) {
  return conv::utf_to_utf<char>(text.data(), text.data() + text.size());
}

bool is_control(char32_t character) {
  const auto within = [=](char32_t first, char32_t last) {
    return character >= first && character <= last;
  };
  // The two joiners, U+200C and U+200D, are part of ordinary words and emoji.
  return character < 0x20 || within(0x7F, 0x9F) || character == 0x200B || within(0x200E, 0x200F) ||
         within(0x2028, 0x202E) || within(0x2066, 0x2069) || character == 0xFEFF;
}

std::string quoted(char32_t character) {
  std::string number = concat("U+", hex(character, 4));
  return is_control(character) ? number
                               : concat('\'', to_utf8({&character, 1}), "' (", number, ')');
}

}  // namespace lcdvp::detail
