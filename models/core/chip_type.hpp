#pragma once

#include <functional>
#include <memory>
#include <optional>

#include <lcdvp/board.hpp>
#include <lcdvp/chips.hpp>

#include "models/core/rules/rules.hpp"
#include "models/core/timing/oscillator.hpp"
#include "models/core/timing/rf_table.hpp"

namespace lcdvp::detail {

class chip_core;

inline constexpr int segment_driver_outputs = 40;

/// Power Supply Conditions Using Internal Reset Circuit.
struct internal_reset_limits {
  volts off_level;           ///< tOFF is the time at or below this, and tRCC starts here.
  volts upper_level;         ///< tRCC ends here if VCC gets so far, and else at VCC's minimum.
  picoseconds shortest_off;  ///< tOFF
  picoseconds longest_rise;  ///< tRCC
  std::string_view rise_symbol = "tRCC";
  /// If set, the rise is timed between these shares of the board's VCC instead.
  std::optional<range<double>> rise_shares{};
};

struct reset_facts {
  picoseconds pulse{};    ///< How long RESET* must be low (tRES).
  clocks pulse_clocks;    ///< How many clocks RESET* must also be low for.
  clocks initialisation;  ///< The busy time after RESET* rises.
  /// Returns how long the power-on reset lasts. Null if the chip needs a pulse instead.
  std::function<picoseconds(const chip_core& chip)> power_on;
  std::optional<internal_reset_limits> internal;
  /// If the internal reset fails, it takes this many function sets to bring the bus into step.
  int transfers_to_step = 0;
  /// How long a chip with no power-on reset waits for its oscillator.
  picoseconds start_up{};
  /// The chip takes writes with RS = 0 even while it initialises.
  bool takes_index_meanwhile = false;
  bool has_pull_up = false;  ///< On RESET*.
};

/// The typical currents of the DC Characteristics table, and their conditions.
struct current_facts {
  amperes operating;
  amperes sleep;
  amperes standby{0.1e-6};
  volts vcc;
  hertz fosc;
  amperes lcd{};  ///< Drawn at `vlcd` by a ladder on the chip.
  volts vlcd{};
};

/// The words by which a start-up is recognised on the bus, whatever the chip made of them.
struct start_up_words {
  /// The upper halves of the instructions that choose a bus of four bits, and of eight.
  unsigned narrow_set, wide_set;
  range<unsigned> no_instruction, clear, write_backwards, write_forwards, display_on, function_set;
};

/// The times of an instruction table that several chips share.
struct execution_times {
  clocks home, instruction, data;
  clocks t_add;  ///< The address counter moves so long after the busy flag has fallen.
};

/// What a master owes if it reads the busy flag.
struct poll_waits {
  picoseconds before{};              ///< From a word to the next read of the flag.
  clocks after;                      ///< From the fall of the flag to the next word.
  bool needs_a_strobe_each = false;  ///< E may not stay high while the flag is watched.
};

/// The parts of the datasheet that findings cite.
struct citations {
  std::string_view instructions;  ///< The table of execution times.
  std::string_view reset = "Reset Function";
  std::string_view start_up = "Initializing by Instruction";
  std::string_view dc = "DC Characteristics";
  std::string_view clock = "Clock Characteristics";
  std::string_view ratings = "Absolute Maximum Ratings";
  std::string_view levels = "Electrical Characteristics Notes";  ///< The order of V1 to V5.
  std::string_view polling{};
  std::string_view function_set = "Function Set";  ///< That N and F cannot change later.
  std::string_view addresses{};                    ///< The maps of the RAMs.
};

struct chip_type : chip_info {
  std::string_view variant;  ///< One of `variants`, or empty if there are none.
  /// The type of each of `variants`.
  const chip_type& (*of_variant)(std::size_t place) = nullptr;
  std::string_view short_name;  ///< Another name for the chip, or empty.
  range<volts> vcc;
  range<hertz> external_clock;
  /// The R-C oscillator's lowest and highest frequency, over its typical one.
  range<double> oscillator_spread{};
  rf_table rf;
  current_facts current;
  reset_facts reset;
  std::optional<start_up_words> start_up;  ///< Only where an instruction chooses the bus width.

  citations cites;
  execution_times times;
  std::uint16_t busy_flag = 0;  ///< Its bit in the status, if there is one.
  poll_waits polling;
  /// A write strobe that meets a busy chip does not count as a half of a word.
  bool ignores_busy_strobes = false;
  /// Four zero transfers in a row make the next transfer an upper half.
  bool transfer_synchronisation = false;
  std::uint8_t blank = ' ';  ///< The value that shows nothing in the first RAM.
  /// A glass may fold one line of text into two rows, or put two lines into one row.
  bool folds_lines = false;
  std::string_view extension_advice;  ///< The advice of `extension-left-on`.
  /// The registers that set the LCD's voltage, in the order in which to try changing them.
  std::vector<std::string_view> contrast_fields;
  bool takes_external_levels = true;
  /// In the type A waveform the polarity turns half way through each raster line.
  bool turns_within_line = false;
  /// VIH and VIL of the bus pins (DC Characteristics).
  std::function<volts(volts supply)> input_high = [](volts supply) { return supply * 0.7; };
  std::function<volts(volts supply)> input_low = [](volts supply) { return supply * 0.15; };
  std::size_t rom_image_bytes = 0;  ///< 0 if the chip takes no ROM image.
  int most_segment_drivers = 0;
  int last_extended_com = 0;  ///< The number of the last COM pin, with a common driver.

  std::function<bus_spec(bus_kind kind, volts vcc)> bus;
  std::unique_ptr<chip_core> (*make)(const chip_settings& settings) = nullptr;

  /// Whether its serial start byte is an address, so that it can stand on an I2C bus.
  bool takes_i2c() const {
    return std::count(buses.begin(), buses.end(), bus_kind::serial) != 0 &&
           bus(bus_kind::serial, vcc.min).format == serial_format::addressed;
  }
  /// Itself alone, if it has no variants.
  std::vector<const chip_type*> all_variants() const;
  /// Whether it is the one that a board has unless it says otherwise.
  bool is_usual_variant() const { return variants.empty() || variant == variants.front(); }
  bool is_below_range(volts supply) const { return supply < vcc.min - volts{1e-9}; }
};

template <class Core>
std::unique_ptr<chip_core> make_core(const chip_settings& settings) {
  return std::make_unique<Core>(settings);
}

/// Returns names like "COM1" and "COM2".
inline std::vector<std::string> numbered_commons(int first, int last) {
  std::vector<std::string> names;
  for (int pin = first; pin <= last; ++pin) names.push_back("COM" + std::to_string(pin));
  return names;
}

/// Throws as `chip_named` does.
const chip_type& type_named(std::string_view name);
/// Returns the type of the settings' variant. Throws std::invalid_argument, listing the choices.
const chip_type& type_of(const chip_settings& settings);

/// Returns the pins of one of a board's chips, followed by those of its extension drivers.
chip_info pins_of_one_chip(const chip_settings& settings);

inline bool has_extension_drivers(const chip_settings& settings) {
  return settings.segment_drivers != 0 || settings.common_driver;
}

/// What the names of a chip's pins and registers start with: nothing at place 0, and then "U2_".
std::string chip_prefix(int place);

}  // namespace lcdvp::detail
