// The glass's electro-optical curve, tabulated for whole pictures.
#pragma once

#include <array>

#include <lcdvp/glass.hpp>

namespace lcdvp::detail {

class darkness_table {
 public:
  explicit darkness_table(const glass& sheet);

  float operator()(float mean_square) const;

 private:
  static constexpr int steps = 2048;

  float half_dark_square_;
  /// The table runs over V² / (V² + V50²), which brings every voltage between 0 and 1.
  std::array<float, steps + 1> values_{};
};

}  // namespace lcdvp::detail
