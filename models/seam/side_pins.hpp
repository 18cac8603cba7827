// A chip's pins other than its bus, for hosts that have no SystemC ports.
#pragma once

#include <lcdvp/device.hpp>

namespace lcdvp::detail {

/// The bits of a chip's digital outputs. Each group starts with its lowest pin.
namespace output {
inline constexpr std::uint32_t kst = 0xF, port = 0x70, irq = 1U << 7;
inline constexpr std::uint32_t cl1 = 1U << 8, cl2 = 1U << 9, d = 1U << 10, m = 1U << 11;
inline constexpr std::uint32_t comd = 1U << 12;
inline constexpr std::uint32_t of_keys = kst | port | irq, of_extension = cl1 | cl2 | d | m | comd;
}  // namespace output

std::uint32_t outputs_of(const chip_info& chip);

struct digital_levels {
  std::uint32_t high = 0;
  picoseconds next_change = never;  ///< Unless an access or an input comes first.
};
/// Only the `wanted` pins of the first chip are worked out. It must have them all.
digital_levels output_levels_of(device& lcd, picoseconds now, std::uint32_t wanted);

/// The supplies, the rails and the wires of the glass, in the order of `voltages_of`.
std::vector<std::string> analogue_pins_of(const device& lcd);
/// Returns when they next change, unless an access or an input comes first.
picoseconds voltages_of(device& lcd, picoseconds now, std::vector<double>& levels);
/// The share of frames in which a dot is lit. Throws std::invalid_argument for a wrong name.
double grey_of(device& lcd, picoseconds now, std::string_view com, std::string_view seg);

/// Both throw std::invalid_argument if the chip lacks the pin, or beyond 100 V.
void set_vci(device& lcd, picoseconds now, volts vci);
void set_vlcd(device& lcd, picoseconds now, volts vlcd);

/// No chip's range goes anywhere near so slow a clock, so after this long OSC1 has stopped.
inline constexpr picoseconds longest_clock_period = 1ms;
/// OSC1 replaces the oscillator. A `period` of `never` says that it has stopped.
void set_clock(device& lcd, picoseconds now, picoseconds period);

/// These two need a chip that scans keys. The KIN pins of `low` act beside the board's own keys.
void pull_key_inputs(device& lcd, picoseconds now, std::uint8_t low);
/// The level of RS on the serial bus.
void set_standby_keys(device& lcd, picoseconds now, bool all);

}  // namespace lcdvp::detail
