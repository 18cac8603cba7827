#include "models/core/rules/checks.hpp"

namespace lcdvp::detail {

void report_value(const chip_core& chip, std::string_view field, unsigned value,
                  std::string_view valid, std::string_view source) {
  chip.report(rules::prohibited_value, field, [&] {
    return finding{concat(field, " was given the value ", hex(value)),
                   concat(field, " must be ", valid), source};
  });
}

finding bad_address_finding(const chip_core& chip, const ram& memory, int address,
                            std::string_view use) {
  return {concat(memory.name(), " address ", hex(address), " was ", use),
          concat(memory.name(), " has the addresses ", memory.map().ranges()),
          chip.type().cites.addresses};
}

void report_address(const chip_core& chip, const ram& memory, int address, std::string_view use) {
  chip.report(rules::bad_address, memory.name(),
              [&] { return bad_address_finding(chip, memory, address, use); });
}

finding destroyed_ram_finding(const ram& memory, std::string_view use) {
  return {concat(use, ", and has not been written since ", memory.destroyed_by()),
          concat(memory.destroyed_by(), " destroyed the RAM's contents"), "Extended Function Set",
          concat("Write the RAM again after ", memory.destroyed_by(), '.')};
}

void report_unwritten_read(const chip_core& chip, const ram& memory, int address) {
  chip.report(rules::uninitialised_ram, memory.name(), [&] {
    const std::string read = concat(memory.name(), " address ", hex(address), " was read");
    if (!memory.destroyed_by().empty()) return destroyed_ram_finding(memory, read);
    return finding{concat(read, ", but never written"),
                   concat(memory.name(), " holds arbitrary data until it is written"),
                   chip.type().cites.reset, "Write the RAM before reading it."};
  });
}

}  // namespace lcdvp::detail
