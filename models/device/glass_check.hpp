// The conditions that depend on the glass: unwritten RAM on its dots, and low contrast.
#pragma once

#include <lcdvp/glass.hpp>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

class glass_check {
 public:
  glass_check(glass sheet, int com_pins);

  glass_extent extent() const;
  /// Adds the conditions that hold, and leaves the chip as it was.
  void operator()(chip_core& core, conditions& found);

 private:
  void check_contrast(const chip_core& core, conditions& found) const;
  void check_unwritten(chip_core& core, ram& memory, conditions& found);

  glass sheet_;
  dot_matrix present_;  ///< The crossings at which the glass has a dot or an icon.
  dot_matrix shown_, guessed_;
};

}  // namespace lcdvp::detail
