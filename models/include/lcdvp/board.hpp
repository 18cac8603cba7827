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

/// Bleeder resistors from VCC down: R, R, (bias - 4) R, R, R, and then the contrast resistor.
struct ladder_settings {
  double bias = 6.7;  ///< the b of 1/b
  ohms resistor{4700};
  ohms contrast{0};
  int boost = 2;  ///< hangs from V5OUT2 or V5OUT3
};

struct chip_settings {
  std::string chip;  ///< as `chip_info::name`
  bus_kind bus = bus_kind::m68_8;
  volts vcc{5};
  std::optional<volts> vci;   ///< follows `vcc` unless set
  std::optional<volts> vlcd;  ///< the magnitude of an external LCD supply, instead of the booster
  amperes booster_load;       ///< what other circuits draw from the booster
  hertz fosc{270e3};
  std::optional<ohms> rf;       ///< if set, it and VCC decide the frequency, instead of `fosc`
  bool external_clock = false;  ///< `fosc` is not the R-C oscillator's, so `corner` has no effect
  lcdvp::corner corner = corner::typ;
  int id = 0;
  std::string rom = "A00";              ///< a mask's name, or a name for `rom_image`
  std::vector<std::uint8_t> rom_image;  ///< a custom ROM, in the datasheet's EPROM layout
  unused_pins unused_db = unused_pins::gnd;
  /// How long the module has had power at time zero; 100 ms unless set.
  std::optional<picoseconds> head_start;
  ladder_settings ladder;      ///< for the chips whose ladder is on the board
  int segment_drivers = 0;     ///< of 40 outputs each. On an HD66712, any makes the EXT pin high.
  bool common_driver = false;  ///< on an HD66730's COMD, for COM25 to COM53
  bool standby_scans_all_keys = true;  ///< RS of a serial HD66726: 32 keys, or those of KST0
};

/// A fault in the wires to the glass. Shorted wires take the mean of their voltages.
struct wire_fault {
  enum class kind { cut, shorted, swapped };
  kind what = kind::cut;
  std::vector<std::string> pins;  ///< like "COM3" or "SEG12"
};

struct board : chip_settings {
  std::string name;
  std::string description;
  lcdvp::glass glass;
  std::vector<wire_fault> faults;  ///< with any, a display is driven at `pin` level
  picoseconds key_bounce{};        ///< of the key matrix, if the chip scans keys
};

/// Throws std::invalid_argument, naming the cause and the valid choices, unless the chip can be
/// wired so. Voltages and clocks outside the datasheet's range are violations, not errors.
void validate(const chip_settings& settings);
void validate(const board& module);

/// The chip, with the outputs of its extension drivers added to `com_pins` and `seg_pins`.
chip_info extended_chip(const chip_settings& settings);

namespace boards {

board hd66712_16x2();
board hd66712_24x2();
board hd66712_12x4();
board hd66712_20x4();
board hd66704_16x2();
board hd66704_seg();
board hd66726_16x5();
board hd66730_6x2();
board hd66730_10x4();
board hd66731_10x4();
board hd66751_128x128();

std::vector<board> all();

}  // namespace boards
}  // namespace lcdvp
