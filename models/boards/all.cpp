#include <lcdvp/board.hpp>

#include "models/chips/chip_list.hpp"

#define LCDVP_BOARDS_OF(chip, ...) __VA_ARGS__,

namespace lcdvp::boards {

std::vector<board> all() {
  std::vector<board> made;
  for (const auto make : {LCDVP_FOR_EACH_CHIP(LCDVP_BOARDS_OF)}) made.push_back(make());
  return made;
}

}  // namespace lcdvp::boards
