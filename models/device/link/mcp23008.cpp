#include "models/device/link/mcp23008.hpp"

#include <utility>

namespace lcdvp::detail {
namespace {

// Bits of IOCON. The others that exist are DISSLW, HAEN, ODR and INTPOL.
constexpr std::uint8_t seqop = 0x20, iocon_bits = 0x3E;

clock_limit mcp23008_clock(std::optional<reporter> log, volts supply) {
  const hertz limit{supply.value >= 4.5 ? 1.7e6 : supply.value >= 2.7 ? 400e3 : 100e3};
  return {log, "MCP23008", limit, limit};
}

}  // namespace

mcp23008::mcp23008(backpack_port& port, unsigned address, std::optional<reporter> log, volts supply)
    : i2c_expander{port, address, mcp23008_clock(log, supply)} {}

void mcp23008::receive(std::uint8_t byte, bool first) {
  if (first) {
    pointer_ = byte;
    return;
  }
  if (pointer_ < register_count && pointer_ != intf && pointer_ != intcap) {
    registers_[pointer_ == gpio ? std::uint8_t{olat} : pointer_] =
        pointer_ == iocon ? byte & iocon_bits : byte;
  }
  advance_pointer();
}

std::uint8_t mcp23008::send(picoseconds now) {
  pins_moved(now);
  const std::uint8_t value = pointer_ == gpio            ? port_value()
                             : pointer_ < register_count ? registers_[pointer_]
                                                         : 0;
  if (pointer_ == gpio || pointer_ == intcap) registers_[intf] = 0;
  advance_pointer();
  return value;
}

void mcp23008::advance_pointer() {
  if ((registers_[iocon] & seqop) == 0) pointer_ = pointer_ == olat ? 0 : pointer_ + 1;
}

port_drive mcp23008::outputs() const {
  const unsigned inputs = registers_[iodir];
  return {static_cast<std::uint8_t>((registers_[olat] & ~inputs) | (registers_[gppu] & inputs)),
          static_cast<std::uint8_t>(~inputs)};
}

void mcp23008::pins_moved(picoseconds now) {
  const unsigned before = std::exchange(levels_, port_.sense(now));
  const unsigned expected =
      (registers_[defval] & registers_[intcon]) | (before & ~registers_[intcon]);
  const unsigned asking = (levels_ ^ expected) & registers_[gpinten] & registers_[iodir];
  if (asking == 0 || registers_[intf] != 0) return;
  registers_[intf] = asking;
  registers_[intcap] = port_value();
}

void mcp23008::list_registers(state_list& list) {
  list.add_each("registers", registers_, [&](std::uint8_t& each) { list.add_bits("value", each); });
  list.add_bits("pointer", pointer_);
  list.add_bits("levels", levels_);
}

}  // namespace lcdvp::detail
