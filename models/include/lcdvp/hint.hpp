// A likely cause, or a piece of advice. See docs/guides/verdicts.md.
#pragma once

#include <memory>
#include <string>

#include <lcdvp/violation.hpp>

namespace lcdvp {

namespace detail {
struct hint_type;
struct remedy;
}  // namespace detail

/// Unlike a violation, a hint breaks no rule and fails nothing.
struct hint {
  std::string name;    ///< Like "display-off".
  picoseconds time{};  ///< When what it describes began.
  std::string message;
  std::string advice;
  lcdvp::origin origin;
  // The rest is for the library's own use.
  const detail::hint_type* type = nullptr;
  std::shared_ptr<const detail::remedy> remedy{};
};

}  // namespace lcdvp
