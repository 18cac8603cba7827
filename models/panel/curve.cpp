#include "models/panel/curve.hpp"

#include <algorithm>
#include <cmath>

namespace lcdvp {
namespace {

// A Hill curve is symmetric in log V, so V50 is the geometric mean of V10 and V90.
double half_dark_volts(const liquid_crystal& material) {
  return material.present_threshold().value * std::sqrt(material.steepness);
}

}  // namespace

double darkness(const glass& sheet, volts rms) {
  if (!(rms.value > 0)) return 0;
  // From 10% to 90% the odds of dark to light grow 81 times.
  const double exponent = std::log(81.0) / std::log(sheet.steepness);
  return 1 / (1 + std::pow(half_dark_volts(sheet) / rms.value, exponent));
}

namespace detail {

darkness_table::darkness_table(const glass& sheet) {
  const double half_dark = half_dark_volts(sheet);
  half_dark_square_ = static_cast<float>(half_dark * half_dark);
  for (int step = 0; step < steps; ++step) {
    const double ratio = std::sqrt(static_cast<double>(step) / (steps - step));
    values_[step] = static_cast<float>(darkness(sheet, volts{half_dark * ratio}));
  }
  values_[steps] = 1;
}

float darkness_table::operator()(float mean_square) const {
  if (!(mean_square > 0)) return 0;
  const float position = steps * (1 - half_dark_square_ / (mean_square + half_dark_square_));
  const int step = std::min(static_cast<int>(position), steps - 1);
  return values_[step] + (position - step) * (values_[step + 1] - values_[step]);
}

}  // namespace detail
}  // namespace lcdvp
