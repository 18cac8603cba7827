// Icon shapes for the stock boards.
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

symbol antenna();  ///< the mast, then four bars
symbol arrows();   ///< up, then down
symbol battery();  ///< the case, then three bars
symbol bell();
symbol envelope();
symbol lock();

}  // namespace lcdvp::boards::symbols
