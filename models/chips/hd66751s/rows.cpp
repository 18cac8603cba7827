#include <cstring>
#include <numeric>

#include "models/chips/hd66751s/core.hpp"
#include "models/core/text/row_builder.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66751s_core;

constexpr int size = 128;
constexpr int row_bytes = size / 4;
constexpr int blink_frames = 32;
enum cursor_mode { white_blink, black_blink, reversed, reversed_blink };  // Table 13

/// Sets the chip's pins of `dots`. Bit n of `lit_values` says whether pixels of value n are lit.
inline void light(pin_set& dots, const std::uint8_t* pixels, unsigned lit_values) {
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
  // Each lane holds a word of the RAM. The compiler does not vectorise this by itself, and keeps
  // vectors of more than 16 bytes in memory.
  using lanes = std::uint16_t __attribute__((vector_size(row_bytes / 2)));
  using both_halves = std::uint16_t __attribute__((vector_size(row_bytes)));
  using byte_lanes = std::uint8_t __attribute__((vector_size(row_bytes / 2)));
  const auto dots_if = [lit_values](int value) {
    return (lit_values >> value & 1) != 0 ? lanes{} + 0x5555 : lanes{};
  };
  lanes halves[2];
  std::memcpy(halves, pixels, row_bytes);
  for (lanes& low : halves) {
    const lanes light_ones = dots_if(0) ^ (low & (dots_if(0) ^ dots_if(1)));
    const lanes dark_ones = dots_if(2) ^ (low & (dots_if(2) ^ dots_if(3)));
    lanes lit = light_ones ^ (low >> 1 & (light_ones ^ dark_ones));
    lit = (lit | lit >> 1) & 0x3333;
    lit = (lit | lit >> 2) & 0x0F0F;
    low = lit | lit >> 4;
  }
  both_halves all;
  std::memcpy(&all, halves, row_bytes);
  const auto bytes = __builtin_convertvector(all, byte_lanes);
  std::memcpy(dots.words.data(), &bytes, sizeof bytes);
}

unsigned inverted_values(unsigned lit_values) { return reversed_bits(lit_values, 4); }

}  // namespace

// Table 7
selected_commons core::commons(int line) const {
  const int placed = (line + (r_.cn ? 32 : 0)) % size;
  return {r_.cms ? size - 1 - placed : placed};
}

int core::polarity(const scan_position& at) const {
  if (!r_.c_pattern) return static_cast<int>(at.frame & 1);
  return static_cast<int>((at.line_count / (r_.nw + 1) + (r_.eor ? at.frame : 0)) & 1);
}

int core::polarity_period() const {
  if (!r_.c_pattern) return 2;
  // How far a row's place in the alternation moves on from frame to frame.
  const int rows = r_.nw + 1;
  const int slip = shape().lines + (r_.eor ? rows : 0);
  return 2 * rows / std::gcd(slip, 2 * rows);
}

std::pair<std::string, std::string> core::explain_polarity() const {
  return {concat("at 1/", shape().lines, " duty, alternating every ", r_.nw + 1,
                 " rows gives each row one polarity more often than the other"),
          concat(r_.eor ? "Clear" : "Set", " EOR, or choose another NW.")};
}

// Once in every two frames, and at each polarity in turn. A polarity that itself turns every two
// frames needs no help with that.
bool core::lights_half_grey(std::uint64_t frame) const {
  return (frame + (polarity_period() % 8 == 4 ? 0 : frame / 2)) % 2 == 0;
}

// Table 26
int core::ram_row(int line) const {
  const span& doubled = r_.doubled;
  if (r_.dhe && doubled.start <= doubled.end && line > doubled.start) {
    const int pairs = (doubled.end - doubled.start) / 2 + 1;
    line -= std::min(pairs, (line - doubled.start + 1) / 2);
  }
  const int fixed = 8 * r_.ps;
  if (line < fixed) return line;
  const int row = r_.sl + line - fixed;
  return row < size ? row : row - size + fixed;
}

// Table 25
unsigned core::lit_values_in(std::int64_t frame) const {
  const auto phase = static_cast<std::uint64_t>(frame);
  const bool weak = r_.gs ? lights_half_grey(phase) : phase % 3 == 0;
  const bool strong = phase % 3 != 0;
  const unsigned values = 0b1000 | (strong ? 0b0100 : 0) | (weak ? 0b0010 : 0);
  return r_.rev ? inverted_values(values) : values;
}

void core::draw_row(pin_set& dots, const scan_position& at, unsigned lit_values) const {
  const std::uint8_t* const pixels = cgram().data() + ram_row(at.line) * row_bytes;
  light(dots, pixels, lit_values);
  if (r_.c && at.line >= r_.rows.start && at.line <= r_.rows.end) {
    add_cursor(dots, pixels, lit_values, at.frame);
  }
  if (r_.sgs) dots = mirrored(dots, size);
}

pin_set core::row(const scan_position& at, int frames_on) const {
  pin_set dots;
  draw_row(dots, at, lit_values_in(at.frame + frames_on));
  return dots;
}

[[gnu::flatten]] void core::draw_rows(scan_position at, int lines, int frames_on,
                                      dot_matrix& dots) const {
  const unsigned lit_values = lit_values_in(at.frame + frames_on);
  for (at.line = 0; at.line < lines; ++at.line) {
    draw_row(dots[commons(at.line).first], at, lit_values);
  }
}

void core::add_cursor(pin_set& dots, const std::uint8_t* pixels, unsigned lit_values,
                      std::int64_t frame) const {
  if (r_.cm != reversed && frame / blink_frames % 2 != 0) return;
  pin_set inside;
  light(inside, pixels,
        r_.cm == white_blink   ? 0b0000
        : r_.cm == black_blink ? 0b1111
                               : inverted_values(lit_values));
  for (int seg = r_.columns.start; seg <= r_.columns.end; ++seg) {
    if (dots[seg] != inside[seg]) dots.words[seg / 64] ^= std::uint64_t{1} << (seg % 64);
  }
}

}  // namespace lcdvp::detail
