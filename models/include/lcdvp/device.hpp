// A whole display board as a plain C++ value, with no SystemC.
#pragma once

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/access.hpp>
#include <lcdvp/board.hpp>
#include <lcdvp/hint.hpp>
#include <lcdvp/link.hpp>
#include <lcdvp/pins.hpp>
#include <lcdvp/snapshot.hpp>
#include <lcdvp/version.hpp>
#include <lcdvp/violation.hpp>

namespace lcdvp {

class device;

namespace detail {
class running_board;
running_board& board_of(const device& lcd);
}  // namespace detail

/// A device has no clock of its own: each call says what time it is, and a look at the glass lets
/// time pass as an access does. An access whose time is from the past happens at the latest time
/// seen, and is counted. A time below zero or above 79 days throws std::invalid_argument.
class device {
 public:
  /// Throws std::invalid_argument if the board is not valid.
  explicit device(const lcdvp::board& module);
  /// A backpack makes the board's bus `m68_4`, and I2C makes it `serial`.
  device(const lcdvp::board& module, const link_wiring& wiring);
  /// Copies the state and violations, but no injected fault, listener, sink, waiver or origins.
  device(const device& other);
  device& operator=(const device& other);
  /// A device that has been moved from can only be assigned to or destroyed.
  device(device&& other) noexcept;
  device& operator=(device&& other) noexcept;
  ~device();

  const lcdvp::board& board() const;
  const chip_info& chip() const;
  /// The reference stays valid, and follows VCC.
  const bus_spec& bus() const;

  /// One cycle of a parallel bus. Bit 0 of the data is the lowest wired line. Both throw
  /// std::logic_error if the bus is serial, or behind a backpack.
  void write(picoseconds now, bool rs, std::uint16_t data);
  std::uint16_t read(picoseconds now, bool rs);
  /// On a board with two chips, the cycles that follow go to those whose bits are set in `mask`.
  void select_chips(unsigned mask);

  /// Lowers or raises the serial chip select, or a 74HC595's latch. This and `shift` throw
  /// std::logic_error if there is neither.
  void select(picoseconds now, bool selected);
  /// Takes one rising edge of the serial clock, and returns the bit that the chip sent, if any.
  std::optional<bool> shift(picoseconds now, bool input);

  /// To a PCF8574, an MCP23008 or the chip's own I2C. Throws std::logic_error if there is none.
  i2c_target& i2c();

  /// Takes the edges of the master's wires, and checks their timing too. I2C and a backpack have
  /// `pin::scl` and `pin::sda`, and a 74HC595's latch is `pin::cs`.
  pin_decoder& pins();

  /// Pulls RESET* low, or lets it go. Until the first call, the board resets the chip at power-on.
  void set_reset(picoseconds now, bool asserted);
  /// Throws std::invalid_argument unless `vcc` is from 0 to 100 V.
  void set_vcc(picoseconds now, volts vcc);
  /// Throws std::logic_error if the module has no V0 pin, and std::invalid_argument beyond 100 V.
  void set_v0(picoseconds now, volts v0);
  /// Turns the contrast potentiometer. Throws std::logic_error if the board has none.
  void set_contrast(picoseconds now, ohms resistance);
  /// The backlight is on until this turns it off.
  void set_backlight(bool on);
  /// Warms or cools the glass. Throws std::invalid_argument outside -50 to 120.
  void set_temperature(picoseconds now, double celsius);
  /// Both throw std::logic_error if the chip scans no keys, or lacks that key.
  void press(picoseconds now, int strobe, int input);
  void release(picoseconds now, int strobe, int input);

  /// Adds a fault like "stuck DB4 0", "open RS", "busy", "drop strobe", "extra strobe after 3",
  /// "cut COM3", "short SEG1 SEG2" or "swap SEG1 SEG5". Throws std::invalid_argument if this board
  /// cannot have it.
  void inject_fault(std::string_view fault);
  void clear_faults();

  /// The time by which every chip will have finished all that it is doing; `never` during a reset.
  picoseconds ready_at() const;
  /// Returns the shortest RESET* pulse that the datasheet allows.
  picoseconds reset_pulse() const;
  /// Returns the words that show UTF-8 text. Throws std::invalid_argument if the ROM cannot.
  std::vector<std::uint16_t> encode(std::string_view text) const;

  /// Returns UTF-8, one string for each row. User-defined character n is U+E000 + n.
  std::vector<std::string> text(picoseconds now) const;
  lcdvp::picture picture(picoseconds now, int scale = 8) const;
  lcdvp::snapshot snapshot(picoseconds now) const;
  chip_state state(picoseconds now) const;
  /// The addresses are those of `transport_dbg`. Both throw std::out_of_range where no RAM is.
  std::uint8_t peek(std::uint64_t address) const;
  void poke(picoseconds now, std::uint64_t address, std::uint8_t value);
  /// Prints the registers, all other state and the RAMs.
  void dump(std::ostream& out) const;

  /// `place` counts the board's chips from 0. Throws std::out_of_range if it has no such chip.
  output_levels levels(picoseconds now, int place = 0) const;
  /// The voltage of a supply like "V1" or "VLOUT", or at the glass's end of a wire like "COM3",
  /// which is NaN if it is cut. Throws std::invalid_argument if the board has no such pin.
  volts voltage(picoseconds now, std::string_view wire) const;

  /// Ends a run, and so also judges the states that had not yet lasted long enough.
  void finish(picoseconds now);
  /// Returns all so far, after judging the rules that depend on time passing.
  const std::vector<violation>& violations(picoseconds now) const;
  /// A device passes if all its violations are waived, or less severe than `failing`.
  bool passed(picoseconds now, severity failing = severity::error) const;
  /// Returns the likely causes of a wrong screen, and advice, for all that has happened so far.
  std::vector<hint> hints(picoseconds now) const;
  violation_log& log();
  /// How many words came with a time from the past, and so skipped the timing rules.
  std::uint64_t late_accesses() const;
  /// Adds a listener, which hears of every word written or read. Null removes them all.
  void trace_accesses(std::function<void(const access&)> listener);

  /// Returns the whole state, with the violations so far.
  std::vector<std::uint8_t> save() const;
  /// Takes the state that a device or display of the same board has saved, with its time. If the
  /// bytes are damaged or from another board, it throws std::invalid_argument and changes nothing.
  void load(const std::vector<std::uint8_t>& bytes);

 private:
  friend detail::running_board& detail::board_of(const device& lcd);
  friend class controller;

  /// A chip's own module has no glass.
  explicit device(const chip_settings& settings);

  std::unique_ptr<detail::running_board> board_;
};

}  // namespace lcdvp
