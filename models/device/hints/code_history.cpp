#include "models/device/hints/code_history.hpp"

#include "models/core/text/unicode.hpp"
#include "models/device/hints/text_reading.hpp"

namespace lcdvp::detail {
namespace {

constexpr int byte_codes = 256;
constexpr int most_of_a_kind = 6;
constexpr int most_mistakes = 3 * most_of_a_kind;

bool is_beyond_ascii(const chip_core& core, std::uint8_t code) {
  const std::uint8_t blank = core.blank_of(core.rams().front());
  return code < blank || code >= blank + ('~' + 1 - ' ') || code >= 0xE0;
}

std::string in_quotes(char32_t character) {
  return is_control(character) ? quoted(character) : concat('\'', to_utf8({&character, 1}), '\'');
}

template <class Codes>
std::string in_hex(const Codes& codes) {
  std::string text;
  for (const auto code : codes) text += concat(text.empty() ? "" : " ", hex(code & 0xFF));
  return text;
}

std::string codes_to_send(const chip_core& core, const std::u32string& meant) {
  std::vector<std::string> present, missing;
  for (const char32_t character : meant) {
    const std::vector<std::uint16_t> words = core.text()->words_for(character);
    words.empty() ? missing.push_back(in_quotes(character))
                  : present.push_back(concat(in_hex(words), " for ", in_quotes(character)));
  }
  std::string advice = present.empty() ? "" : concat("Send ", listed(present), '.');
  if (missing.empty()) return advice;
  return concat(advice, advice.empty() ? "" : " ", "ROM ", core.settings().rom, " has no ",
                listed(missing), ", so define user characters, or choose another ROM.");
}

}  // namespace

code_history::code_history(const chip_core& core)
    : cells_{core.rams().front().size()}, seen_(byte_codes) {
  writes_.reserve(cells_);
  mistakes_.reserve(most_mistakes);
}

void code_history::note_code(const chip_core& core, int cell) {
  const std::uint8_t code = core.rams().front()[cell];
  seen_[code] = 1;
  if (!is_beyond_ascii(core, code)) return;
  const auto earlier = std::find_if(writes_.begin(), writes_.end(),
                                    [&](const code_write& each) { return each.cell == cell; });
  if (earlier == writes_.end()) {
    writes_.push_back({cell, code, site_of(core)});
  } else if (earlier->code != code) {
    *earlier = {cell, code, site_of(core)};
  }
}

void code_history::note_clearing(const chip_core& core, cells_in_view view) {
  find_mistakes(core, view, mistakes_);
  writes_.clear();
}

// Firmware that shows the whole ROM means nothing by any one code.
bool code_history::is_part_of_a_tour(std::uint8_t code) const {
  constexpr int shortest_tour = 8;
  const auto after = std::find(seen_.begin() + code, seen_.end(), 0);
  return std::find(std::make_reverse_iterator(after), seen_.rend(), 0) -
             std::make_reverse_iterator(after) >=
         shortest_tour;
}

void code_history::keep(const chip_core& core, int cell, mistake_kind kind, char32_t meant,
                        std::vector<mistake>& all) const {
  int others = 0;
  for (const mistake& each : all) {
    if (each.kind == kind && (each.meant == meant || ++others == most_of_a_kind)) return;
  }
  mistake& added = all.emplace_back(mistake{kind, meant, core.rams().front()[cell], {}});
  for (const code_write& each : writes_) {
    if (each.cell == cell && each.code == added.code) added.site = each.site;
  }
}

void code_history::find_mistakes(const chip_core& core, cells_in_view view,
                                 std::vector<mistake>& all) const {
  const ram& text = core.rams().front();
  const text_reading reading{core};
  bool has_utf8 = false;
  bool is_for_other_rom = false;
  for (int cell = 0; cell < cells_; ++cell) {
    if (!is_beyond_ascii(core, text[cell])) continue;
    const bool matters = view == nullptr || (*view)[cell] != 0 || reading.has_letter_at(cell + 1);
    if (const char32_t ending = reading.line_ending_at(cell);
        ending != 0 && matters && !is_part_of_a_tour(text[cell])) {
      keep(core, cell, mistake_kind::line_ending, ending, all);
    }
    for (std::string_view left = reading.utf8_from(cell); !left.empty(); has_utf8 = true) {
      keep(core, cell, mistake_kind::utf8, take_character(left).value_or(placeholder), all);
    }
    is_for_other_rom = is_for_other_rom ||
                       (reading.other_character_at(cell).certain && !is_part_of_a_tour(text[cell]));
  }
  for (int cell = 0; cell < cells_ && is_for_other_rom && !has_utf8; ++cell) {
    const char32_t meant = reading.other_character_at(cell).character;
    if (meant != 0) keep(core, cell, mistake_kind::other_rom, meant, all);
  }
}

void code_history::add_hints(const chip_core& core, cells_in_view view, hint_list& found) const {
  std::vector<mistake> all = mistakes_;
  find_mistakes(core, view, all);
  for (const mistake_kind kind :
       {mistake_kind::line_ending, mistake_kind::utf8, mistake_kind::other_rom}) {
    std::optional<access_site> site;
    std::u32string meant;
    std::vector<std::string> sent;
    for (const mistake& each : all) {
      if (each.kind != kind || (kind != mistake_kind::utf8 && is_part_of_a_tour(each.code)))
        continue;
      if (!site) site = each.site;
      meant += each.meant;
      const std::string codes =
          kind == mistake_kind::utf8 ? in_hex(to_utf8({&each.meant, 1})) : hex(each.code);
      sent.push_back(concat(codes, " for ",
                            each.meant == '\r'   ? "CR"
                            : each.meant == '\n' ? "LF"
                                                 : in_quotes(each.meant)));
    }
    const auto add = [&](const hint_type& type, const std::string& message,
                         const std::string& advice) {
      site ? found.add(type, *site, message, advice) : found.add_unplaced(type, message, advice);
    };
    if (sent.empty()) continue;
    if (kind == mistake_kind::line_ending) {
      add(hint_types::line_ending,
          concat("a line ending was sent as text (", listed(sent),
                 "), and the chip shows each code as a stray character"),
          "Leave it out, as print does where println does not, and set the next row's address.");
    } else if (kind == mistake_kind::utf8) {
      add(hint_types::utf8_text,
          concat("text was sent as UTF-8 (", listed(sent), "), which the chip does not decode"),
          codes_to_send(core, meant));
    } else {
      add(hint_types::wrong_rom,
          concat("text was sent in Latin-1 or for another ROM (", listed(sent), "), but ROM ",
                 core.settings().rom, " has other characters there"),
          codes_to_send(core, meant));
    }
  }
}

void code_history::list_state(state_list& list) {
  list.add("seen", seen_);
  list.add_vector("writes", writes_, cells_, [&](code_write& write) {
    list.add("cell", write.cell, 0, cells_ - 1);
    list.add_bits("code", write.code);
    list.add("at", write.site);
  });
  list.add_vector("mistakes", mistakes_, most_mistakes, [&](mistake& each) {
    list.add("kind", each.kind, 0, static_cast<int>(mistake_kind::other_rom));
    list.add("meant", each.meant, 0, 0x10FFFF);
    list.add_bits("code", each.code);
    list_site(list, "site", each.site);
  });
}

}  // namespace lcdvp::detail
