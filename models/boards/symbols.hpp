#pragma once

#include <vector>

#include <lcdvp/glass.hpp>

namespace lcdvp::boards::symbols {

inline constexpr double height = 7;

/// Icons that belong together, not yet placed or wired. Each takes a SEG pin, in this order.
struct symbol {
  double width = 0;
  std::vector<icon> parts;
};

symbol antenna();  ///< The mast comes first, and then four bars.
symbol arrows();   ///< The up arrow comes first.
symbol battery();  ///< The case comes first, and then three bars.
symbol bell();
symbol envelope();
symbol lock();

inline constexpr double digit_width = 15;
inline constexpr double digit_height = 23;
/// Returns the bars a to g and the point, wired to COM pins 0 to 3 and SEG pins 0 and 1.
std::vector<icon> seven_segments();
icon colon();

}  // namespace lcdvp::boards::symbols
