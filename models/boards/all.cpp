#include <lcdvp/board.hpp>

namespace lcdvp::boards {

std::vector<board> all() { return {hd66712_16x2(), hd66712_24x2(), hd66712_12x4()}; }

}  // namespace lcdvp::boards
