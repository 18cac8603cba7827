#pragma once

#include <systemc>

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

inline void add_level(pin_levels& levels, std::uint32_t bit, const sc_dt::sc_logic& value) {
  if (value != sc_dt::SC_LOGIC_Z) levels.driven |= bit;
  if (value == sc_dt::SC_LOGIC_1) levels.high |= bit;
  if (value == sc_dt::SC_LOGIC_X) levels.unknown |= bit;
}

inline sc_dt::sc_logic level_of(const pin_levels& levels, std::uint32_t bit) {
  if ((levels.driven & bit) == 0) return sc_dt::SC_LOGIC_Z;
  if ((levels.unknown & bit) != 0) return sc_dt::SC_LOGIC_X;
  return sc_dt::sc_logic{(levels.high & bit) != 0};
}

}  // namespace lcdvp::detail
