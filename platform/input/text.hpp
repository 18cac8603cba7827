// Small operations on text that the readers share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::platform {

/// Changes ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// Removes `prefix` from the front of `text`, if it is there.
bool skip(std::string_view& text, std::string_view prefix);

/// Removes blanks from the front of `text`: spaces, tabs, and the no-break and thin spaces that
/// come with text pasted from a document. Tells whether there were any.
bool skip_blanks(std::string_view& text);

/// Without blanks at either end.
std::string_view trimmed(std::string_view text);

/// The parts between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Removes and returns the first line of `text`, without its LF.
std::string_view take_line(std::string_view& text);

/// Removes and returns the first character of `text`, which is not empty. If that is not UTF-8,
/// removes one byte and returns nothing.
std::optional<char32_t> take_character(std::string_view& text);

/// Whether it cannot be seen, or acts on a terminal or on the order of the text around it.
bool is_control(char32_t character);

/// Appends a Unicode scalar value as UTF-8.
void append_character(std::string& text, char32_t character);

/// The value of up to eight hex digits; nothing if `digits` is anything else.
std::optional<unsigned> hex_value(std::string_view digits);

}  // namespace lcdvp::platform
