#pragma once

#include <lcdvp/glass.hpp>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// How dark a lit and an unlit dot are, from 0 to 1, once the supply has settled.
struct dot_shades {
  range<volts> rms;
  double lit, unlit;

  double contrast() const { return lit - unlit; }
  bool too_dark() const { return unlit > 0.5; }
  bool legible() const {
    constexpr double least_contrast = 0.15;
    return contrast() >= least_contrast && !too_dark();
  }
};

inline dot_shades shades_of(const chip_core& core, const glass& sheet) {
  const range<volts> rms = dot_rms(core.supply(never).rails, core.shape().lines);
  return {rms, darkness(sheet, rms.max), darkness(sheet, rms.min)};
}

}  // namespace lcdvp::detail
