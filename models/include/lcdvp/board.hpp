// A display module, as data: a chip, how it is wired and supplied, and its glass.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/bus.hpp>
#include <lcdvp/chips.hpp>
#include <lcdvp/glass.hpp>

namespace lcdvp {

/// Where in the datasheet's spread a part's R-C oscillator runs.
enum class corner { slow, typ, fast };

/// How the data pins that a narrow bus leaves over are wired.
enum class unused_pins { gnd, open };

/// From VCC down, the bleeders are R, R, (bias - 4) R, R, R, and then the contrast resistor.
struct ladder_settings {
  double bias = 6.7;  ///< The b of 1/b.
  ohms resistor{4700};
  ohms contrast{0};
  int boost = 2;  ///< The ladder hangs from V5OUT2 or V5OUT3.
};

struct chip_settings {
  std::string chip;  ///< A `chip_info::name`.
  bus_kind bus = bus_kind::m68_8;
  volts vcc{5};
  std::optional<volts> vci;   ///< Vci follows `vcc` unless it is set.
  std::optional<volts> vlcd;  ///< An LCD supply of this magnitude replaces the booster.
  amperes booster_load;       ///< What other circuits draw from the booster.
  hertz fosc{270e3};
  std::optional<ohms> rf;       ///< If set, Rf and VCC decide the frequency, not `fosc`.
  bool external_clock = false;  ///< `fosc` comes from outside, so `corner` has no effect.
  lcdvp::corner corner = corner::typ;
  int id = 0;
  std::string rom = "A00";              ///< Names a mask, or else `rom_image`.
  std::vector<std::uint8_t> rom_image;  ///< A custom ROM has the datasheet's EPROM layout.
  unused_pins unused_db = unused_pins::gnd;
  /// How long the module has had power at time zero: 100 ms unless set.
  std::optional<picoseconds> head_start;
  ladder_settings ladder;              ///< Only for a chip whose ladder is on the board.
  int segment_drivers = 0;             ///< Each has 40 outputs. Any makes an EXT pin high.
  bool common_driver = false;          ///< A driver on COMD adds COM pins.
  bool standby_scans_all_keys = true;  ///< Otherwise only the keys of KST0 can interrupt.
  /// A second chip shares all bus pins but E. Its COM pins follow the first one's, and its rows
  /// cross its own SEG pins.
  int chips = 1;
  volts v0{0.5};  ///< The foot of the ladder of a chip with no booster, against ground.
  std::optional<volts> logic{};       ///< The host's high level follows `vcc` unless it is set.
  bool internal_reset_fails = false;  ///< The chip then has to be initialised by instruction.
  std::string variant{};              ///< One of `chip_info::variants`; if empty, the first.
};

/// A fault in the wires to the glass. Shorted wires take the mean of their voltages.
struct wire_fault {
  enum class kind { cut, shorted, swapped };
  kind what = kind::cut;
  std::vector<std::string> pins;  ///< The names are like "COM3" or "SEG12".
};

struct board : chip_settings {
  std::string name;
  std::string description;
  lcdvp::glass glass;
  std::vector<wire_fault> faults;
  picoseconds key_bounce{};  ///< How long a key bounces, if the chip scans keys.
};

/// Throws std::invalid_argument, naming the cause and the valid choices, unless the chip can be
/// wired so. Voltages and clocks outside the datasheet's range are violations, not errors.
void validate(const chip_settings& settings);
void validate(const board& module);

/// Returns the chip, with the pins of its extension drivers and the COM pins of a second chip.
chip_info extended_chip(const chip_settings& settings);

namespace boards {

board hd44780_8x2();
board hd44780_16x1();
board hd44780_16x2();
board hd44780_16x4();
board hd44780_20x2();
board hd44780_20x4();
board hd44780_24x2();
board hd44780_40x2();
board hd44780_40x4();
board hd66704_16x2();
board hd66704_seg();
board hd66712_16x2();
board hd66712_24x2();
board hd66712_12x4();
board hd66712_20x4();
board hd66726_16x5();
board hd66730_6x2();
board hd66730_10x4();
board hd66731_10x4();
board hd66751_128x128();

std::vector<board> all();

}  // namespace boards
}  // namespace lcdvp
