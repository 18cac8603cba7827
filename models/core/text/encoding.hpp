#pragma once

#include <stdexcept>

#include "models/core/chip_core.hpp"
#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {

/// Takes UTF-8. Throws std::invalid_argument, naming the character, if the ROM lacks one.
inline std::vector<std::uint16_t> encode(const chip_core& core, std::string_view text) {
  const std::string_view title = core.type().title;
  if (core.text() == nullptr) {
    throw std::invalid_argument{
        concat("the ", title, " has no character ROM, so it takes no text")};
  }
  std::vector<std::uint16_t> all;
  for (const char32_t character : from_utf8(text)) {
    const std::vector<std::uint16_t> words = core.text()->words_for(character);
    if (words.empty()) {
      throw std::invalid_argument{
          concat("the ", title, "'s ROM ", core.settings().rom, " has no ", quoted(character))};
    }
    all.insert(all.end(), words.begin(), words.end());
  }
  return all;
}

}  // namespace lcdvp::detail
