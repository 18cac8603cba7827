#include "models/device/hints/usage_watch.hpp"

#include "models/core/rules/checks.hpp"
#include "models/device/dot_shades.hpp"
#include "models/device/frame.hpp"
#include "models/device/hints/contrast_hint.hpp"

namespace lcdvp::detail {
namespace {

// What is on the glass for less than this may go unnoticed.
constexpr picoseconds glancing_interval = 5ms;
constexpr double faintest_dot = 0.02;  // A darkness, from 0 to 1.

}  // namespace

usage_watch::usage_watch(chip_core& core, condition_watch& clock, const parallel_framing& framing)
    : core_{core}, clock_{clock}, framing_{framing} {
  if (core.text() != nullptr) text_.emplace(core);
  for (const ram& memory : core.rams()) kept_bytes_.emplace_back(memory.size());
  for (dot_matrix* each : {&shown_, &blanked_}) each->resize(core.wiring().com_pins.size());
  core.set_observer(this);
}

void usage_watch::set_glass(const glass& sheet) {
  material_ = sheet;
  crossings_ = crossings_of(sheet, static_cast<int>(core_.wiring().com_pins.size()));
  if (text_) text_->set_glass(core_, sheet);
}

void usage_watch::note(usage_event event) {
  if (event == usage_event::alarm) return glance();
  if (event == usage_event::revised) {
    if (text_) text_->follow_mode(core_);
    return plan_glance();
  }
  if (text_) text_->note(core_, event);
  bus_.note(core_, event);
  if (event != usage_event::clearing) return;
  glance();
  if (text_) text_->note_clearing(core_);
}

bool usage_watch::byte_written(const ram& memory, int index, std::uint8_t value) {
  const bool is_text = text_ && &memory == &core_.rams().front();
  const bool is_pattern =
      text_ && !is_text && !memory.holds_icons() && core_.text()->draws_characters();
  const bool follows_cell = is_text && text_->follow_cell(core_, index);
  if (is_pattern) {
    text_->note_pattern(core_, index, value);
  } else if (value == core_.blank_of(memory)) {
    return is_text || !has_shown_;
  }
  if (is_text) {
    text_->note_text(core_, index, value);
    bus_.note_content(core_, framing_.spare_lines_moved());
  }
  if (!first_content_ && (!is_pattern || text_->has_text_in_patterns()))
    first_content_ = site_of(core_);
  plan_glance();
  return is_pattern || follows_cell;
}

void usage_watch::needless_write_sampled(const ram& memory) {
  if (&memory == &core_.rams().front()) needless_write_ = site_of(core_);
}

void usage_watch::plan_glance() {
  if (first_content_ && !has_shown_) clock_.set_alarm(core_.now() + glancing_interval);
}

std::string_view usage_watch::why_dark() const {
  if (!core_.power().powered()) return "has no power";
  if (!core_.scanning()) return "is asleep, or its drive is stopped";
  if (!core_.showing()) return "is off";
  const volts lit = dot_rms(core_.supply(never).rails, core_.shape().lines).max;
  const bool too_low = material_ ? darkness(*material_, lit) < faintest_dot : lit < 0.3_V;
  return too_low ? "has too little LCD supply to darken a dot" : "";
}

// A wrong number of lines changes the duty, and with it the contrast.
bool usage_watch::lacks_contrast() const {
  return first_content_ && material_ && core_.showing() && core_.has_lcd_supply() &&
         !(has_shown_ && was_legible_) && !shades_of(core_, *material_).legible() &&
         !(text_ && text_->has_wrong_lines(core_));
}

// A dot comes from what was written if it changes when that is taken away.
void usage_watch::glance() {
  if (has_shown_ || !first_content_ || !why_dark().empty()) return;
  std::vector<ram>& rams = core_.rams();
  draw_frame(core_, 0, shown_);
  for (std::size_t place = 0; place < rams.size(); ++place) {
    rams[place].hide_written(core_.blank_of(rams[place]), kept_bytes_[place]);
  }
  draw_frame(core_, 0, blanked_);
  for (std::size_t place = 0; place < rams.size(); ++place) rams[place].restore(kept_bytes_[place]);
  has_shown_ = crossings_.empty() ? shown_ != blanked_
                                  : first_difference(shown_, blanked_, crossings_).has_value();
  was_legible_ = has_shown_ && material_ && shades_of(core_, *material_).legible();
  if (has_shown_ && text_) text_->note_shown(core_);
}

std::vector<hint> usage_watch::hints() {
  glance();
  hint_list found{core_};
  bus_.add_mode_hint(core_, found);
  // A chip that has misunderstood its master gives the other hints no meaning.
  if (!found.hints.empty()) return found.hints;
  if (lacks_contrast()) {
    add_contrast_hint(core_, *material_, *first_content_, found);
  } else if (const std::string_view cause = why_dark();
             first_content_ && !has_shown_ && !cause.empty()) {
    found.add(hint_types::display_off, *first_content_,
              concat("what was written has stayed behind a display that ", cause),
              core_.scanning() && !core_.showing()
                  ? "Turn the display on with its display control instruction."
              : !core_.showing() ? "Give the chip power, wake it, and turn the display on."
              : core_.has_lcd_supply()
                  ? "Set the contrast to suit the glass."
                  : "Turn the LCD supply on, and set the contrast to suit the glass.");
  }
  if (text_) {
    text_->add_placing_hints(core_, found);
    text_->add_flicker_hint(found);
  }
  add_needless_writes_hint(found);
  return found.hints;
}

// Rewriting a screen a few times a second is a fair way to work, and costs little.
void usage_watch::add_needless_writes_hint(hint_list& found) const {
  constexpr std::uint64_t fewest_writes = 500;
  constexpr double fewest_screens_a_second = 10;
  const ram& memory = core_.rams().front();
  const auto [writes, needless] = memory.tally();
  if (!first_content_ || needless < writes / 100 * 95) return;
  const double seconds = in_seconds(core_.now() - first_content_->time);
  if (needless < std::max<std::uint64_t>(fewest_writes, 5 * memory.size()) ||
      static_cast<double>(needless) < seconds * fewest_screens_a_second * memory.size()) {
    return;
  }
  found.add(
      hint_types::needless_writes, needless_write_.value_or(*first_content_),
      concat(needless, " of ", writes, " bytes written to ", memory.name(), " changed nothing"),
      "Write only when a value has changed, and only the cells that differ.");
}

void usage_watch::list_state(state_list& list) {
  list_site(list, "first content", first_content_);
  list.add("has shown", has_shown_);
  list.add("was legible", was_legible_);
  list.add_part("bus", [&] { bus_.list_state(list); });
  if (text_) list.add_part("text", [&] { text_->list_state(list); });
  core_.rams().front().list_tally(list);
  list_site(list, "needless write", needless_write_);
  if (list.loading()) plan_glance();
}

}  // namespace lcdvp::detail
