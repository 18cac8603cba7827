#include "platform/session/history_recorder.hpp"

#include <algorithm>
#include <cmath>

#include "models/panel/geometry.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/reporter.hpp"

namespace lcdvp::platform {
namespace {

// Bounds that keep a page under 10 MB.
constexpr std::size_t words_at_each_end = 18'000, words_round_a_finding = 20;
constexpr std::size_t findings_with_detail = 180;
constexpr std::size_t bytes_of_screens = 2'400'000, screens_in_all = 6000;
constexpr std::size_t edges_before = 200;
constexpr int edges_after = 24;

// A screen is taken once the bus has paused, or else this often.
constexpr picoseconds quiet_time = 2ms, busy_interval = 20ms;

std::vector<std::uint8_t> darkness_of(const glass& sheet, const exposure& seen) {
  std::vector<std::uint8_t> packed;
  std::map<double, int> levels;
  bool is_second = false;
  detail::for_each_crossing(sheet, [&](int com, int seg) {
    const volts rms = seen.rms(com, seg);
    const auto [level, added] = levels.try_emplace(rms.value);
    if (added) level->second = static_cast<int>(std::lround(15 * darkness(sheet, rms)));
    if (!is_second) packed.push_back(0);
    packed.back() |= level->second << (is_second ? 0 : 4);
    is_second = !is_second;
  });
  return packed;
}

}  // namespace

history_recorder::history_recorder(std::size_t shares)
    : shares_{shares},
      last_words_{words_at_each_end / shares},
      keep_until_word_{words_at_each_end / shares},
      last_edges_{4096} {}

void history_recorder::attach(any_display& lcd, time_keeper& time) {
  lcd_ = &lcd;
  time_ = &time;
  lcd.trace_accesses([this](const access& word) { hear(word); });
  lcd.log().add_listener([this](const violation& broken) { hear(broken); });
  time.schedule({}, [this] { look({}); });
  for (const detail::named_pin& each : detail::pins_of(lcd.bus()))
    history_.pins.emplace_back(each.bit, each.name);
}

void history_recorder::hear(const access& word) {
  run_history::word kept{
      history_.all_words++, word.time, word.write, word.rs, word.lost, word.chip, word.word,
      word.meaning};
  kept.number < keep_until_word_ ? history_.words.push_back(std::move(kept))
                                 : last_words_.push_back(std::move(kept));
  plan_look(word.time);
}

void history_recorder::hear(const violation& broken) {
  const std::size_t place = lcd_->log().entries().size() - 1;
  if (place >= findings_with_detail / shares_) return;
  time_->schedule(broken.time, [this, now = broken.time] {
    if (!history_.screens.empty() && now >= history_.screens.back().time) look(now);
  });
  // A rule may fire long after its cause, so the words are found by their time.
  const auto is_earlier = [&](const auto& each) { return each.time < broken.time; };
  const auto word = std::partition_point(last_words_.begin(), last_words_.end(), is_earlier);
  history_.words.insert(
      history_.words.end(),
      word - std::min<std::size_t>(word - last_words_.begin(), words_round_a_finding),
      word + std::min<std::size_t>(last_words_.end() - word, words_round_a_finding));
  keep_until_word_ = std::max(keep_until_word_, history_.all_words + words_round_a_finding);

  const auto edge = std::partition_point(last_edges_.begin(), last_edges_.end(), is_earlier);
  if (edge == last_edges_.begin() && last_edges_.full()) return;
  const auto later = std::min<std::ptrdiff_t>(last_edges_.end() - edge, edges_after);
  history_.waveforms[place] = {
      {edge - std::min<std::size_t>(edge - last_edges_.begin(), edges_before), edge + later},
      detail::reporter{lcd_->log()}.newest_limit()};
  if (later < edges_after) edges_to_come_[place] = edges_after - static_cast<int>(later);
}

void history_recorder::pins_changed(picoseconds time, bus_side side, pin_levels levels) {
  run_history::edge next = last_edges_.empty() ? run_history::edge{} : last_edges_.back();
  if (std::exchange(side == bus_side::master ? next.master : next.chip, levels) == levels) return;
  next.time = std::max(next.time, time);
  last_edges_.push_back(next);
  for (auto each = edges_to_come_.begin(); each != edges_to_come_.end();) {
    history_.waveforms[each->first].edges.push_back(next);
    each = --each->second == 0 ? edges_to_come_.erase(each) : std::next(each);
  }
}

void history_recorder::plan_look(picoseconds now) {
  last_activity_ = now;
  if (!std::exchange(look_is_planned_, true)) look_when_quiet(now + quiet_time, now);
}

void history_recorder::look_when_quiet(picoseconds now, picoseconds since) {
  time_->schedule(now, [this, now, since] {
    const picoseconds quiet = std::min(last_activity_ + quiet_time, since + busy_interval);
    const picoseconds due = std::max(quiet, history_.screens.back().time + history_.screen_spacing);
    if (due > now) return look_when_quiet(due, since);
    // A supply that is still rising changes the screen again with no word.
    look_is_planned_ = look(now) || last_activity_ + quiet_time > now;
    if (look_is_planned_) look_when_quiet(now + quiet_time, now);
  });
}

bool history_recorder::look(picoseconds now) {
  const exposure seen = lcd_->exposure();
  run_history::screen next{now, darkness_of(lcd_->board().glass, seen), lcd_->text(),
                           seen.backlight};
  std::vector<run_history::screen>& screens = history_.screens;
  if (screens.empty()) {
    std::size_t bytes = next.darkness.size();
    for (const std::string& row : next.text) bytes += 3 * row.size();
    most_screens_ =
        std::clamp<std::size_t>(bytes_of_screens / (bytes + 1), 4 * shares_, screens_in_all) /
        shares_;
  } else if (const auto& last = screens.back(); last.darkness == next.darkness &&
                                                last.text == next.text &&
                                                last.backlight == next.backlight) {
    return false;
  }
  if (screens.size() == most_screens_) thin_screens();
  screens.push_back(std::move(next));
  return true;
}

// Of screens that come too close together, the last stays, since it stayed longest.
void history_recorder::thin_screens() {
  std::vector<run_history::screen>& screens = history_.screens;
  while (screens.size() > most_screens_ * 3 / 4) {
    const picoseconds spacing = history_.screen_spacing =
        std::max(2 * history_.screen_spacing, busy_interval);
    const auto is_near = [&](const auto& a, const auto& b) {
      return a.time / spacing == b.time / spacing;
    };
    screens.erase(screens.begin() + 1,
                  std::unique(screens.rbegin(), screens.rend() - 1, is_near).base());
  }
}

void history_recorder::finish(picoseconds end) {
  look(end);
  std::vector<run_history::word>& words = history_.words;
  words.insert(words.end(), last_words_.begin(), last_words_.end());
  std::sort(words.begin(), words.end(),
            [](const auto& a, const auto& b) { return a.number < b.number; });
  words.erase(std::unique(words.begin(), words.end(),
                          [](const auto& a, const auto& b) { return a.number == b.number; }),
              words.end());
}

}  // namespace lcdvp::platform
