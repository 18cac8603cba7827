// The groups of ports that only some chips have. Every port is optional.
#pragma once

#include <lcdvp/drive_ports.hpp>

namespace lcdvp::detail {

/// The booster's outputs, which hang below VCC, on a chip whose ladder is on the board.
struct external_ladder_ports {
  optional_out<double> v5out2{"v5out2"}, v5out3{"v5out3"};
};

/// The outputs of the booster and the voltage followers, on a chip with its own ladder.
struct booster_ports {
  optional_out<double> vlout{"vlout"};
  optional_out<double> v1out{"v1out"}, v2out{"v2out"}, v3out{"v3out"}, v4out{"v4out"},
      v5out{"v5out"};
};

/// The signals for extension drivers, which stand still while the chip has them turned off. Some
/// datasheets call `d` SEGD. Only a chip that takes a common driver has `comd`.
struct extension_ports {
  optional_out<bool> cl1{"cl1"}, cl2{"cl2"}, d{"d"}, m{"m"}, comd{"comd"};
};

/// The strobes and key inputs are active low, and an unbound input is pulled up.
struct key_ports {
  optional_out<bool> irq_n{"irq_n"};
  sc_core::sc_vector<optional_out<bool>> port{"port", 3};
  sc_core::sc_vector<optional_out<bool>> kst{"kst", 4};
  sc_core::sc_vector<optional_in<bool>> kin{"kin", 8};
  /// On the serial bus, high lets all 32 keys interrupt in standby, and low those of KST0.
  optional_in<bool> rs{"rs"};
};

}  // namespace lcdvp::detail
