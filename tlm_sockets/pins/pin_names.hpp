#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/pins.hpp>

namespace lcdvp::pin {

/// RESET* is no bus pin, but takes a spare bit of `pin_levels`.
inline constexpr std::uint32_t reset = 1U << 31;

constexpr std::uint32_t data_of(bus_kind bus) { return (1U << data_lines(bus)) - 1; }

constexpr std::uint32_t serial_output_of(detail::serial_format format) {
  return format == detail::serial_format::synchronised ? sod : sda;
}

}  // namespace lcdvp::pin

namespace lcdvp::detail {

struct control_pin {
  std::uint32_t bit;
  std::string_view label;   ///< The datasheet's label, for messages.
  std::string_view plain;   ///< Letters and digits only, for waveforms.
  std::string_view option;  ///< The name in `--pins`.
  /// Other names that captures may use. The unused places are empty.
  std::array<std::string_view, 4> aliases;
};

/// Every pin but the data lines, in the order in which messages list them.
inline constexpr control_pin control_pin_table[] = {
    {pin::rs, "RS", "RS", "rs", {"a0", "dc"}},
    {pin::rw, "R/W", "RW", "rw", {"rnw"}},
    {pin::e, "E", "E", "e", {"en", "ena", "enable"}},
    {pin::e2, "E2", "E2", "e2", {"en2", "ena2", "enable2"}},
    {pin::cs, "CS*", "CS", "cs", {"ss"}},
    {pin::wr, "WR*", "WR", "wr", {}},
    {pin::rd, "RD*", "RD", "rd", {}},
    {pin::reset, "RESET*", "RESET", "reset", {"rst", "res"}},
    {pin::scl, "SCL", "SCL", "scl", {"sclk", "sck"}},
    {pin::sda, "SDA", "SDA", "sda", {"sid", "mosi"}},
    {pin::sod, "SOD", "SOD", "sod", {"miso"}}};

/// The label of a data line is this and its number.
inline constexpr std::string_view data_label = "DB";

/// Returns the row of `bit`, which must be in the table.
constexpr const control_pin& control_pin_of(std::uint32_t bit) {
  const control_pin* row = control_pin_table;
  while (row->bit != bit) ++row;
  return *row;
}

/// Returns the row that has this option name or alias, or null. The name must be in lower case.
constexpr const control_pin* control_pin_named(std::string_view name) {
  if (name.empty()) return nullptr;
  for (const control_pin& row : control_pin_table) {
    if (row.option == name) return &row;
    for (const std::string_view& alias : row.aliases) {
      if (alias == name) return &row;
    }
  }
  return nullptr;
}

inline std::string data_line_name(const bus_spec& spec, int line) {
  return std::string{data_label} + std::to_string(spec.first_data_pin + line);
}

constexpr std::uint32_t enable_pins(const bus_spec& spec) {
  return spec.chips == 2 ? pin::e | pin::e2 : pin::e;
}

struct named_pin {
  std::uint32_t bit;
  std::string name;  ///< Letters and digits only, like "RW" or "DB4".
};

/// The pins that a board may tie to a level, or leave open.
inline constexpr std::uint32_t optional_pins = pin::cs | pin::rw | pin::rd | pin::sod | pin::e2;

/// Returns the pins that the chip drives in a read.
constexpr std::uint32_t chip_pins(const bus_spec& spec) {
  return spec.kind == bus_kind::serial ? pin::serial_output_of(spec.format)
                                       : pin::data_of(spec.kind);
}

/// Neither of these counts an X.
constexpr std::uint32_t high_pins(pin_levels levels) { return levels.high & ~levels.unknown; }
constexpr std::uint32_t low_pins(pin_levels levels) {
  return levels.driven & ~levels.high & ~levels.unknown;
}

constexpr pin_levels without(pin_levels levels, std::uint32_t pins) {
  return {levels.high & ~pins, levels.driven & ~pins, levels.unknown & ~pins};
}

/// Returns the master's part of lines whose driver is unknown. It is taken not to drive in reads.
constexpr pin_levels giving_way(const bus_spec& spec, pin_levels lines, pin_levels chip) {
  const bool reading = is_80_system(spec.kind)
                           ? (lines.driven & ~lines.high & pin::rd) != 0
                           : (lines.high & pin::rw) != 0 && (lines.high & enable_pins(spec)) != 0;
  return without(lines, reading ? chip_pins(spec) : chip.driven);
}

/// Lists chip select, the bus's other control pins, and then its data lines from the lowest.
inline std::vector<named_pin> pins_of(const bus_spec& spec) {
  const std::uint32_t controls = spec.kind == bus_kind::serial
                                     ? pin::scl | pin::sda | pin::serial_output_of(spec.format)
                                 : is_80_system(spec.kind) ? pin::rs | pin::wr | pin::rd
                                                           : pin::rs | pin::rw | enable_pins(spec);
  std::vector<named_pin> pins{{pin::cs, std::string{control_pin_of(pin::cs).plain}}};
  for (const control_pin& row : control_pin_table) {
    if ((controls & row.bit) != 0) pins.push_back({row.bit, std::string{row.plain}});
  }
  for (int line = 0; line < data_lines(spec.kind); ++line) {
    pins.push_back({1U << line, data_line_name(spec, line)});
  }
  return pins;
}

}  // namespace lcdvp::detail
