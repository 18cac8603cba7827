#include "models/device/hints/text_history.hpp"

#include <cctype>
#include <set>
#include <utility>

#include "models/core/chip_type.hpp"

namespace lcdvp::detail {
namespace {

constexpr std::size_t longest_quotation = 40;
// The eye sees a flicker from about six redraws a second. A hand on a menu's keys is slower.
constexpr picoseconds slowest_flicker = 170ms;
constexpr int redraws_for_flicker = 4;
constexpr std::uint8_t hearings_of_a_cell = 32;

/// The bits in which the chip's code for a letter differs from ASCII.
unsigned bits_unlike_ascii(const chip_core& core) {
  return core.blank_of(core.rams().front()) - ' ';
}

std::optional<char> ascii_of(const chip_core& core, unsigned code) {
  const auto letter = static_cast<char>(code ^ bits_unlike_ascii(core));
  return letter >= ' ' && letter <= '~' ? std::optional{letter} : std::nullopt;
}

bool has_letter(const std::string& text) {
  return std::any_of(text.begin(), text.end(),
                     [](unsigned char each) { return std::isalnum(each); });
}

template <class Area, class Visit>
void for_each_character(const chip_core& core, const Area& area, Visit visit) {
  for (int column = 0; column < area.columns; ++column) {
    const auto found =
        core.text()->character_centred_at(area.com, area.first_seg + column * area.seg_step);
    if (found && found->cells != 0) visit(*found);
  }
}

}  // namespace

text_history::text_history(const chip_core& core)
    : in_view_(core.rams().front().size()),
      next_view_{in_view_},
      hidden_codes_{in_view_},
      last_cleared_{in_view_},
      hearings_left_(in_view_.size(), hearings_of_a_cell),
      codes_{core} {
  pattern_text_.reserve(longest_quotation);
}

void text_history::set_glass(const chip_core& core, const glass& sheet) {
  areas_.clear();
  std::set<int> rows;
  std::set<int> coms;
  for (const dot_area& area : sheet.areas) {
    if (!area.text_row) continue;
    areas_.push_back({area.com + (area.rows - 1) / 2 * area.com_step, area.seg, area.seg_step,
                      area.columns, *area.text_row});
    rows.insert(*area.text_row);
    coms.insert(areas_.back().com);
  }
  rows_ = static_cast<int>(rows.size());
  glass_lines_ = static_cast<int>(coms.size());
  follow_mode(core);
}

void text_history::follow_mode(const chip_core& core) {
  if (const int lines = core.text()->text_lines(); std::exchange(lines_, lines) != lines) {
    lines_chosen_ = site_of(core);
  }
  if (has_moved_) return;
  std::fill(next_view_.begin(), next_view_.end(), 0);
  bool shows_any = false;
  for (const text_area& area : areas_) {
    for_each_character(core, area, [&](const shown_character& shown) {
      std::fill_n(next_view_.begin() + shown.first_cell, shown.cells, 1);
      shows_any = true;
    });
  }
  if (!shows_any || next_view_ == in_view_) return;
  has_moved_ = has_text_ && std::count(in_view_.begin(), in_view_.end(), 1) != 0;
  in_view_.swap(next_view_);
}

bool text_history::follow_cell(const chip_core& core, int cell) {
  if (hearings_left_[cell] == 0) return false;
  const ram& text = core.rams().front();
  const bool is_blank = text[cell] == core.blank_of(text);
  codes_.note_code(core, cell);
  rows_used_.note_cell(core, cell, is_blank);
  patterns_.note_code(core, text[cell]);
  if (lost_text_) forget_text_that_was_dots(core);
  return is_blank || --hearings_left_[cell] != 0;
}

void text_history::forget_text_that_was_dots(const chip_core& core) {
  for (const unsigned char letter : pattern_text_) {
    if (!patterns_.is_like_a_row(core, letter ^ bits_unlike_ascii(core))) return;
  }
  pattern_text_.clear();
  lost_text_.reset();
  lost_text_is_whole_ = false;
}

void text_history::note_text(const chip_core& core, int cell, std::uint8_t code) {
  has_text_ = true;
  lost_text_is_whole_ = lost_text_.has_value();
  if (has_moved_ || in_view_[cell] != 0 || hidden_codes_[cell] != 0) return;
  hidden_codes_[cell] = code;
  if (!hidden_) hidden_ = site_of(core);
}

// A pattern has no use for the upper bits, which every character's code has.
void text_history::note_pattern(const chip_core& core, int index, std::uint8_t dots) {
  patterns_.note_pattern(core, index, dots);
  if (lost_text_is_whole_) return;
  const bool goes_on = !pattern_text_.empty();
  const bool may_be_text = (dots & core.text()->unused_pattern_bits()) != 0 &&
                           (goes_on || !patterns_.is_like_a_row(core, dots));
  const auto letter = may_be_text ? ascii_of(core, dots) : std::nullopt;
  if (!letter || pattern_text_.size() == longest_quotation) {
    lost_text_is_whole_ = lost_text_.has_value();
    if (!lost_text_) pattern_text_.clear();
    return;
  }
  if (pattern_text_.empty()) pattern_text_began_ = site_of(core);
  pattern_text_ += *letter;
  const bool varies = pattern_text_.find_first_not_of(*letter) != std::string::npos;
  if (pattern_text_.size() >= 3 && varies && has_letter(pattern_text_))
    lost_text_ = pattern_text_began_;
}

void text_history::note_clearing(const chip_core& core) {
  const ram& text = core.rams().front();
  codes_.note_clearing(core, view());
  std::replace(hearings_left_.begin(), hearings_left_.end(), 0, 1);
  if (redraws_ == redraws_for_flicker) return;
  const std::uint8_t blank = core.blank_of(text);
  int characters = 0;
  int unchanged = 0;
  for (int cell = 0; cell < text.size(); ++cell) {
    characters += text[cell] != blank ? 1 : 0;
    unchanged += text[cell] != blank && text[cell] == last_cleared_[cell] ? 1 : 0;
  }
  if (characters == 0) return;
  std::copy_n(text.data(), text.size(), last_cleared_.begin());
  redraw_period_ = core.now() - std::exchange(last_clearing_, core.now());
  const bool is_redraw =
      core.showing() && 2 * unchanged > characters && redraw_period_ <= slowest_flicker;
  redraws_ = is_redraw ? redraws_ + 1 : 0;
  if (redraws_ == 1) redraws_began_ = site_of(core);
}

int text_history::wanted_lines(const chip_core& core) const {
  return core.type().folds_lines ? glass_lines_ : rows_;
}

bool text_history::has_wrong_lines(const chip_core& core) const {
  const int lines = core.text()->text_lines();
  return !areas_.empty() && lines != 0 && lines != wanted_lines(core);
}

const std::vector<std::uint8_t>* text_history::view() const {
  const bool has_view = std::count(in_view_.begin(), in_view_.end(), 1) != 0;
  return has_view && !has_moved_ ? &in_view_ : nullptr;
}

cells_of_rows text_history::shown_cells(const chip_core& core) const {
  cells_of_rows rows;
  for (const text_area& area : areas_) {
    for_each_character(core, area, [&](const shown_character& shown) {
      rows[area.row].push_back(shown.first_cell);
    });
  }
  return rows;
}

std::string text_history::hidden_text(const chip_core& core) const {
  std::string text;
  for (std::size_t cell = 0; cell < hidden_codes_.size() && text.size() < longest_quotation;
       ++cell) {
    const auto letter = in_view_[cell] == 0 ? ascii_of(core, hidden_codes_[cell]) : std::nullopt;
    if (letter || (!text.empty() && text.back() != ' ')) text += letter.value_or(' ');
  }
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

void text_history::add_placing_hints(const chip_core& core, hint_list& found) const {
  if (lost_text_) {
    const std::string_view memory = core.rams()[1].name();
    found.add(hint_types::text_in_patterns, *lost_text_,
              concat("the text \"", pattern_text_, "\" went into ", memory,
                     ", where it is taken for the dots of user characters"),
              concat("Set a ", core.rams().front().name(),
                     " address after defining a character, as setCursor does."));
  } else {
    patterns_.add_hint(core, found);
  }
  codes_.add_hints(core, view(), found);
  if (has_text_ && core.showing() && !lines_suited_ && has_wrong_lines(core)) {
    return line_fields_.add_hint(core, wanted_lines(core), lines_chosen_, found);
  }
  if (view() == nullptr || rows_used_.add_hint(core, shown_cells(core), found)) return;
  if (const std::string text = hidden_text(core); hidden_ && has_letter(text)) {
    found.add(hint_types::text_off_glass, *hidden_,
              concat("the text \"", text, "\" went where no row has shown it"),
              "Shorten the line, or set the next row's address, since text does not wrap at the "
              "glass's edge.");
  }
}

void text_history::add_flicker_hint(hint_list& found) const {
  if (redraws_ < redraws_for_flicker) return;
  found.add(hint_types::flicker, redraws_began_,
            concat("the display is cleared every ", redraw_period_,
                   " and gets much the same text again, which flickers"),
            "Clear once, and then overwrite only what changes, with blanks after a shorter text.");
}

void text_history::list_state(state_list& list) {
  list.add("lines suited", lines_suited_);
  list.add("lines chosen", lines_chosen_);
  list.add("lines", lines_, 0, pin_set::capacity);
  list.add("in view", in_view_);
  list.add("hidden codes", hidden_codes_);
  list.add("last cleared", last_cleared_);
  list.add("has text", has_text_);
  list.add("has moved", has_moved_);
  list_site(list, "hidden", hidden_);
  list.add("hearings left", hearings_left_);
  list.add_part("codes", [&] { codes_.list_state(list); });
  list.add_part("rows", [&] { rows_used_.list_state(list); });
  list.add_part("patterns", [&] { patterns_.list_state(list); });
  list.add_part("line fields", [&] { line_fields_.list_state(list); });
  list.add("pattern text", pattern_text_);
  list.require(pattern_text_.size() <= longest_quotation, "the text in patterns is short");
  list.add("pattern text began", pattern_text_began_);
  list_site(list, "lost text", lost_text_);
  list.add("lost text is whole", lost_text_is_whole_);
  list.add_time("last clearing", last_clearing_);
  list.add("redraws", redraws_, 0, redraws_for_flicker);
  list.add("redraws began", redraws_began_);
  list.add_duration("redraw period", redraw_period_, {picoseconds::min(), never});
}

}  // namespace lcdvp::detail
