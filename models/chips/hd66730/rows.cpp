#include "models/chips/hd66730/core.hpp"
#include "models/chips/hd66730/glyphs.hpp"
#include "models/core/text/row_builder.hpp"
#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66730_core;

constexpr int blink_frames = 32;
constexpr int full_dots = 2 * byte_dots;
constexpr int glyph_rasters = 12;
constexpr int first_extended_com = 25;  // COMD with EXT2 = 1.
constexpr int last_com = 53;

// Table 22. Blinking alternates with a blank, and inverted blinking with the inverse (assumed).
unsigned with_attribute(unsigned dots, int width, int attribute, bool blinked) {
  const unsigned all = (1U << width) - 1;
  if (attribute == 1 || (attribute == 3 && blinked)) return dots ^ all;
  return attribute == 2 && blinked ? 0 : dots;
}

}  // namespace

// Tables 1 and 2. Pin n is COMn, and the line of the icons follows those of the text.
selected_commons core::commons(int line) const {
  if (power().held_in_reset()) return {};
  const int duty = shape().lines;
  const auto pin = [&](int number) {
    if (!type().takes_common_driver)
      return number == last_com ? last_com - 1 : number < last_com - 1 ? number : no_pin;
    if (number < first_extended_com) return number;
    if (has_common_driver()) return r_.ext2 && number <= last_com ? number : no_pin;
    return number == first_extended_com && !r_.ext2 ? number : no_pin;
  };
  if (line == duty - 1) return {0, pin(duty)};
  // A pulse that has gone into the common driver travels on through the next frame.
  const bool travels = has_common_driver() && duty >= first_extended_com;
  return {pin(line + 1), travels ? pin(line + 1 + duty) : no_pin};
}

core::source_row core::source_of(int line, int wrap_lines) const {
  const int raster = r_.sn * rasters + r_.sl + line;
  return {raster / rasters % wrap_lines, raster % rasters};
}

int core::driven_segs() const {
  return std::min(r_.ext1 ? seg_pins() : type().seg_pins, shown_bytes() * byte_dots);
}

pin_set core::row(const scan_position& at, int /*frames_on*/) const {
  pin_set dots = sent_row(at.line, at.frame);
  // A chain of segment drivers that is longer than a line still holds the lines before it.
  const int length = shown_bytes() * byte_dots;
  const int first = type().seg_pins;
  scan_position before = at;
  for (int shift = length; first + shift < seg_pins(); shift += length) {
    if (--before.line < 0) before = {shape().lines - 1, before.frame - 1};
    const pin_set left_over = sent_row(before.line, before.frame);
    for (int seg = first; seg < length && seg + shift < seg_pins(); ++seg) {
      if (left_over[seg]) dots.set(seg + shift);
    }
  }
  return dots;
}

pin_set core::sent_row(int line, std::int64_t frame) const {
  const bool blinked = frame / blink_frames % 2 == 1;
  if (line == shape().lines - 1) return r_.ds ? icon_row(blinked) : pin_set{};
  return r_.dc ? text_row(source_of(line, lines()), blinked) : pin_set{};
}

// Table 8
pin_set core::icon_row(bool blinked) const {
  row_builder dots{driven_segs()};
  for (int address = 0; !dots.full(); ++address) {
    const unsigned data = rams_[segram][address % 16];
    const unsigned steady = bit(data, 7) ? 0 : bit(data, 6) ? 0x1F : 0x3F;
    dots.append(data & (blinked ? steady : 0x3F), byte_dots);
  }
  return dots.row();
}

pin_set core::text_row(source_row from, bool blinked) const {
  const int cursor = cursor_place_in(from.line);
  std::array<std::uint8_t, 80> patterns{};
  parse_line(line_data(from.line), shown_bytes(), [&](const parsed_character& character) {
    const int last = character.place + character.bytes() - 1;
    unsigned dots = pattern(character, from.raster, blinked);
    if (cursor >= character.place && cursor <= last) {
      dots = with_cursor(dots, character.bytes() * byte_dots, from.raster, blinked);
    }
    patterns[last] = bits(dots, byte_dots - 1, 0);
    if (character.full && character.place >= 0) patterns[character.place] = dots >> byte_dots;
  });

  row_builder dots{driven_segs()};
  for (int place = 0; place < shown_bytes() && !dots.full(); ++place) {
    if (place == 2 * r_.ps) dots.skip(scroll_of(from.line));
    dots.append(patterns[place], byte_dots);
  }
  return dots.row();
}

unsigned core::pattern(const parsed_character& character, int raster, bool blinked) const {
  if (!character.full) return raster < glyph_rasters ? half_size_row(character.code, raster) : 0;
  if (character.user_defined()) {  // Table 7
    const auto half = [&](int side) {
      const unsigned data = rams_[cgram][character.code * user_character_bytes + 2 * raster + side];
      return with_attribute(bits(data, 5, 0), byte_dots, bits(data, 7, 6), blinked);
    };
    return half(0) << byte_dots | half(1);
  }
  const full_glyph* const found = full_size_glyph(rom_, character.code);
  const full_glyph& rows = found != nullptr ? *found : full_size_placeholder();
  return with_attribute(raster < glyph_rasters ? rows[raster] << 1 : 0, full_dots,
                        character.attribute, blinked);
}

int core::cursor_place_in(int line) const {
  const address_map& map = text_map();
  return r_.c && map.run_of(r_.rar & 0x7F) == line ? map.place_of(r_.rar & 0x7F) : -2;
}

// Table 13
unsigned core::with_cursor(unsigned dots, int width, int raster, bool blinked) const {
  const unsigned all = (1U << width) - 1;
  if (r_.cm == 0) return raster == glyph_rasters - 1 ? all : dots;
  if (!blinked) return dots;
  return r_.cm == 1 ? all : dots ^ all;
}

char32_t core::unicode_of(const parsed_character& character) const {
  if (!character.full) return half_size_character(character.code);
  if (character.user_defined()) return first_user_character + character.code;
  return kanji::unicode_from_code(character.code, rom_).value_or(placeholder);
}

void core::describe_text(access& seen) const {
  const std::uint8_t pair[]{rams_[ddram].at_address(text_map().step(address(), /*up=*/false), 0),
                            static_cast<std::uint8_t>(seen.word)};
  parse_line(pair, 2, [&](const parsed_character& character) {
    // Going down, the lower byte of a full-size code is still to come.
    if (character.place + character.bytes() < 2 || (character.full && !r_.increment)) return;
    seen.character = unicode_of(character);
    seen.ends_pair = character.full;
  });
}

std::optional<shown_character> core::character_centred_at(int com, int seg) const {
  std::optional<shown_character> found;
  const auto blank_cell = [&](int dot) {
    return dot % byte_dots == byte_dots / 2 ? std::optional{shown_character{}} : std::nullopt;
  };
  int line = 0;
  while (line < shape().lines - 1 && commons(line).first != com && commons(line).second != com)
    ++line;
  if (line == shape().lines - 1 || !r_.dc || seg >= driven_segs()) return blank_cell(seg);

  // The line is found by the middle of all 13 rows, which a glass may not have.
  const int source = source_of(line - line % rasters + rasters / 2, lines()).line;
  const int dot = seg + (seg >= r_.ps * full_dots ? scroll_of(source) : 0);
  if (dot >= shown_bytes() * byte_dots) return blank_cell(dot);
  parse_line(line_data(source), shown_bytes(), [&](const parsed_character& character) {
    if (character.place * byte_dots + character.bytes() * byte_dots / 2 != dot) return;
    const int cursor = cursor_place_in(source);
    found = {unicode_of(character),
             cursor >= character.place && cursor < character.place + character.bytes(),
             source * text_map().length + std::max(character.place, 0), character.bytes()};
  });
  return found;
}

std::optional<char32_t> core::lone_character(int cell) const {
  const ram& text = rams_[ddram];
  const bool may_be_lower_byte = cell + 1 < text.size() && text[cell + 1] < 0x80;
  if (text[cell] < 0x80 || may_be_lower_byte) return std::nullopt;
  return half_size_character(text[cell] & 0x7F);
}

std::vector<std::uint16_t> core::words_for(char32_t wanted) const {
  if (wanted >= 0x20 && wanted < 0x7F) return {static_cast<std::uint16_t>(0x80 | wanted)};
  const char32_t user = wanted - first_user_character;
  const auto code =
      user < 8 ? std::optional<std::uint16_t>(user) : kanji::code_from_unicode(wanted, rom_);
  if (!code) return {};
  return {static_cast<std::uint16_t>(*code & 0xFF), static_cast<std::uint16_t>(*code >> 8)};
}

extension_state core::extension_signals() const {
  if (!type().takes_segment_drivers) return {};
  const bool pulses = r_.ext2 && !power().held_in_reset();  // Initial Setting of Pin Functions
  return {r_.ext1 || r_.ext2, r_.ext1, pulses ? first_extended_com - 2 : no_pin, clock_divider_};
}

}  // namespace lcdvp::detail
