#include "models/chips/hd44780/core.hpp"
#include "models/core/text/row_builder.hpp"

namespace lcdvp::detail {
namespace {

using core = hd44780_core;

constexpr std::int64_t blink_clocks = 102'400;  // 409.6 ms at 250 kHz.
constexpr unsigned all_dots = 0x1F;

}  // namespace

// Table 5 and Figure 12
pin_set core::row(const scan_position& at, int /*frames_on*/) const {
  const address_map& map = rams_[ddram].map();
  const int text_line = at.line / cell_height();
  const int line = at.line % cell_height();
  const bool blinked = at.frame_start / blink_clocks % 2 == 1;
  const bool cursor_lit = (r_.b && blinked) || (r_.c && line == cell_height() - 1);
  row_builder dots{driven_segs()};
  for (int place = r_.shift % map.length; !dots.full();) {
    const int address = map.address(text_line, place);
    const unsigned code = rams_[ddram][map.index(address)];
    const unsigned pattern = code < first_rom_code ? rams_[cgram][pattern_address(code) + line]
                                                   : rom_->row(static_cast<int>(code), line);
    dots.append(cursor_lit && address == r_.ac ? all_dots : pattern & all_dots, font_width);
    if (++place == map.length) place = 0;
  }
  return dots.row();
}

std::optional<int> core::address_at(int com, int seg) const {
  if (com >= shape().lines || seg >= driven_segs()) return std::nullopt;
  const address_map& map = rams_[ddram].map();
  return map.address(com / cell_height(), (r_.shift + seg / font_width) % map.length);
}

std::optional<shown_character> core::character_centred_at(int com, int seg) const {
  if (seg % font_width != font_width / 2) return std::nullopt;
  const std::optional<int> address = address_at(com, seg);
  return shown_at(address, r_.c || r_.b);
}

}  // namespace lcdvp::detail
