#include "platform/input/input_error.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/core/text/unicode.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr int longest_quotation = 200;

// A typing error is an insertion, a deletion, a change, or a swap of neighbours.
std::size_t typing_errors(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    const std::vector<std::size_t> two_above = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min(
          {above[j] + 1, row[j - 1] + 1, above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// Null if no choice is near, or if two are equally near.
const std::string* nearest(std::string_view given, const std::vector<std::string>& choices) {
  const std::string typed = lower_case(given.substr(0, longest_quotation));
  const std::string* best = nullptr;
  std::size_t fewest = typed.size() / 3 + 1;
  for (const auto& choice : choices) {
    const auto errors = typing_errors(typed, lower_case(choice));
    if (errors > fewest) continue;
    best = errors < fewest ? &choice : nullptr;
    fewest = errors;
  }
  return best;
}

}  // namespace

input_error::input_error(std::string_view file, int line, std::string_view cause)
    : std::runtime_error(fmt::format("{}:{}: {}", file, line, cause)) {}

std::string printable(std::string_view text) {
  std::string shown;
  for (int count = 0; !text.empty() && count < longest_quotation; ++count) {
    const auto byte = static_cast<unsigned char>(text.front());
    const auto character = detail::take_character(text);
    if (!character) {
      shown += fmt::format("\\x{:02X}", byte);
    } else if (detail::is_control(*character)) {
      shown += fmt::format("\\u{:04X}", static_cast<unsigned>(*character));
    } else {
      detail::append_character(shown, *character);
    }
  }
  return text.empty() ? shown : shown + "...";
}

std::string in_quotes(std::string_view text) { return '\'' + printable(text) + '\''; }

std::string unknown_choice(std::string_view kind, std::string_view given,
                           const std::vector<std::string>& choices) {
  const std::string* guess = nearest(given, choices);
  return fmt::format("unknown {} {}; {} from {}", kind, in_quotes(given),
                     guess != nullptr ? fmt::format("did you mean '{}'? Choose", *guess) : "choose",
                     fmt::join(choices, ", "));
}

std::size_t choose(std::string_view kind, std::string_view given,
                   const std::vector<std::string>& choices) {
  const std::string wanted = lower_case(given);
  for (std::size_t index = 0; index < choices.size(); ++index) {
    if (lower_case(choices[index]) == wanted) return index;
  }
  throw input_error(unknown_choice(kind, given, choices));
}

}  // namespace lcdvp::platform
