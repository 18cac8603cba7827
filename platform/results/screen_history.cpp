#include "platform/results/screen_history.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/panel/geometry.hpp"

namespace lcdvp::platform {
namespace {

// Bounds that keep a page under 10 MB.
constexpr std::size_t bytes_of_screens = 2'400'000, screens_in_all = 6000;
// A glance after every word of a long run would take longer than the run.
constexpr std::size_t glances_at_start = 2000, glances_after_a_moment = 100;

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

screen_history::screen_history(run_history& history, history_view view, std::size_t shares)
    : history_{history}, view_{std::move(view)}, shares_{shares}, glances_left_{glances_at_start} {
  view_.schedule({}, [this] { look({}); });
}

void screen_history::hear(const access& word) {
  plan_look(word.time);
  if (!word.write) return;
  const bool goes_on = std::exchange(wrote_data_, word.rs) && word.rs;
  if (auto before = std::exchange(glance_, std::nullopt); before && !goes_on)
    add(*std::move(before));
  if (glances_left_ == 0) return;
  --glances_left_;
  view_.schedule(word.time, [this, now = word.time] { glance_ = see(now); });
}

void screen_history::attend_to(picoseconds moment) {
  if (moments_.size() >= most_screens_ / 5) return;
  moments_.insert(moment);
  glances_left_ = std::max(glances_left_, glances_after_a_moment);
}

void screen_history::keep(picoseconds now) {
  attend_to(now);
  look(now);
}

void screen_history::plan_look(picoseconds now) {
  last_activity_ = now;
  if (!std::exchange(look_is_planned_, true)) look_when_quiet(now + quiet_time, now);
}

void screen_history::look_when_quiet(picoseconds now, picoseconds since) {
  view_.schedule(now, [this, now, since] {
    const picoseconds quiet = std::min(last_activity_ + quiet_time, since + busy_interval);
    const picoseconds due = std::max(quiet, history_.screens.back().time + history_.screen_spacing);
    if (due > now) return look_when_quiet(due, since);
    // A supply that is still rising changes the screen again with no word.
    look_is_planned_ = look(now) || last_activity_ + quiet_time > now;
    if (look_is_planned_) look_when_quiet(now + quiet_time, now);
  });
}

screen_history::sight screen_history::see(picoseconds now) const {
  return {now, history_.all_words, view_.exposure_at(now), view_.text_at(now)};
}

bool screen_history::add(sight seen) {
  glance_.reset();
  run_history::screen next{seen.time, darkness_of(view_.sheet, seen.exposure), std::move(seen.text),
                           seen.exposure.backlight, std::exchange(words_seen_, seen.words)};
  std::vector<run_history::screen>& screens = history_.screens;
  if (screens.empty()) {
    std::size_t bytes = next.darkness.size();
    for (const std::string& row : next.text) bytes += 5 * row.size();
    most_screens_ =
        std::clamp<std::size_t>(bytes_of_screens / (bytes + 1), 8 * shares_, screens_in_all) /
        shares_;
  } else {
    const run_history::screen& last = screens.back();
    if (last.darkness == next.darkness && last.text == next.text &&
        last.backlight == next.backlight) {
      return false;
    }
    next.time = std::max(next.time, last.time);
    const bool is_settling = next.first_word == seen.words && next.time <= last.time + quiet_time;
    if (is_settling) next.first_word = last.first_word;
  }
  screens.push_back(std::move(next));
  if (screens.size() <= most_screens_) return true;
  while (screens.size() > most_screens_ * 3 / 4) thin_out();
  return true;
}

// Of screens that come too close together, the last stays, since it stayed longest.
void screen_history::thin_out() {
  std::vector<run_history::screen>& screens = history_.screens;
  const picoseconds spacing = history_.screen_spacing =
      std::max(2 * history_.screen_spacing, busy_interval);
  std::vector<run_history::screen> kept{screens.front()};
  for (std::size_t place = 1; place + 1 < screens.size(); ++place) {
    run_history::screen& next = screens[place + 1];
    const auto moment = moments_.upper_bound(screens[place - 1].time);
    if (screens[place].time / spacing != next.time / spacing ||
        (moment != moments_.end() && *moment <= next.time)) {
      kept.push_back(screens[place]);
    } else {
      next.first_word = screens[place].first_word;
    }
  }
  kept.push_back(screens.back());
  screens = std::move(kept);
}

}  // namespace lcdvp::platform
