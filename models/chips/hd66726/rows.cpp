#include "models/chips/hd66726/core.hpp"
#include "models/core/text/row_builder.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66726_core;

constexpr int text_commons = 40;  // COMS1 and COMS2 follow them.
constexpr int blink_frames = 32;
constexpr int grey_frames = 32;
constexpr int grey_pin_stride = 3;  // Table 13

// Table 14 gives the frames out of 32 for which a segment is lit. The value 8 blinks instead.
constexpr int lit_frames[16] = {0, 32, 11, 12, 13, 14, 15, 16, 0, 17, 18, 19, 20, 21, 22, 23};

bool blink_on(std::int64_t frame, int half_period) { return frame / half_period % 2 == 0; }

bool grey_segment(int data, std::int64_t frame, int frames_on) {
  if (data == 8) return blink_on(frame, blink_frames);
  // Each polarity goes through all 32 phases, half a round apart, so that no DC is left.
  const std::int64_t later = frame + frames_on;
  const std::int64_t phase = (later / 2 + later % 2 * (grey_frames / 2)) % grey_frames;
  return phase * lit_frames[data] % grey_frames < lit_frames[data];
}

// Table 15
bool blinking_segment(int data, std::int64_t frame) {
  if (!bit(data, 3)) return bit(data, 0);
  return blink_on(frame, bit(data, 0) ? blink_frames / 2 : blink_frames);
}

}  // namespace

// By HD66732 Figure 34, a frame begins with one row of icons and ends with the other.
std::optional<int> core::icons_in(int line) const {
  if (line != 0 && line <= r_.nl * cell_height) return std::nullopt;
  return line == 0 ? 0 : 1;
}

// Table 20
selected_commons core::commons(int line) const {
  if (const auto icons = icons_in(line)) return {text_commons + (s_.cms ? 1 - *icons : *icons)};
  const int placed = (line - 1 + (r_.cen ? cell_height : 0)) % text_commons;
  return {s_.cms ? text_commons - 1 - placed : placed};
}

// Tables 5 and 41
core::source_row core::source_of(int line) const {
  int row = line - 1 + r_.sl * line_height(0) / cell_height;
  int shown = 0;
  for (; row >= line_height(shown); ++shown) row -= line_height(shown);
  return {(r_.sn + shown) % ddram_lines, row * cell_height / line_height(shown)};
}

pin_set core::row(const scan_position& at, int frames_on) const {
  const std::optional<int> icons = icons_in(at.line);
  const pin_set dots = icons   ? icon_row(*icons, at.frame, frames_on)
                       : r_.gr ? graphics_row(source_of(at.line))
                               : text_row(source_of(at.line), blink_on(at.frame, blink_frames));
  return s_.sgs ? mirrored(dots, seg_pins()) : dots;
}

// Tables 8, 9 and 40
pin_set core::text_row(source_row from, bool blink) const {
  const int bank = bank_of(from.line);
  row_builder dots{seg_pins()};
  for (int address = from.line * characters_per_line; !dots.full(); ++address) {
    const int code = rams_[ddram][address];
    unsigned pattern = 0;
    if (const auto user = user_character(code, bank)) {
      for (int column = 0; column < cell_width; ++column) {
        pattern = pattern << 1 | (rams_[cgram_1][*user * cell_width + column] >> from.raster & 1);
      }
    } else {
      pattern = rom_->row(bank << 8 | code, from.raster) & 0x3F;
    }
    pattern = with_cursor(pattern, cell_width, address, from.raster, blink);
    dots.append(r_.rev ? pattern ^ 0x3F : pattern, cell_width);
  }
  return dots.row();
}

// Tables 10 and 11
pin_set core::graphics_row(source_row from) const {
  const std::uint8_t* const columns = from.line == ddram_lines - 1
                                          ? rams_[cgram_2].data()
                                          : rams_[cgram_1].data() + from.line * seg_pins();
  pin_set dots;
  for (int seg = 0; seg < seg_pins(); ++seg) {
    if (bit(columns[seg], from.raster) != r_.rev) dots.set(seg);
  }
  return dots;
}

// Table 12
pin_set core::icon_row(int which, std::int64_t frame, int frames_on) const {
  pin_set dots;
  for (int seg = 0; seg < seg_pins(); ++seg) {
    const int data = rams_[segram][seg] >> (4 * which) & 0x0F;
    const bool lit = seg % grey_pin_stride == 0 ? grey_segment(data, frame, frames_on)
                                                : blinking_segment(data, frame);
    if (lit) dots.set(seg);
  }
  return dots;
}

int core::grey_period() const {
  const auto grey = [](int data) { return lit_frames[data] % grey_frames != 0; };
  for (int seg = 0; seg < seg_pins(); seg += grey_pin_stride) {
    if (grey(rams_[segram][seg] >> 4) || grey(rams_[segram][seg] & 0x0F)) return 2 * grey_frames;
  }
  return 1;
}

std::optional<char32_t> core::lone_character(int cell) const {
  const int code = rams_[ddram][cell];
  const int bank = bank_of(cell / characters_per_line);
  const auto user = user_character(code, bank);
  if (r_.gr || (user && rams_[cgram_1].written(*user * cell_width))) return std::nullopt;
  return character(code, bank, user_characters);
}

std::optional<shown_character> core::character_centred_at(int com, int seg) const {
  const int dot = s_.sgs ? seg_pins() - 1 - seg : seg;
  if (r_.gr || dot % cell_width != cell_width / 2) return std::nullopt;
  for (int line = 1; line <= r_.nl * cell_height; ++line) {
    if (commons(line).first != com) continue;
    const int source = source_of(line).line;
    const int address = source * characters_per_line + dot / cell_width;
    return shown_character{character(rams_[ddram][address], bank_of(source), user_characters),
                           has_cursor(address), address, /*cells=*/1};
  }
  return shown_character{};
}

}  // namespace lcdvp::detail
