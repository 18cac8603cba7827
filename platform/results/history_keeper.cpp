#include "platform/results/history_keeper.hpp"

#include <algorithm>
#include <utility>

#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/reporter.hpp"

namespace lcdvp::platform {
namespace {

// Bounds that keep a page under 10 MB.
constexpr std::size_t words_at_each_end = 18'000, edges_each_side = 200;
// Which violations the page will show is known only at the end.
constexpr std::size_t violations_with_detail = 2000;

}  // namespace

history_keeper::history_keeper(device& lcd, history_view view, std::size_t shares)
    : log_{lcd.log()},
      screens_{history_, std::move(view), shares},
      last_words_{words_at_each_end / shares},
      keep_until_word_{words_at_each_end / shares},
      last_edges_{4096} {
  history_.words_at_each_end = keep_until_word_;
  lcd.trace_accesses([this](const access& word) { hear(word); });
  lcd.log().add_listener([this](const violation& broken) { hear(broken); });
  for (const detail::named_pin& each : detail::pins_of(lcd.bus()))
    history_.pins.emplace_back(each.bit, each.name);
}

void history_keeper::hear(const access& word) {
  run_history::word kept{
      history_.all_words++, word.time,      word.write,    word.rs, word.lost, word.chip, word.word,
      word.meaning,         word.character, word.ends_pair};
  kept.number < keep_until_word_ ? history_.words.push_back(std::move(kept))
                                 : last_words_.push_back(std::move(kept));
  screens_.hear(word);
}

// A rule may fire long after its cause, so words and edges are found by their time.
void history_keeper::hear(const violation& broken) {
  const std::size_t place = log_.entries().size() - 1;
  if (place >= violations_with_detail) return;
  screens_.attend_to(broken.time);
  keep_words_round(broken.time);
  keep_waveform(place, broken.time);
}

void history_keeper::keep_words_round(picoseconds time) {
  constexpr std::ptrdiff_t count = run_history::words_round_a_finding;
  const auto word = std::partition_point(last_words_.begin(), last_words_.end(),
                                         [&](const auto& each) { return each.time < time; });
  history_.words.insert(history_.words.end(), word - std::min(word - last_words_.begin(), count),
                        word + std::min(last_words_.end() - word, count));
  keep_until_word_ = std::max(keep_until_word_, history_.all_words + count);
}

void history_keeper::keep_waveform(std::size_t place, picoseconds time) {
  const auto edge = std::partition_point(last_edges_.begin(), last_edges_.end(),
                                         [&](const auto& each) { return each.time < time; });
  if (edge == last_edges_.begin() && last_edges_.full()) return;
  const auto later = std::min<std::size_t>(last_edges_.end() - edge, edges_each_side);
  const auto end = edge + static_cast<std::ptrdiff_t>(later);
  run_history::waveform& kept = history_.waveforms[place];
  kept.edges = {edge - std::min<std::ptrdiff_t>(edge - last_edges_.begin(), edges_each_side), end};
  kept.limit = detail::reporter{log_}.newest_limit();
  if (end == last_edges_.end()) {
    edges_to_come_[place] = edges_each_side - later;
  } else {
    kept.until = end->time;
  }
}

void history_keeper::pins_changed(picoseconds time, detail::bus_side side, pin_levels levels) {
  run_history::edge next = last_edges_.empty() ? run_history::edge{} : last_edges_.back();
  if (std::exchange(side == detail::bus_side::master ? next.master : next.chip, levels) == levels)
    return;
  next.time = std::max(next.time, time);
  last_edges_.push_back(next);
  for (auto each = edges_to_come_.begin(); each != edges_to_come_.end();) {
    run_history::waveform& kept = history_.waveforms[each->first];
    kept.until = next.time;
    if (each->second-- == 0) {
      each = edges_to_come_.erase(each);
    } else {
      kept.edges.push_back(next);
      ++each;
    }
  }
}

run_history history_keeper::until(picoseconds end) {
  screens_.look(end);
  run_history whole = history_;
  for (const auto& [place, count] : edges_to_come_) {
    picoseconds& until = whole.waveforms[place].until;
    until = std::max(until, end);
  }
  std::vector<run_history::word>& words = whole.words;
  words.insert(words.end(), last_words_.begin(), last_words_.end());
  std::sort(words.begin(), words.end(),
            [](const auto& a, const auto& b) { return a.number < b.number; });
  words.erase(std::unique(words.begin(), words.end(),
                          [](const auto& a, const auto& b) { return a.number == b.number; }),
              words.end());
  return whole;
}

}  // namespace lcdvp::platform
