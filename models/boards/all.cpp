#include <lcdvp/board.hpp>

namespace lcdvp::boards {

std::vector<board> all() {
  return {hd66712_16x2(), hd66712_24x2(), hd66712_12x4(),   hd66712_20x4(),
          hd66704_16x2(), hd66704_seg(),  hd66726_16x5(),   hd66730_6x2(),
          hd66730_10x4(), hd66731_10x4(), hd66751_128x128()};
}

}  // namespace lcdvp::boards
