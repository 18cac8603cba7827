#include <lcdvp/i2c_transactor.hpp>

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

std::shared_ptr<pin_decoder> connect_i2c(controller& chip) {
  const std::shared_ptr<link> wired = board_of(device_of(chip)).connect({link_kind::i2c});
  return {wired, &wired->wires()};
}

}  // namespace lcdvp::detail
