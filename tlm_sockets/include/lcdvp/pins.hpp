// Turns the levels on a chip's bus pins into bus cycles, without SystemC.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <lcdvp/bus.hpp>
#include <lcdvp/violation.hpp>

namespace lcdvp {

/// The bits of `pin_levels`. Data line n is bit n, from the lowest wired line.
namespace pin {
inline constexpr std::uint32_t data = 0xFFFF;
inline constexpr std::uint32_t rs = 1U << 16;
inline constexpr std::uint32_t rw = 1U << 17;
inline constexpr std::uint32_t e = 1U << 18;
inline constexpr std::uint32_t cs = 1U << 19;
inline constexpr std::uint32_t wr = 1U << 20;
inline constexpr std::uint32_t rd = 1U << 21;
inline constexpr std::uint32_t scl = 1U << 22;  ///< Some datasheets call it SCLK.
inline constexpr std::uint32_t sda = 1U << 23;  ///< Some datasheets call it SID.
inline constexpr std::uint32_t sod = 1U << 24;
inline constexpr std::uint32_t e2 = 1U << 25;  ///< The strobe of a second chip.
}  // namespace pin

/// What one side does to the pins. A pin that is not driven is Z.
struct pin_levels {
  std::uint32_t high = 0;
  std::uint32_t driven = 0;
  std::uint32_t unknown = 0;  ///< The pins that are driven to X.

  friend bool operator==(const pin_levels& a, const pin_levels& b) {
    return a.high == b.high && a.driven == b.driven && a.unknown == b.unknown;
  }
  friend bool operator!=(const pin_levels& a, const pin_levels& b) { return !(a == b); }
};

struct timing_margin {
  std::string_view symbol;
  std::string_view cycle;  ///< "write" or "read" if each has its own limit, or else empty.
  bool maximum = false;    ///< The limit is a longest time, not a shortest.
  picoseconds limit{};
  picoseconds measured{};
  bool judged = true;  ///< False if the sample period is too long to judge the limit.

  picoseconds margin() const { return maximum ? limit - measured : measured - limit; }
};

/// Decodes a bus, and checks it against the chip's AC limits.
class pin_decoder {
 public:
  virtual ~pin_decoder() = default;

  /// Sets the master's levels from `now` on. Calls with one timestamp are simultaneous, and a
  /// strobe latches what stood just before it. Time must not run backwards.
  virtual void edge(picoseconds now, pin_levels master) = 0;
  /// Returns what the chip drives at `now`, no earlier than the last edge. Invalid data are X.
  virtual pin_levels chip_levels(picoseconds now) const = 0;
  /// Returns when `chip_levels` next changes by itself after `now`, or `never`. If a control pin
  /// has just become X or Z, it asks for one more `edge` a moment later, to see whether that lasts.
  virtual picoseconds next_change(picoseconds now) const = 0;
  virtual std::uint64_t cycles() const = 0;

  /// With a sample period, a limit counts as broken only if that is certain. The default is zero.
  virtual void set_sample_period(picoseconds period) = 0;
  virtual std::vector<timing_margin> margins() const = 0;
};

/// Makes a decoder for `spec.kind`. It keeps all three references, so it follows changes of VCC.
std::unique_ptr<pin_decoder> make_pin_decoder(const bus_spec& spec, bus_target& target,
                                              violation_log& log);

}  // namespace lcdvp
