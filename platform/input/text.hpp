#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// Changes ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// Removes `prefix` from the front of `text`, if it is there.
inline bool skip(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Blanks include the no-break and thin spaces that come with text pasted from a document.
bool skip_blanks(std::string_view& text);
std::string_view trimmed(std::string_view text);

/// Keeps the empty parts.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Takes the LF too, but does not return it.
std::string_view take_line(std::string_view& text);

/// Fonts have nothing for an LCD's user-defined characters, so the first become circled numbers.
char32_t visible_form(char32_t character);
std::string visible_form(std::string_view text);
/// Expectations compare texts in this form. Firmware uses the Japanese ROM's ﾟ as a degree sign.
std::string comparable_form(std::string_view text);

/// Reads up to eight hex digits, with nothing around them.
std::optional<unsigned> hex_value(std::string_view digits);

}  // namespace lcdvp::platform
