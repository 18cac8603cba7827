#include "platform/input/text.hpp"

#include <algorithm>
#include <charconv>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/find_iterator.hpp>
#include <boost/algorithm/string/finder.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include "models/core/text/unicode.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::string_view blanks[] = {" ", "\t", "\f", "\u00A0", "\u2009", "\u202F"};

bool skip_last(std::string_view& text, std::string_view suffix) {
  if (!boost::ends_with(text, suffix)) return false;
  text.remove_suffix(suffix.size());
  return true;
}

template <class Skip>
bool skip_all_blanks(std::string_view& text, Skip skip_one) {
  const auto before = text.size();
  const auto skips = [&](std::string_view blank) { return skip_one(text, blank); };
  while (std::any_of(std::begin(blanks), std::end(blanks), skips)) continue;
  return text.size() != before;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower{text};
  boost::to_lower(lower, std::locale::classic());
  return lower;
}

bool skip_blanks(std::string_view& text) { return skip_all_blanks(text, skip); }

std::string_view trimmed(std::string_view text) {
  skip_blanks(text);
  skip_all_blanks(text, skip_last);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  const auto finder = boost::token_finder([=](char each) { return each == separator; });
  for (auto part = boost::make_split_iterator(text, finder); !part.eof(); ++part)
    parts.push_back(text.substr(part->begin() - text.begin(), part->size()));
  return parts;
}

std::string_view take_line(std::string_view& text) {
  const auto line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

char32_t visible_form(char32_t character) {
  constexpr char32_t circled_numbers = 20;
  const char32_t number = character - detail::first_user_character;
  if (number > circled_numbers) return character;
  return number == 0 ? U'⓪' : U'①' + number - 1;
}

std::string visible_form(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const char32_t character = detail::take_character(text).value_or(detail::placeholder);
    detail::append_character(shown, visible_form(character));
  }
  return shown;
}

std::string comparable_form(std::string_view text) {
  return boost::replace_all_copy(visible_form(text), "ﾟ", "°");
}

std::optional<unsigned> hex_value(std::string_view digits) {
  unsigned value = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, failure] = std::from_chars(digits.data(), last, value, 16);
  if (failure != std::errc{} || end != last) return std::nullopt;
  return value;
}

}  // namespace lcdvp::platform
