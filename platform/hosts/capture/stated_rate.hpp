#pragma once

#include <optional>
#include <string>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

struct rate_statement {
  std::optional<hertz> rate;
  std::string text;  ///< As it was written.
  bool is_interval = false;
  bool is_parted = false;  ///< It may go on in the next cell, as 1,500 Hz does among commas.

  /// Takes a fact like "Sample Rate" and "1e8", or "tInc" and "4e-10s", and passes over others.
  /// Throws input_error if the amount cannot be read.
  void take(std::string_view label, std::string_view value, std::string_view next_cell = {});
};

}  // namespace lcdvp::platform
