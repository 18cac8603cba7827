#include "platform/input/script_line.hpp"

#include <fmt/format.h>

#include "models/core/text/unicode.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {

constexpr std::size_t longest_unit = 3;

bool script_line::at_end() {
  skip_blanks(rest_);
  return rest_.empty() || rest_.front() == '#';
}

bool script_line::accept(std::string_view mark) { return !at_end() && skip(rest_, mark); }

bool script_line::accept_word(std::string_view wanted) {
  script_line ahead = *this;
  if (ahead.at_end() || lower_case(ahead.take_word("")) != wanted) return false;
  *this = ahead;
  return true;
}

std::string script_line::quantity(std::string_view what) {
  std::string found{word(what, "")};
  script_line ahead = *this;
  const bool ends_in_digit = found.back() >= '0' && found.back() <= '9';
  if (ends_in_digit && !ahead.at_end() && ahead.take_word("").size() <= longest_unit) {
    found += word(what, "");
  }
  return found;
}

void script_line::require(std::string_view what) {
  if (at_end()) throw input_error(fmt::format("missing {}", what));
}

bool script_line::at_text() {
  if (at_end()) return false;
  for (const std::string_view quote : {"'", "‘", "’", "“", "”", "„", "«"}) {
    if (rest_.substr(0, quote.size()) != quote) continue;
    throw input_error(fmt::format(R"(text goes in straight double quotes ("), not {} ones ({}))",
                                  quote == "'" ? "single" : "curly", quote));
  }
  return rest_.front() == '"';
}

std::string_view script_line::take_word(std::string_view stops) {
  const std::string_view start = rest_;
  while (!rest_.empty() && rest_.front() != '#' && rest_.front() != '"' &&
         stops.find(rest_.front()) == std::string_view::npos) {
    if (auto ahead = rest_; skip_blanks(ahead)) break;
    rest_.remove_prefix(1);
  }
  return start.substr(0, start.size() - rest_.size());
}

std::string_view script_line::word(std::string_view what, std::string_view stops) {
  require(what);
  const auto found = take_word(stops);
  if (found.empty()) throw input_error(fmt::format("expected {}, not {}", what, in_quotes(rest_)));
  return found;
}

char32_t script_line::escaped_character() {
  if (skip(rest_, "\"")) return '"';
  if (skip(rest_, "\\")) return '\\';
  const std::string_view start = rest_;
  if (skip(rest_, "u") || skip(rest_, "U")) {
    const bool braced = skip(rest_, "{");
    const auto digits = rest_.substr(0, braced ? rest_.find('}') : 4);
    rest_.remove_prefix(digits.size());
    const auto code = hex_value(digits);
    if (code && (braced ? skip(rest_, "}") : digits.size() == 4)) {
      if (*code <= 0x10FFFF && (*code < 0xD800 || *code > 0xDFFF)) return *code;
      throw input_error(fmt::format("U+{:02X} is not a Unicode character", *code));
    }
  }
  throw input_error(fmt::format(R"(bad escape at {}; choose from \", \\, \uE000, \u{{E000}})",
                                in_quotes(fmt::format("\\{}", start))));
}

bool script_line::take_escaped_byte(std::string& content) {
  for (const auto& [escape, byte] : {std::pair{"\\n", '\n'}, {"\\r", '\r'}, {"\\t", '\t'}}) {
    if (!skip(rest_, escape)) continue;
    content += byte;
    return true;
  }
  std::string_view ahead = rest_;
  const auto byte =
      skip(ahead, "\\x") && ahead.size() >= 2 ? hex_value(ahead.substr(0, 2)) : std::nullopt;
  if (!byte) return false;
  content += static_cast<char>(*byte);
  rest_ = ahead.substr(2);
  return true;
}

std::string script_line::text(bool with_bytes) {
  require("a text in double quotes");
  if (!at_text()) throw input_error("expected a text in double quotes, not " + in_quotes(rest_));
  rest_.remove_prefix(1);
  std::string content;
  while (!skip(rest_, "\"")) {
    if (rest_.empty()) throw input_error("the text has no closing straight double quote (\")");
    if (with_bytes && take_escaped_byte(content)) continue;
    const auto character = skip(rest_, "\\") ? escaped_character() : detail::take_character(rest_);
    if (!character) throw input_error("the text is not UTF-8");
    detail::append_character(content, *character);
  }
  return content;
}

std::string script_line::remainder(std::string_view what) {
  require(what);
  if (at_text()) return text();
  const auto found = rest_.substr(0, rest_.find('#'));
  rest_.remove_prefix(found.size());
  return std::string(trimmed(found));
}

bool script_line::at_key() const {
  script_line ahead = *this;
  ahead.take_word("=");
  return ahead.accept("=");
}

std::string script_line::assignment() {
  const auto key = word("KEY=VALUE", "=");
  if (!accept("=")) throw input_error("expected KEY=VALUE, but no = follows " + in_quotes(key));
  const std::string what = "a value for " + in_quotes(key);
  std::string value;
  if (at_text()) {
    value = text();
    accept(",");
  } else {
    value = word(what, "");
    while (!at_end() && !at_key()) value += fmt::format(" {}", word(what, ""));
    if (value.back() == ',') value.pop_back();
  }
  return fmt::format("{}={}", key, value);
}

std::uint16_t script_line::bus_word(std::string_view what) {
  const auto typed = word(what, ",*");
  std::string_view digits = typed;
  if (!skip(digits, "0x")) skip(digits, "0X");
  const auto value = hex_value(digits);
  // The length is checked, so that binary such as 00000010 is not taken for hex.
  if (!value || digits.size() > 4) {
    throw input_error(
        fmt::format("bad value {}: a value is 1 to 4 hex digits, as in 38 or 0x38; text goes in "
                    "double quotes, and a comment starts with #",
                    in_quotes(typed)));
  }
  return static_cast<std::uint16_t>(*value);
}

script_values script_line::values() {
  script_values found;
  do {
    script_value value;
    if (at_text()) {
      value.content = text();
    } else {
      value.content = bus_word("a value");
    }
    if (accept("*")) {
      const auto count = word("a repeat count after *");
      value.repeat =
          with_location("repeat count", [&] { return parse_count(count, 1, most_script_words); });
    }
    found.push_back(std::move(value));
    accept(",");
  } while (!at_end());
  return found;
}

}  // namespace lcdvp::platform
