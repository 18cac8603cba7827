#include "models/panel/line_state.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/panel/exposure.hpp"
#include "models/panel/wide_vectors.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr int word_bits = 64;
constexpr int nibble_bits = 4;

// A nibble's bits as numbers, so that four pins become voltages in one vector operation.
constexpr auto nibbles = [] {
  std::array<std::array<float, nibble_bits>, 1 << nibble_bits> table{};
  for (std::size_t value = 0; value < table.size(); ++value) {
    for (int bit = 0; bit < nibble_bits; ++bit) table[value][bit] = (value >> bit) & 1;
  }
  return table;
}();

int count_pins(const std::vector<drive_levels>& drivers) {
  int pins = 0;
  for (const drive_levels& driver : drivers) pins += driver.pins;
  return pins;
}

/// Returns the bits of the word from pin `first` that stand for pins the driver has.
std::uint64_t present(const drive_levels& driver, int first) {
  const int pins = driver.pins - first;
  return pins >= word_bits ? ~std::uint64_t{0} : (std::uint64_t{1} << pins) - 1;
}

pin_set join_active(const std::vector<drive_levels>& drivers) {
  pin_set joined;
  int offset = 0;
  for (const drive_levels& driver : drivers) {
    const int shift = offset % word_bits;
    for (int first = 0; first < driver.pins; first += word_bits) {
      const std::uint64_t bits = driver.active.words[first / word_bits] & present(driver, first);
      const int word = (offset + first) / word_bits;
      joined.words[word] |= bits << shift;
      const std::uint64_t carried = shift == 0 ? 0 : bits >> (word_bits - shift);
      if (carried != 0) joined.words[word + 1] |= carried;
    }
    offset += driver.pins;
  }
  return joined;
}

float rail_level(const wire_levels& levels, int rail) {
  if (rail >= rail_count) {
    throw std::invalid_argument{
        concat("a panel is driven from rail ", rail, ", but the rails are 0 to ", rail_count - 1)};
  }
  return static_cast<float>(levels.rails[rail].value);
}

void expand_drivers(const wire_levels& levels, const std::vector<drive_levels>& drivers,
                    std::vector<float>& pins) {
  pins.resize(count_pins(drivers));
  float* out = pins.data();
  for (const drive_levels& driver : drivers) {
    const float both[] = {rail_level(levels, driver.idle_rail),
                          rail_level(levels, driver.active_rail)};
    for (int first = 0; first < driver.pins; first += word_bits) {
      std::uint64_t bits = driver.active.words[first / word_bits];
      for (int left = std::min(word_bits, driver.pins - first); left > 0; --left, bits >>= 1)
        *out++ = both[bits & 1];
    }
  }
}

/// Returns the level that most COM pins share, or else the one nearest to the SEG pins.
float idle_level(const std::vector<float>& coms, const line_state& line) {
  for (std::size_t i = 0; i < std::min<std::size_t>(coms.size(), 3); ++i) {
    const float guess = coms[i * (coms.size() - 1) / 2];
    int alike = 0;
    for (const float level : coms) alike += level == guess ? 1 : 0;
    if (2 * alike > line.com_pins) return guess;
  }
  float seg_mean = 0;
  for (int seg = 0; seg < line.seg_pins; ++seg) seg_mean += line.seg_volts[seg] / line.seg_pins;
  float nearest = INFINITY;
  for (const float level : coms) {
    if (std::abs(level - seg_mean) < std::abs(nearest - seg_mean)) nearest = level;
  }
  return std::isfinite(nearest) ? nearest : 0;
}

}  // namespace

void expand(const wire_levels& levels, pin_volts& pins) {
  expand_drivers(levels, levels.com, pins.com);
  expand_drivers(levels, levels.seg, pins.seg);
  pins.first_line = !levels.com.empty() && levels.com.front().first_line;
}

void line_state::resize(int coms, int segs) {
  differing.clear();
  if (coms == com_pins && segs == seg_pins) return;
  require_pins(coms, segs);
  com_pins = coms;
  seg_pins = segs;
  differing.reserve(coms);
  seg_volts.resize(segs + nibble_bits);  // A driver's last nibble is written whole.
  seg_wired.assign(segs, 1);
}

void line_state::read(const wire_levels& levels) {
  resize(count_pins(levels.com), count_pins(levels.seg));
  if (com_pins == 0) return;
  if (!std::all_of(levels.rails.begin(), levels.rails.end(),
                   [](volts rail) { return std::isfinite(rail.value); })) {
    expand(levels, expanded_);
    return read(expanded_);
  }
  first_line = levels.com.front().first_line;
  selected = join_active(levels.com);
  segs_on = join_active(levels.seg);
  std::fill(seg_wired.begin(), seg_wired.end(), 1);

  float* out = seg_volts.data();
  for (const drive_levels& driver : levels.seg) {
    const float idle = rail_level(levels, driver.idle_rail);
    const float swing = rail_level(levels, driver.active_rail) - idle;
    for (int pin = 0; pin < driver.pins; pin += nibble_bits) {
      const auto on = nibbles[(driver.active.words[pin / word_bits] >> (pin % word_bits)) & 0xF];
      for (int bit = 0; bit < nibble_bits; ++bit) out[pin + bit] = idle + swing * on[bit];
    }
    out += driver.pins;
  }

  common = rail_level(levels, levels.com.front().idle_rail);
  int offset = 0;
  for (const drive_levels& driver : levels.com) {
    const bool idles_apart = rail_level(levels, driver.idle_rail) != common;
    for (int first = 0; first < driver.pins; first += word_bits) {
      std::uint64_t pins = present(driver, first);
      if (!idles_apart) pins &= driver.active.words[first / word_bits];
      for (; pins != 0; pins &= pins - 1) {
        const int pin = first + __builtin_ctzll(pins);
        differing.push_back({offset + pin, rail_level(levels, driver.rail(pin))});
      }
    }
    offset += driver.pins;
  }
}

LCDVP_WIDE_VECTORS void line_state::read(const pin_volts& pins) {
  resize(static_cast<int>(pins.com.size()), static_cast<int>(pins.seg.size()));
  const float* const given = pins.seg.data();
  float *const volts = seg_volts.data(), *const wired = seg_wired.data();
  for (int seg = 0; seg < seg_pins; ++seg) {
    const float level = given[seg];
    const bool is_finite = std::isfinite(level);
    volts[seg] = is_finite ? level : 0;
    wired[seg] = is_finite ? 1 : 0;
  }
  first_line = pins.first_line;
  common = idle_level(pins.com, *this);
  float swing = 0;
  for (int com = 0; com < com_pins; ++com) {
    if (pins.com[com] == common) continue;
    const float level = std::isfinite(pins.com[com]) ? pins.com[com] : NAN;
    differing.push_back({com, level});
    if (std::abs(level - common) > std::abs(swing)) swing = level - common;
  }

  // Under a half, so that a row which is shorted to an idle one still counts.
  constexpr float least_selected = 0.4F;
  selected = {};
  for (const row& other : differing) {
    if ((other.level - common) / swing > least_selected) selected.set(other.com);
  }
  // A column is on if it lies beyond the idle level from the selected one.
  segs_on = {};
  for (int first = 0; first < seg_pins; first += word_bits) {
    std::uint64_t bits = 0;
    for (int seg = std::min(first + word_bits, seg_pins) - 1; seg >= first; --seg)
      bits = 2 * bits + ((given[seg] - common) * swing < 0 ? 1 : 0);
    segs_on.words[first / word_bits] = bits;
  }
}

}  // namespace lcdvp::detail
