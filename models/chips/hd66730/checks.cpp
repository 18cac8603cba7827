#include <utility>

#include "models/chips/hd66730/core.hpp"
#include "models/chips/hd66730/glyphs.hpp"
#include "models/chips/hd66730/type.hpp"
#include "models/core/text/unicode.hpp"

namespace lcdvp::detail {
namespace {

using core = hd66730_core;

constexpr int scroll_margin = 4;  // In characters.
constexpr amperes heaviest_load = 700_uA;

bool has_glyph(kanji::rom mask, const parsed_character& character) {
  if (!character.full) return half_size_character(character.code) != placeholder;
  return character.user_defined() || full_size_glyph(mask, character.code) != nullptr;
}

}  // namespace

void core::check_index() const {
  if (instructions.find(true, index_) != nullptr) return;
  report(rules::no_such_register, "", [&] {
    return finding{
        concat("the index was set to ", hex(index_, 1), ", so data written now are lost"),
        "the index must be 0 to 9, or F", "Index Register"};
  });
}

void core::report_not_set(std::string_view what) const {
  report(rules::not_set_after_reset, what, [&] {
    return finding{concat(what, " was used, but has not been set since the reset"),
                   concat("a reset leaves ", what, " with no defined value"), "Reset Function"};
  });
}

void core::check_reserved(operands given) const {
  if (given.keeps_fixed_bits()) return;
  report(rules::reserved_bit, instructions.find(true, index_)->name, [&] {
    const unsigned used = ~given.layout().fixed_mask() & 0xFF;
    return finding{concat(hex(given.word()), " was written to R", index_),
                   concat("only the bits ", hex(used), " of R", index_, " have a meaning"),
                   "Table 18"};
  });
}

void core::check_serial_read(bool rs) const {
  if (!rs || now() >= timer().settled_at() || late()) return;
  report(rules::early_serial_read, "", [&] {
    const picoseconds fetch_time = execution_time(short_clocks);
    return finding{concat("RAM data were clocked out ", fetch_time - (timer().settled_at() - now()),
                          " after the start byte"),
                   concat("the chip needs ", fetch_time, " to fetch them"),
                   "Transferring Serial Data"};
  });
}

void core::note_user_character(int low) {
  const ram& text = rams_[ddram];
  if (text[low] < 8 && (text[low + 1] & 0x8F) == 0 &&
      !rams_[cgram].written(text[low] * user_character_bytes, user_character_bytes)) {
    changed();
  }
}

void core::conclude() {
  dr_.judge_stale_read(log());
  if (text_is_left_alone() || (text_changed_ && !in_mid_character())) judge_text();
}

// The next write is due to complete a new character, or to replace the rest of an old one.
bool core::in_mid_character() const {
  if (!last_text_write_) return false;
  const int length = text_map().length;
  const int place = last_text_write_->index % length;
  bool unfinished = !r_.increment || last_text_write_->plays == text_write::role::lower;
  parse_line(line_data(last_text_write_->index / length), length,
             [&](const parsed_character& character) {
               unfinished = unfinished || (character.full && character.place == place);
             });
  return unfinished;
}

// Turning the characters on counts as a change, so hidden text need not stay pending.
void core::judge_text() {
  text_changed_.reset();
  if (!log() || !showing() || !r_.dc) return;
  for (int line = 0; line < lines(); ++line) judge_line(line);
}

void core::judge_line(int line) {
  const address_map& map = text_map();
  const auto blame = [&](const parsed_character& character) {
    return text_writes_[line * map.length + character.place + character.bytes() - 1];
  };
  bool split = false;
  const auto check_edge = [&](const parsed_character& character, int edge, std::string_view what) {
    if (!character.full || character.place != edge - 1 || std::exchange(split, true)) return;
    log()->report(rules::split_character, what, blame(character), [&] {
      return finding{concat("the full-size code that ends at DDRAM address ",
                            hex(map.address(line, edge)), " lies across ", what),
                     "a full-size character's two bytes must be on the same side of it",
                     "Display Data RAM"};
    });
  };
  parse_line(line_data(line), map.length, [&](const parsed_character& character) {
    check_edge(character, shown_bytes(), "the last column");
  });
  parse_line(line_data(line), shown_bytes(), [&](const parsed_character& character) {
    check_edge(character, 0, "the start of the line");
    if (bit(r_.se, line)) check_edge(character, 2 * r_.ps, "the edge of the fixed columns");
  });
  if (split) return;  // The codes that a split garbles are not the firmware's.
  parse_line(line_data(line), shown_bytes(), [&](const parsed_character& character) {
    if (has_glyph(rom_, character)) return;
    log()->report(rules::placeholder_glyph, "", blame(character), [&] {
      return finding{
          concat("the ", character.full ? "full" : "half", "-size code ",
                 hex(character.code, character.full ? 3 : 2), " is drawn as a placeholder"),
          ""};
    });
  });
}

void core::find_own_conditions(conditions& found) const {
  const supply_outputs out = supply(never);
  supply_.find_conditions(*this, found);
  if (inputs().vcc < 2.7_V && !power().held_in_reset() &&
      !require_within(found, "fosc below 2.7 V", nominal_clock(), {0_kHz, 350_kHz},
                      "Clock Characteristics")) {
    found.list.back().follows_vcc = true;
  }
  const amperes load = supply_.load(inputs());
  if (r_.bst && !inputs().vlcd && load > heaviest_load) {
    found.add(rules::booster_overload, "", a_sequence, [&] {
      return finding{concat("the ladder draws ", load, " from the booster"),
                     concat("above ", heaviest_load, " it needs an external supply"), "Table 28"};
    });
  }
  if (!display_on()) return;

  if (has_common_driver() && r_.ext2 && out.rails.back() > 0_V) {
    found.add(rules::supply_range, "V5", a_sequence, [&] {
      return finding{concat("V5 is ", out.rails.back()),
                     "with COMD in use, V5 must not be above GND", "Table 1"};
    });
  }
  if (duty_lines() > lines()) {
    found.add(rules::prohibited_value, "DT", a_sequence, [&] {
      return finding{concat("the duty drives ", duty_lines(), " lines, but NL sets ", lines()),
                     "the duty must not have more lines than NL", "Function Set Register"};
    });
  }
  if (r_.sn >= lines()) {
    found.add(rules::prohibited_value, "SN", a_sequence, [&] {
      return finding{concat("the display starts at line ", r_.sn + 1, ", but NL sets ", lines()),
                     "SN must be one of the lines that NL sets", "Scroll Control Register 1"};
    });
  }
  const int displayed_segs = found.glass ? found.glass->dot_segs : seg_pins();
  const int displayed = (displayed_segs + 1) / (2 * byte_dots);
  if (r_.dc && r_.sq != 0 && bits(r_.se, lines() - 1, 0) != 0 &&
      shown_bytes() / 2 < displayed + scroll_margin) {
    found.add(rules::scroll_without_margin, "", a_sequence, [&] {
      return finding{
          concat("a line is scrolled, with NC set for ", shown_bytes() / 2, " characters"),
          concat("NC must be at least ", scroll_margin, " characters more than are displayed"),
          "Horizontal Smooth Scroll"};
    });
  }
  if (!type().takes_common_driver) return;
  if (!r_.ext1 && seg_pins() > type().seg_pins) {
    found.add(rules::extension_mismatch, "EXT1", a_sequence, [&] {
      return finding{"EXT1 is 0, and the board has segment drivers",
                     "SEGD carries no data unless EXT1 is 1", "Table 1"};
    });
  }
  if (r_.ext2 != has_common_driver() && duty_lines() > 1) {
    found.add(rules::extension_mismatch, "EXT2", a_sequence, [&] {
      return finding{
          concat("EXT2 is ", r_.ext2 ? "1, and the board has no" : "0, and the board has a",
                 " common driver"),
          "EXT2 makes one pin either COM25 or the common driver's COMD", "Table 1"};
    });
  }
}

}  // namespace lcdvp::detail
