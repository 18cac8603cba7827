#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <vector>

#include <lcdvp/units.hpp>

namespace lcdvp {

/// One bit for each COM or SEG pin, from the chip's first pin of that kind.
struct pin_set {
  static constexpr int capacity = 512;

  std::array<std::uint64_t, capacity / 64> words{};

  constexpr bool operator[](int pin) const { return ((words[pin / 64] >> (pin % 64)) & 1) != 0; }
  constexpr void set(int pin) { words[pin / 64] |= std::uint64_t{1} << (pin % 64); }
  constexpr void keep_first(int pins) {
    for (int word = pins / 64; word < capacity / 64; ++word) {
      words[word] &= word == pins / 64 ? (std::uint64_t{1} << pins % 64) - 1 : 0;
    }
  }
  constexpr bool intersects(const pin_set& other) const {
    std::uint64_t common = 0;
    for (std::size_t i = 0; i < words.size(); ++i) common |= words[i] & other.words[i];
    return common != 0;
  }
  constexpr bool any() const { return intersects(*this); }
  constexpr pin_set& operator|=(const pin_set& other) {
    for (std::size_t i = 0; i < words.size(); ++i) words[i] |= other.words[i];
    return *this;
  }
  friend bool operator==(const pin_set& a, const pin_set& b) { return a.words == b.words; }
  friend bool operator!=(const pin_set& a, const pin_set& b) { return !(a == b); }
};

/// The bias ladder has six levels. From the top they are VCC and V1 to V5, or V1 to V5 and GND.
inline constexpr int rail_count = 6;
using rail_volts = std::array<volts, rail_count>;

/// The value of a `com` or `seg` signal: the rail that each pin is switched to.
struct drive_levels {
  pin_set active;  ///< The selected COM pins, or the SEG pins whose dots are on.
  std::uint16_t pins = 0;
  std::uint8_t active_rail = rail_count - 1;
  std::uint8_t idle_rail = rail_count - 1;
  bool first_line = false;  ///< On `com`, a frame begins with this raster line.

  constexpr int rail(int pin) const { return active[pin] ? active_rail : idle_rail; }

  friend bool operator==(const drive_levels& a, const drive_levels& b) {
    return a.active == b.active && a.pins == b.pins && a.active_rail == b.active_rail &&
           a.idle_rail == b.idle_rail && a.first_line == b.first_line;
  }
};

/// Prints the rail of each pin as one digit.
std::ostream& operator<<(std::ostream& out, const drive_levels& levels);

struct output_levels {
  drive_levels com, seg;
  rail_volts rails{};
  picoseconds next_change = never;  ///< Unless an access comes first, nothing moves before this.
};

/// Each COM pin has the set of SEG pins whose dots are driven on.
using dot_matrix = std::vector<pin_set>;

/// The drive as it would repeat if nothing changed.
struct drive_pattern {
  int com_pins = 0;
  int seg_pins = 0;
  int lines = 0;  ///< Raster lines in a frame; 0 while all pins rest.
  picoseconds frame_period{};
  /// The COM pins that are selected, each for one line of the frame. If there are more than
  /// `lines`, the highest share their lines with others, as the two pins of an icon row do.
  pin_set scanned;
  /// One whole period of the greys, with the current frame first and the blink as it is now.
  std::vector<dot_matrix> frames;
  rail_volts rails{};
  /// Each pin's mean voltage. If these are empty, both polarities get half of the time.
  std::vector<float> com_means{}, seg_means{};
};

}  // namespace lcdvp
