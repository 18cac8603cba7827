// Keeps the code of a legal access in a straight line.
#pragma once

namespace lcdvp::detail {

[[gnu::always_inline]] constexpr bool seldom(bool condition) {
  return __builtin_expect(condition, false) != 0;
}

}  // namespace lcdvp::detail
