// The pins of each bus, by name.
#pragma once

#include <string>
#include <vector>

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

struct named_pin {
  std::uint32_t bit;
  std::string name;  ///< with letters and digits only, like "RW" or "DB4"
};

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
