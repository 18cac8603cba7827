// A likely cause, or a piece of advice. See docs/guides/verdicts.md.
#pragma once

#include <string>

#include <lcdvp/violation.hpp>

namespace lcdvp {

namespace detail {
struct hint_type;
}

/// Unlike a violation, a hint breaks no rule and fails nothing.
struct hint {
  std::string name;    ///< Like "display-off".
  picoseconds time{};  ///< When what it describes began.
  std::string message;
  std::string advice;
  lcdvp::origin origin;
  const detail::hint_type* type = nullptr;  ///< For the library's own use.
};

}  // namespace lcdvp
