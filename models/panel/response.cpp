#include "models/panel/response.hpp"

#include <cmath>

#include "models/panel/wide_vectors.hpp"

namespace lcdvp::detail {
namespace {

constexpr double kelvin_to_halve = 15;  // Warming by this halves the response times of STN.

/// The part of the way that a dot goes in `time`, if it goes 90% in `response_time` at 25 °C.
float step(picoseconds time, picoseconds response_time, double celsius) {
  if (response_time.count() == 0) return 1;
  const double haste = std::exp2((celsius - 25) / kelvin_to_halve);
  return static_cast<float>(1 -
                            std::pow(0.1, haste * in_seconds(time) / in_seconds(response_time)));
}

}  // namespace

LCDVP_WIDE_VECTORS void response::follow(const std::vector<float>& columns,
                                         const std::vector<float>& corrections, picoseconds summed,
                                         picoseconds time) {
  if (summed.count() == 0) return;
  const auto per_second = static_cast<float>(1 / in_seconds(summed));
  const auto light = static_cast<float>(std::pow(material_.present_threshold().value, 2));
  const auto per_dark = static_cast<float>(1 / (light * (std::pow(material_.steepness, 2) - 1)));
  const float when_dark = step(time, material_.rise, material_.temperature);
  const float when_light = step(time, material_.decay, material_.temperature);
  const float half_step = (when_dark + when_light) / 4;
  // The floor keeps a dot that fades to nothing out of the denormal numbers, which are slow.
  constexpr float floor = 1e-20F;

  const std::size_t segs = columns.size();
  for (std::size_t first = 0; first < squares_.size(); first += segs) {
    float* const row = &squares_[first];
    const float* const own = &corrections[first];
    for (std::size_t seg = 0; seg < segs; ++seg) {
      const float way = (columns[seg] + own[seg]) * per_second + floor - row[seg];
      // The dot's place goes from 0 to 1, and is taken half way through this step.
      const float place = (row[seg] + way * half_step - light) * per_dark;
      const float dark = 0.5F * (std::abs(place) - std::abs(place - 1) + 1);
      row[seg] += way * (when_light + dark * (when_dark - when_light));
    }
  }
}

}  // namespace lcdvp::detail
