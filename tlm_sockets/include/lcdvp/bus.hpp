// Describes the buses of an LCD controller and their timing, without SystemC.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lcdvp/units.hpp>

namespace lcdvp {

/// `m68` buses have E and R/W; `i80` buses have WR* and RD*.
enum class bus_kind { serial, m68_4, m68_8, m68_16, i80_4, i80_8, i80_16 };

/// The names are "serial", "68-4", … "80-16".
std::string_view to_string(bus_kind bus);
std::optional<bus_kind> bus_named(std::string_view name);

namespace detail {
inline constexpr int lines_of_bus[] = {0, 4, 8, 16, 4, 8, 16};
}  // namespace detail

/// Returns the number of data lines, which is 0 for the serial bus.
constexpr int data_lines(bus_kind bus) { return detail::lines_of_bus[static_cast<int>(bus)]; }
constexpr bool is_80_system(bus_kind bus) { return bus >= bus_kind::i80_4; }

namespace detail {

enum class serial_format {
  none,
  /// The start byte is `11111 R/W RS 0`. A write is two padded nibbles, a read a byte; D0 first.
  synchronised,
  /// The start byte is `01110 ID RS R/W`. Whole bytes follow, D7 first.
  addressed,
};

inline constexpr int synchronising_ones = 5;

enum class reset_input { none, plain, pulled_up };

/// One row of an AC table. A limit that a chip does not have has no symbol.
struct ac_limit {
  std::string_view symbol{};
  picoseconds time{};
};

/// The limits for one direction of a parallel bus. The strobe is E, WR* or RD*.
struct strobe_timing {
  ac_limit cycle;
  ac_limit active;  ///< The strobe's pulse.
  ac_limit idle;    ///< The time between pulses.
  ac_limit address_setup;
  ac_limit address_hold;

  picoseconds shortest_cycle() const { return std::max(cycle.time, active.time + idle.time); }
};

struct parallel_timing {
  strobe_timing write;
  strobe_timing read;
  ac_limit write_setup;
  ac_limit write_hold;
  ac_limit read_delay;  ///< The time within which the chip drives its data.
  ac_limit read_hold;   ///< How long the chip keeps its data after the strobe.
};

struct serial_clock_timing {
  ac_limit cycle;
  ac_limit high;
  ac_limit low;

  picoseconds shortest_cycle() const { return std::max(cycle.time, high.time + low.time); }
};

struct serial_timing {
  serial_clock_timing write;
  serial_clock_timing read;
  ac_limit longest_cycle;
  ac_limit select_setup;
  ac_limit select_hold;
  ac_limit input_setup;
  ac_limit input_hold;
  ac_limit output_delay;
  ac_limit output_hold;
};

}  // namespace detail

/// Describes a chip's bus, with the AC limits of the column that VCC selects.
struct bus_spec {
  bus_kind kind = bus_kind::m68_8;
  int word_bits = 8;
  bool write_only = false;
  int first_data_pin = 0;  ///< The number of the DB pin that is data line 0.

  // The rest is for the library's own use.
  std::uint16_t may_float = 0;  ///< The data lines that the datasheet lets a board leave open.
  detail::serial_format format = detail::serial_format::none;
  int id = 0;  ///< The ID bit of the `addressed` format.
  detail::parallel_timing parallel;
  detail::serial_timing serial;
  std::string_view timing_source;  ///< The datasheet's name for the AC tables.
  picoseconds poll_delay{};        ///< From a word to the next read of the status.
  /// Set by the chip at a read that only fills a latch. The write limits hold for such a read.
  bool latch_read = false;
  /// CS* must keep the address set-up time before E. Otherwise it is only part of the strobe.
  bool select_is_address = false;
  detail::reset_input reset = detail::reset_input::none;
  bool unpowered = false;  ///< The chip then drives no pin.
  int chips = 1;           ///< Two chips may share a 68-system bus, with the strobes E and E2.
};

/// Takes bus cycles. May be a chip, or a socket behind a pin decoder.
class bus_target {
 public:
  virtual ~bus_target() = default;

  /// Makes one parallel cycle. Bit 0 of the data is the lowest wired line.
  virtual void write_cycle(picoseconds now, bool rs, std::uint16_t data) = 0;
  virtual std::uint16_t read_cycle(picoseconds now, bool rs) = 0;

  /// The serial chip select falls (`selected`) or rises.
  virtual void select(picoseconds now, bool selected) = 0;
  /// Returns the chip's output for the next serial clock, or nothing while it is not sending.
  virtual std::optional<bool> serial_output(picoseconds now) = 0;
  /// Makes one rising edge of the serial clock, and returns what the chip put out for it.
  virtual std::optional<bool> shift(picoseconds now, bool input) = 0;

  /// Chooses the chips that the following parallel cycles go to, on a board that has two. Bit 0
  /// of `mask` is the first chip and bit 1 the second. At least one of them must be set.
  virtual void select_chips(unsigned /*mask*/) {}
};

}  // namespace lcdvp
