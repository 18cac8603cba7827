// The port pins that an AVR's SPI and TWI units take over. simavr does not say.
#pragma once

#include <string_view>

#include "platform/cpu/cpu.hpp"

namespace lcdvp::platform::simavr {

struct serial_pins {
  int sck, mosi, miso;  ///< The SPI pins are all on port B.
  twi_pins twi;
};

/// `core` is simavr's name for a family that has one of the units.
constexpr serial_pins serial_pins_of(std::string_view core) {
  constexpr int port_c = 2, port_d = 3;
  for (const char* name : {"atmega8", "atmega48", "atmega88", "atmega168", "atmega328"}) {
    if (core == name) {
      return {/*sck=*/5, /*mosi=*/3, /*miso=*/4, {/*scl=*/{port_c, 5}, /*sda=*/{port_c, 4}}};
    }
  }
  for (const char* name : {"atmega16", "atmega32", "atmega164", "atmega324", "atmega324a",
                           "atmega644", "atmega1284"}) {
    if (core == name) {
      return {/*sck=*/7, /*mosi=*/5, /*miso=*/6, {/*scl=*/{port_c, 0}, /*sda=*/{port_c, 1}}};
    }
  }
  return {/*sck=*/1, /*mosi=*/2, /*miso=*/3, {/*scl=*/{port_d, 0}, /*sda=*/{port_d, 1}}};
}

}  // namespace lcdvp::platform::simavr
