#pragma once

#include "platform/hosts/capture/capture.hpp"
#include "platform/hosts/capture/line_reader.hpp"

namespace lcdvp::platform {

inline constexpr char cut_off_warning[] = "the capture stops in mid-line; what came before is used";

/// `tick` takes the place of the file's timescale.
std::unique_ptr<capture> open_vcd(std::unique_ptr<line_reader> lines,
                                  std::optional<picoseconds> tick);
std::unique_ptr<capture> open_csv(std::unique_ptr<line_reader> lines,
                                  const capture_options& options);
std::unique_ptr<capture> open_sigrok(const capture_source& source, std::optional<hertz> rate);

/// Throws input_error if the time is negative or longer than a run can be.
picoseconds capture_time(long double picoseconds_from_start);

/// `level` is '0', '1' or 'z'. Any other character sets the pins to X.
inline void set_pins(pin_levels& levels, std::uint32_t pins, char level) {
  const bool floats = level == 'z' || level == 'Z';
  levels.high = level == '1' ? levels.high | pins : levels.high & ~pins;
  levels.driven = floats ? levels.driven & ~pins : levels.driven | pins;
  levels.unknown =
      level == '0' || level == '1' || floats ? levels.unknown & ~pins : levels.unknown | pins;
}

}  // namespace lcdvp::platform
