#pragma once

#include <optional>
#include <vector>

#include <lcdvp/drive.hpp>
#include <lcdvp/keys.hpp>

#include "models/core/power/supply.hpp"
#include "models/core/timing/scan.hpp"

namespace lcdvp::detail {

inline constexpr int no_pin = -1;

/// A raster line selects two COM pins at most.
struct selected_commons {
  int first = no_pin;
  int second = no_pin;

  void add_to(pin_set& pins) const {
    if (first != no_pin) pins.set(first);
    if (second != no_pin) pins.set(second);
  }
};

class raster_source {
 public:
  /// Whatever blinks must change at least once in this many frames.
  static constexpr int slowest_blink_frames = 128;

  virtual selected_commons commons(int line) const = 0;
  /// The SEG pins that are on, with the blink of `at` and the greys of `frames_on` frames later.
  virtual pin_set row(const scan_position& at, int frames_on) const = 0;
  /// Puts the row of each of a frame's `lines` on its COM pins. `dots` starts blank.
  virtual void draw_rows(scan_position at, int lines, int frames_on, dot_matrix& dots) const {
    for (at.line = 0; at.line < lines; ++at.line) {
      const selected_commons pins = commons(at.line);
      if (pins.first != no_pin) dots[pins.first] = row(at, frames_on);
      if (pins.second != no_pin) dots[pins.second] = row(at, frames_on);
    }
  }
  virtual int polarity(const scan_position& at) const { return static_cast<int>(at.frame & 1); }
  /// Each line's polarity repeats after this many frames. If that is even, the second half must be
  /// the inverse of the first, and each grey must be lit equally often at both polarities.
  virtual int polarity_period() const { return 2; }
  /// Says why the period is odd, and what to change.
  virtual std::pair<std::string, std::string> explain_polarity() const { return {}; }
  /// The greys repeat after this many frames.
  virtual int grey_period() const { return 1; }

 protected:
  ~raster_source() = default;
};

struct shown_character {
  char32_t character = U' ';
  bool has_cursor = false;  ///< It is at the address counter, and some kind of cursor is on.
  /// Its bytes in the text's RAM. A place that the chip leaves blank has none.
  int first_cell = 0;
  int cells = 0;
};

/// A register field that has a say in the number of lines.
struct line_field {
  std::string_view name;
  int value;
  int wanted;
};

class text_source {
 public:
  /// Returns the character whose middle column crosses `com` at `seg`, if there is one.
  virtual std::optional<shown_character> character_centred_at(int com, int seg) const = 0;
  /// Returns the words that show a character, or none if the ROM lacks it.
  virtual std::vector<std::uint16_t> words_for(char32_t character) const = 0;
  /// Returns the number of lines that the chip is set to, or 0 if its mode has none.
  virtual int text_lines() const = 0;
  /// Returns up to two fields, with the values that give `lines`, or none if no values do.
  virtual std::vector<line_field> line_fields(int lines) const = 0;
  /// Returns what a byte of the text's RAM shows by itself. A user character counts only while its
  /// pattern is unwritten, and a row of segments or a part of a wider code does not count.
  virtual std::optional<char32_t> lone_character(int cell) const = 0;
  /// The bytes from one user character's pattern to the next, if its code is a byte below 10 (hex)
  /// that counts in eights of them. Otherwise 0.
  virtual int pattern_stride() const { return 0; }
  /// If false, the RAM of patterns is a screen of graphics.
  virtual bool draws_characters() const { return true; }
  /// The bits of a pattern's byte that mean nothing in the present mode.
  virtual std::uint8_t unused_pattern_bits() const { return 0; }

 protected:
  ~text_source() = default;
};

/// Offered by a chip that scans a key matrix, along with its interrupt and output ports.
class key_scan {
 public:
  /// From `when` on, each strobe pulls these inputs low.
  virtual void set_keys(picoseconds when, const key_rows& keys) = 0;
  virtual void set_standby_scans_all_keys(bool all) = 0;
  virtual key_rows scan_registers() const = 0;
  /// From now on, reads give these instead of the chip's own scan registers.
  virtual void read_keys_from(const key_rows& latched) = 0;

  /// Bit n is set while KSTn is low.
  virtual unsigned active_strobes() const = 0;
  virtual bool interrupting() const = 0;
  /// Bit n is the level of PORTn.
  virtual unsigned ports() const = 0;
  virtual picoseconds next_strobe_change() const = 0;
  virtual picoseconds next_interrupt_change() const = 0;

 protected:
  ~key_scan() = default;
};

struct extension_state {
  bool clocks = false;     ///< CL1, CL2 and M run.
  bool data = false;       ///< D carries dots.
  int comd_line = no_pin;  ///< The raster line during which COMD is high.
  int dot_clocks = 1;      ///< Oscillator clocks in a period of CL2.
};

/// Offered by a chip that can feed extension drivers.
class extension_source {
 public:
  virtual extension_state extension_signals() const = 0;

 protected:
  ~extension_source() = default;
};

/// Offered by a chip whose serial reads differ from its parallel ones.
class serial_reader {
 public:
  /// A frame that reads has begun. Returns how many dummy words come first.
  virtual int begin_serial_read(bool rs) = 0;
  /// The first bit of a word is being clocked out.
  virtual void check_serial_read(bool /*rs*/) const {}
  virtual void end_dummy_word() {}

 protected:
  ~serial_reader() = default;
};

/// Every chip has the first two. Each of the others is null if the chip lacks it.
struct chip_features {
  const raster_source* raster;
  const lcd_supply* supply;
  const text_source* text = nullptr;
  const extension_source* extension = nullptr;
  serial_reader* serial_reads = nullptr;
  key_scan* keys = nullptr;
};

}  // namespace lcdvp::detail
