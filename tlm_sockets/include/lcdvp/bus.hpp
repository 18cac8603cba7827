// The buses of an LCD controller, and their timing, without SystemC.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lcdvp/units.hpp>

namespace lcdvp {

/// `m68` buses have E and R/W; `i80` buses have WR* and RD*.
enum class bus_kind { serial, m68_4, m68_8, m68_16, i80_4, i80_8, i80_16 };

/// "serial", "68-4", … "80-16".
std::string_view to_string(bus_kind bus);
std::optional<bus_kind> bus_named(std::string_view name);

/// The data lines of a parallel bus; 0 for the serial bus.
constexpr int data_lines(bus_kind bus) {
  constexpr int lines[] = {0, 4, 8, 16, 4, 8, 16};
  return lines[static_cast<int>(bus)];
}
constexpr bool is_80_system(bus_kind bus) { return bus >= bus_kind::i80_4; }

namespace detail {

enum class serial_format {
  none,
  /// Start byte `11111 R/W RS 0`; a write is two padded nibbles and a read one byte, D0 first.
  synchronised,
  /// Start byte `01110 ID RS R/W`, then whole bytes, D7 first.
  addressed,
};

/// One row of an AC table. A limit that a chip does not have has no symbol.
struct ac_limit {
  std::string_view symbol{};
  picoseconds time{};
};

/// One direction of a parallel bus. The strobe is E, WR* or RD*.
struct strobe_timing {
  ac_limit cycle;
  ac_limit active;  ///< the strobe's pulse
  ac_limit idle;    ///< the time between pulses
  ac_limit address_setup;
  ac_limit address_hold;

  picoseconds shortest_cycle() const { return std::max(cycle.time, active.time + idle.time); }
};

struct parallel_timing {
  strobe_timing write;
  strobe_timing read;
  ac_limit write_setup;
  ac_limit write_hold;
  ac_limit read_delay;  ///< the longest that the chip takes to drive its data
  ac_limit read_hold;   ///< the shortest that it keeps them after the strobe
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

/// A chip's bus as a master meets it, with the AC limits of the column that VCC selects.
struct bus_spec {
  bus_kind kind = bus_kind::m68_8;
  int word_bits = 8;
  bool write_only = false;
  int first_data_pin = 0;  ///< the DB pin of data line 0

  // The rest is for the library's own use.
  std::uint16_t may_float = 0;  ///< data lines that the datasheet lets a board leave open
  detail::serial_format format = detail::serial_format::none;
  int id = 0;  ///< the ID bit of the `addressed` format
  detail::parallel_timing parallel;
  detail::serial_timing serial;
  std::string_view timing_source;  ///< the datasheet's name for these AC tables
  /// Set by the chip at each read: this one only fills a latch, so the write limits hold for it.
  bool latch_read = false;
};

/// Whatever takes bus cycles: a chip behind its sockets, or a socket behind a pin decoder.
class bus_target {
 public:
  virtual ~bus_target() = default;

  /// One parallel cycle. Bit 0 of the data is the lowest wired line.
  virtual void write_cycle(picoseconds now, bool rs, std::uint16_t data) = 0;
  virtual std::uint16_t read_cycle(picoseconds now, bool rs) = 0;

  /// The serial chip select falls (`selected`) or rises.
  virtual void select(picoseconds now, bool selected) = 0;
  /// What the chip puts out for the next serial clock; nothing while it is not sending.
  virtual std::optional<bool> serial_output(picoseconds now) = 0;
  /// One rising edge of the serial clock. Returns what the chip put out for it.
  virtual std::optional<bool> shift(picoseconds now, bool input) = 0;
};

namespace detail {

/// What the sockets need of the chip behind them.
class socket_target : public bus_target {
 public:
  const bus_spec& bus() const { return bus_; }
  /// The shortest of the parallel bus; `never` if there is none, or `set_bus` has not said.
  picoseconds write_period() const { return write_period_; }
  /// Whether the `addressed` socket acknowledges this address: 01110, ID and either RS.
  virtual bool answers_to(std::uint64_t address) const {
    return bus_.kind == bus_kind::serial && bus_.format == serial_format::addressed &&
           address >> 1 == 0b011100U + bus_.id;
  }
  /// Told at the end of elaboration of each socket that has an initiator.
  virtual void socket_bound(bool serial) = 0;
  /// What a read cycle would give, without its side effects.
  virtual std::uint16_t peek_cycle(picoseconds now, bool rs) = 0;
  /// RAM by its offset from `debug_ram_base`; nothing, or false, outside it.
  virtual std::optional<std::uint8_t> peek_ram(std::uint64_t offset) = 0;
  virtual bool poke_ram(picoseconds now, std::uint64_t offset, std::uint8_t value) = 0;

 protected:
  void set_bus(const bus_spec& wired) {
    bus_ = wired;
    write_period_ = wired.kind == bus_kind::serial ? never : wired.parallel.write.shortest_cycle();
  }

  bus_spec bus_;

 private:
  picoseconds write_period_ = never;
};

}  // namespace detail
}  // namespace lcdvp
