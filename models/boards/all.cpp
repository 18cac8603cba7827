#include <lcdvp/board.hpp>

namespace lcdvp::boards {

std::vector<board> all() {
  return {hd66712_16x2(), hd66712_24x2(), hd66712_12x4(),   hd66704_16x2(),
          hd66704_seg(),  hd66726_16x5(), hd66751_128x128()};
}

}  // namespace lcdvp::boards
