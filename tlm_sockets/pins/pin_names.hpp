// The pins of each bus, by name.
#pragma once

#include <string>
#include <vector>

#include <lcdvp/pins.hpp>

namespace lcdvp::pin {

constexpr std::uint32_t data_of(bus_kind bus) { return (1U << data_lines(bus)) - 1; }

/// The pin on which the chip sends.
constexpr std::uint32_t serial_output_of(detail::serial_format format) {
  return format == detail::serial_format::synchronised ? sod : sda;
}

}  // namespace lcdvp::pin

namespace lcdvp::detail {

struct named_pin {
  std::uint32_t bit;
  std::string name;  ///< with letters and digits only, like "RW" or "DB4"
};

/// Those that a board may tie to a level, or leave open.
inline constexpr std::uint32_t optional_pins = pin::cs | pin::rw | pin::rd | pin::sod;

/// Those that the chip drives in a read.
constexpr std::uint32_t chip_pins(const bus_spec& spec) {
  return spec.kind == bus_kind::serial ? pin::serial_output_of(spec.format)
                                       : pin::data_of(spec.kind);
}

constexpr pin_levels without(pin_levels levels, std::uint32_t pins) {
  return {levels.high & ~pins, levels.driven & ~pins, levels.unknown & ~pins};
}

/// The master's share of lines whose driver cannot be seen: it is taken to let go for reads.
constexpr pin_levels giving_way(const bus_spec& spec, pin_levels lines, pin_levels chip) {
  const bool reading = is_80_system(spec.kind) ? (lines.driven & ~lines.high & pin::rd) != 0
                                               : (~lines.high & (pin::e | pin::rw)) == 0;
  return without(lines, reading ? chip_pins(spec) : chip.driven);
}

/// The control pins, and then the data lines from the lowest.
inline std::vector<named_pin> pins_of(const bus_spec& spec) {
  std::vector<named_pin> pins{{pin::cs, "CS"}};
  if (spec.kind == bus_kind::serial) {
    pins.insert(pins.end(), {{pin::scl, "SCL"}, {pin::sda, "SDA"}});
    if (spec.format == serial_format::synchronised) pins.push_back({pin::sod, "SOD"});
  } else if (is_80_system(spec.kind)) {
    pins.insert(pins.end(), {{pin::rs, "RS"}, {pin::wr, "WR"}, {pin::rd, "RD"}});
  } else {
    pins.insert(pins.end(), {{pin::rs, "RS"}, {pin::rw, "RW"}, {pin::e, "E"}});
  }
  for (int line = 0; line < data_lines(spec.kind); ++line) {
    pins.push_back({1U << line, "DB" + std::to_string(spec.first_data_pin + line)});
  }
  return pins;
}

}  // namespace lcdvp::detail
