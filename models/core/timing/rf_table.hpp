// A datasheet's table of the R-C oscillator's frequency against Rf and VCC.
#pragma once

#include <vector>

#include <lcdvp/units.hpp>

namespace lcdvp::detail {

struct rf_table {
  std::vector<double> vcc;                     ///< Of each column, in volts.
  std::vector<double> rf;                      ///< Of each row, in kilohms.
  std::vector<std::vector<double>> kilohertz;  ///< Row by row.

  /// The frequency is linear in VCC, held at the table's edges. The period is linear in Rf.
  hertz at(ohms resistor, volts supply) const;
};

}  // namespace lcdvp::detail
