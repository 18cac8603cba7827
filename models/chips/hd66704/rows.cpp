#include "models/chips/hd66704/core.hpp"
#include "models/core/text/row_builder.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66704_core;

constexpr int last_com = 17;
constexpr int mirrored_second_line = 0b110;

}  // namespace

selected_commons core::commons(int line) const { return {s_.cms ? last_com - line : line}; }

// Tables 4 and 5: the DDRAM lines that hold no text are rows of segments.
pin_set core::row(const scan_position& at, int /*frames_on*/) const {
  const bool blink_on = (at.frame - r_.blink_origin) / (r_.bl ? 64 : 32) % 2 == 0;
  const int below_text = at.line - text_lines() * cell_height;
  const pin_set dots = below_text < 0 ? text_row(at.line, blink_on)
                                      : segment_row(text_lines() + below_text, blink_on);
  return s_.sgs ? mirrored(dots, seg_pins()) : dots;
}

pin_set core::text_row(int line, bool blink_on) const {
  const int source = r_.dl ? line / 2 : line;
  const int raster = source % cell_height;
  const bool mirror = r_.nl == mirrored_second_line && line >= cell_height;
  row_builder dots{seg_pins()};
  for (int address = text_map().address(source / cell_height, 0); !dots.full(); ++address) {
    const int code = rams_[ddram][text_map().index(address)];
    const unsigned pattern = user_character(code, r_.rom)
                                 ? rams_[cgram][code % user_characters * cell_height + raster]
                                 : rom_->row(r_.rom << 8 | code, raster);
    const unsigned shown = with_cursor(pattern & 0x1F, cell_width, address, raster, blink_on);
    dots.append(mirror ? reversed_bits(shown, cell_width) : shown, cell_width);
  }
  return dots.row();
}

// Tables 6 and 7. A partner bit makes a light segment blink, and a dark one blink in inverse.
pin_set core::segment_row(int ddram_line, bool blink_on) const {
  row_builder dots{seg_pins()};
  for (int cell = ddram_line * text_map().length; !dots.full(); ++cell) {
    const unsigned data = rams_[ddram][cell];
    dots.append(bits(data, 7, 4) ^ (r_.sb && blink_on ? bits(data, 3, 0) : 0), 4);
  }
  return dots.row();
}

std::optional<char32_t> core::lone_character(int cell) const {
  const int code = rams_[ddram][cell];
  const bool is_defined =
      user_character(code, r_.rom) && rams_[cgram].written(code % user_characters * cell_height);
  if (is_defined || cell / text_map().length >= text_lines()) return std::nullopt;
  return character(code, r_.rom, user_characters);
}

std::optional<shown_character> core::character_centred_at(int com, int seg) const {
  const int line = s_.cms ? last_com - com : com;
  const int dot = s_.sgs ? seg_pins() - 1 - seg : seg;
  if (dot % cell_width != cell_width / 2) return std::nullopt;
  if (line >= text_lines() * cell_height) return shown_character{};
  const int address = text_map().address(r_.dl ? 0 : line / cell_height, dot / cell_width);
  const int code = rams_[ddram][text_map().index(address)];
  return shown_character{character(code, r_.rom, user_characters), has_cursor(address),
                         text_map().index(address), /*cells=*/1};
}

}  // namespace lcdvp::detail
