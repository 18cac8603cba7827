// The words, texts and values of one line of a bus script.
#pragma once

#include <string>
#include <string_view>

#include "platform/input/script.hpp"

namespace lcdvp::platform {

/// Each reader takes the next item, or throws input_error. `what` names the item that is missing.
class script_line {
 public:
  explicit script_line(std::string_view line) : rest_(line) {}

  /// Whether only blanks and a comment are left.
  bool at_end();
  /// Takes `mark` if it comes next.
  bool accept(std::string_view mark);

  /// Up to a blank, a quote, a comment or one of `stops`.
  std::string_view word(std::string_view what, std::string_view stops = ",");
  /// A text in double quotes, with its escapes replaced.
  std::string text();
  /// A text in double quotes, or else all up to the comment.
  std::string remainder(std::string_view what);
  /// "KEY=VALUE". An unquoted value runs up to the next key, so it can hold a space.
  std::string assignment();

  /// One hex word.
  std::uint16_t bus_word(std::string_view what);
  /// All the values that are left, at least one.
  script_values values();

 private:
  void require(std::string_view what);
  bool at_text();
  bool at_key() const;
  std::string_view take_word(std::string_view stops);
  char32_t escaped_character();

  std::string_view rest_;
};

}  // namespace lcdvp::platform
