#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lcdvp::detail {

/// User-defined character n is this plus n.
inline constexpr char32_t first_user_character = 0xE000;
inline constexpr char32_t placeholder = 0xFFFD;

/// `text` is not empty. If it does not start with UTF-8, one byte is taken and there is no result.
std::optional<char32_t> take_character(std::string_view& text);
void append_character(std::string& text, char32_t character);

/// Throws std::invalid_argument unless `text` is UTF-8.
std::u32string from_utf8(std::string_view text);
std::string to_utf8(std::u32string_view text);

/// A control character cannot be seen, or acts on a terminal or on the order of the text around it.
bool is_control(char32_t character);
/// Returns text like "'A' (U+0041)", or only the number for a control character.
std::string quoted(char32_t character);

}  // namespace lcdvp::detail
