// The bleeder and contrast resistors of the chips whose ladder is on the board.
#pragma once

#include <systemc>

#include <lcdvp/board.hpp>

namespace lcdvp {

class bias_ladder : public sc_core::sc_module {
 public:
  sc_core::sc_in<double> vcc{"vcc"};
  /// The far end of the contrast resistor goes to V5OUT2, V5OUT3 or a negative supply.
  sc_core::sc_in<double> foot{"foot"};
  sc_core::sc_out<double> v1{"v1"}, v2{"v2"}, v3{"v3"}, v4{"v4"}, v5{"v5"};

  bias_ladder(const sc_core::sc_module_name& module_name, const ladder_settings& settings);

  void set_contrast(ohms resistance);

 private:
  void divide();

  ladder_settings settings_;
  sc_core::sc_event turned_;
};

}  // namespace lcdvp
