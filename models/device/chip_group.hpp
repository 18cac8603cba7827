#pragma once

#include "models/device/chip_on_bus.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::detail {

class chip_group final : public parallel_target {
 public:
  std::vector<chip_on_bus*> members;

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override {
    for (chip_on_bus* chip : members) chip->write_cycle(now, rs, data);
  }

  /// A chip that drives a line low wins over one that drives it high.
  std::uint16_t read_cycle(picoseconds now, bool rs) override {
    std::uint16_t lines = 0xFFFF;
    for (chip_on_bus* chip : members) lines &= chip->read_cycle(now, rs);
    members.front()->core().report(rules::bus_contention, "E2", [] {
      return finding{"both chips were read at once, and both drove the data lines",
                     "only one chip may drive the data lines", "",
                     "Raise only one of E and E2 for a read."};
    });
    return lines;
  }
};

}  // namespace lcdvp::detail
