#include "models/chips/hd66712/core.hpp"
#include "models/core/text/row_builder.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66712_core;

constexpr std::int64_t blink_clocks = 99'900;  // 370 ms at 270 kHz.

}  // namespace

selected_commons core::commons(int line) const {
  const int icons = shape().lines - 1;
  return line == icons ? selected_commons{0, icons + 1} : selected_commons{line + 1};
}

core::band core::band_at(int index) const {
  const bool folded = lines() != 4;
  const int fold = folded && index % 2 == 1 ? own_segs / font_width() : 0;
  if (low_power()) return {folded ? index / 2 : index, fold, 0};
  return {folded ? index / 2 : index, fold + r_.shift, bit(x_.hse, index) ? x_.hds : 0};
}

pin_set core::row(const scan_position& at, int /*frames_on*/) const {
  const bool blinked = at.frame_start / blink_clocks % 2 == 1;
  if (at.line == shape().lines - 1) {
    row_builder icons{driven_segs()};
    for (int address = 0; !icons.full(); ++address) {
      icons.append(after_blink(rams_[segram][address % 16], blinked), font_width());
    }
    return icons.row();
  }

  const address_map& map = rams_[ddram].map();
  const band from = band_at(at.line / band_lines);
  const int line = at.line % band_lines;
  row_builder dots{driven_segs()};
  dots.skip(from.scroll);
  for (int place = from.first % map.length; !dots.full();) {
    const int address = map.address(from.line, place);
    const unsigned shown = pattern(rams_[ddram][map.index(address)], line, blinked);
    dots.append(address == r_.ac ? with_cursor(shown, line, blinked) : shown, font_width());
    if (++place == map.length) place = 0;
  }
  return dots.row();
}

// Table 7
unsigned core::pattern(unsigned code, int line, bool blinked) const {
  if (code >= first_rom_code) return rom_->row(static_cast<int>(code), line) & 0x1FU;
  return after_blink(rams_[cgram][pattern_address(code) + line], blinked);
}

// Table 7, note 6, and Table 8, note 5
unsigned core::after_blink(unsigned data, bool blinked) const {
  const unsigned dots = bits(data, font_width() - 1, 0);
  if (!x_.be || !blinked) return dots;
  if (bit(data, 7)) return 0;
  return bit(data, 6) ? bits(dots, font_width() - 2, 0) : dots;
}

unsigned core::with_cursor(unsigned dots, int line, bool blinked) const {
  const unsigned all = (1U << font_width()) - 1;
  if (x_.bw) return blinked ? dots ^ all : dots;
  if (r_.b && blinked) return all;
  return r_.c && line == band_lines - 1 ? dots | 0x1F : dots;
}

std::optional<int> core::address_at(int com, int seg) const {
  if (com < 1 || com >= shape().lines || seg >= driven_segs()) return std::nullopt;
  const band from = band_at((com - 1) / band_lines);
  const address_map& map = rams_[ddram].map();
  return map.address(from.line, (from.first + (seg + from.scroll) / font_width()) % map.length);
}

std::optional<shown_character> core::character_centred_at(int com, int seg) const {
  const std::optional<int> address = address_at(com, seg);
  const int scroll = com >= 1 && com < shape().lines ? band_at((com - 1) / band_lines).scroll : 0;
  if ((seg + scroll) % font_width() != font_width() / 2) return std::nullopt;
  return shown_at(address, r_.c || r_.b || x_.bw);
}

}  // namespace lcdvp::detail
