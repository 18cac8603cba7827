#include "models/device/hints/pattern_history.hpp"

namespace lcdvp::detail {
namespace {

constexpr int user_codes = 0x10;
constexpr int longest_stride = 16;
// Many drivers leave out a pattern's eighth row, which is the cursor's.
constexpr int shortest_pattern = 7;

int first_row_of(const chip_core& core, std::uint8_t code) {
  return code * 8 % core.rams()[1].size() & -core.text()->pattern_stride();
}

bool is_defined_character(const chip_core& core, std::uint8_t code) {
  return code < user_codes && core.text()->pattern_stride() != 0 &&
         core.rams()[1].written(first_row_of(core, code), shortest_pattern);
}

}  // namespace

void pattern_history::note_pattern(const chip_core& core, int index, std::uint8_t dots) {
  const int stride = core.text()->pattern_stride();
  if (stride == 0 || used_) return;
  if (index != next_) {
    run_ = 0;
    if (!earlier_) earlier_ = last_;
    last_.reset();
  }
  next_ = (index + 1) % core.rams()[1].size();
  const int row = index % stride;
  run_ = row == 0    ? (run_ >= stride ? stride + 1 : 1)
         : run_ == 0 ? 0
                     : std::min(run_ + 1, 2 * stride);
  const bool is_code = is_defined_character(core, dots);
  if (row == 0 && run_ > stride && is_code) last_ = {site_of(core), dots};
  if (row + 1 >= shortest_pattern || (!is_code && dots < ' ')) last_.reset();
}

void pattern_history::note_code(const chip_core& core, std::uint8_t code) {
  if (!is_defined_character(core, code)) return;
  used_ = true;
  const ram& patterns = core.rams()[1];
  const int first = first_row_of(core, code);
  const std::uint8_t unused = core.text()->unused_pattern_bits();
  const std::uint8_t filler = patterns[first] & unused;
  for (int row = 1; row < shortest_pattern; ++row) {
    if ((patterns[first + row] & unused) != filler) return;
  }
  if (filler != 0) filler_ = filler;
}

bool pattern_history::is_like_a_row(const chip_core& core, unsigned byte) const {
  return filler_ != 0 && (byte & core.text()->unused_pattern_bits()) == filler_;
}

void pattern_history::add_hint(const chip_core& core, hint_list& found) const {
  const std::optional<stray_code>& stray = earlier_ ? earlier_ : last_;
  const ram& text = core.rams().front();
  if (!stray || used_) return;
  for (int cell = 0; cell < text.size(); ++cell) {
    if (text.written(cell) && is_defined_character(core, text[cell])) return;
  }
  found.add(
      hint_types::text_in_patterns, stray->site,
      concat("the code ", hex(stray->code), " followed a user character's dots into ",
             core.rams()[1].name(), ", so that character was never shown"),
      concat("Set a ", text.name(), " address after defining a character, as setCursor does."));
}

void pattern_history::list_state(state_list& list) {
  const auto list_stray = [&](stray_code& stray) {
    list.add("at", stray.site);
    list.add_bits("code", stray.code);
  };
  list.add("next", next_, 0, 0xFF);
  list.add("run", run_, 0, 2 * longest_stride);
  list.add_optional("last", last_, list_stray);
  list.add_optional("earlier", earlier_, list_stray);
  list.add("used", used_);
  list.add_bits("filler", filler_);
}

}  // namespace lcdvp::detail
