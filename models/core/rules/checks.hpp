#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

[[gnu::cold]] void report_value(const chip_core& chip, std::string_view field, unsigned value,
                                std::string_view valid, std::string_view source);
[[gnu::cold]] void report_address(const chip_core& chip, const ram& memory, int address,
                                  std::string_view use);
[[gnu::cold]] void report_unwritten_read(const chip_core& chip, const ram& memory, int address);

/// Reports `prohibited-value` unless `allowed`, which it returns.
inline bool check_value(const chip_core& chip, bool allowed, std::string_view field, unsigned value,
                        std::string_view valid, std::string_view source) {
  if (!allowed) report_value(chip, field, value, valid, source);
  return allowed;
}

/// Reports `bad-address` unless the RAM has the address. `use` is "set", "written" or "read".
inline bool check_address(const chip_core& chip, const ram& memory, int address,
                          std::string_view use) {
  if (memory.map().holds(address)) return true;
  report_address(chip, memory, address, use);
  return false;
}

finding destroyed_ram_finding(const ram& memory, std::string_view use);
finding bad_address_finding(const chip_core& chip, const ram& memory, int address,
                            std::string_view use);

}  // namespace lcdvp::detail
