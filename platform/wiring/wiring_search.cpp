#include "platform/wiring/wiring_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "platform/wiring/start_up_judge.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t fewest_writes = 3;
constexpr std::size_t most_writes = 400;
// A wiring is as good as the best unless it is odder by this much.
constexpr int doubt = 3;
constexpr int idle_line = 6;
constexpr int out_of_order = doubt;
constexpr int plain_start = 8;
constexpr std::size_t most_candidates = 64;
// Bounds the search on an MCU with many busy pins to a few seconds.
constexpr std::int64_t most_strobes_judged = 200'000'000;

/// Tries the wirings that have one pin as E.
class search {
 public:
  search(const strobe_log& log, const pin_namer& name, std::size_t enable,
         std::vector<wiring_candidate>& found, std::int64_t& budget)
      : log_{log}, name_{name}, enable_{enable}, found_{found}, budget_{budget} {}

  void run() {
    sort_strobes();
    if (writes_.size() < fewest_writes) return;
    pin_bits always_driven = ~pin_bits{};
    for (const strobe& each : writes_) {
      always_driven &= each.driven;
      ever_high_ |= each.high;
    }
    for (std::size_t pin = 0; pin < log_.pins().size(); ++pin) {
      if (pin != enable_ && always_driven[pin] && pin != read_write_) usable_.push_back(pin);
    }
    for (const int width : {4, 8}) try_in_order(width);
    // Stray strobes may come first, so the function set is one of the first three.
    for (first_ = 0; first_ < 3; ++first_) {
      for (const int width : {4, 8}) {
        width_ = width;
        for (const std::size_t pin : usable_) {
          if (starts_high(pin)) continue;
          chosen_ = {pin};
          choose_next();
        }
      }
    }
  }

 private:
  // The data lines are inputs in a read, and R/W is the pin that is high just then.
  void sort_strobes() {
    pin_bits outputs;
    pin_bits high_in_reads = ~pin_bits{};
    pin_bits high_in_writes;
    bool reads = false;
    for (const strobe& each : log_.strobes_of(enable_)) {
      if (writes_.size() == most_writes) break;
      // A port expander powers up with all its pins high.
      if (writes_.empty() && each.high == each.driven) continue;
      if ((outputs & ~each.driven).count() >= 4) {
        reads = true;
        high_in_reads &= each.high;
      } else if (each.driven.count() >= 6) {
        outputs = each.driven;
        high_in_writes |= each.high;
        writes_.push_back(each);
      }
    }
    for (std::size_t pin = 0; reads && !read_write_ && pin < log_.pins().size(); ++pin) {
      if (high_in_reads[pin] && !high_in_writes[pin]) read_write_ = pin;
    }
  }

  /// Whether `lower` is the next pin after `upper` in its port, in the direction `step`.
  bool follows(std::size_t upper, std::size_t lower, int step) const {
    const port_pin at = log_.pins()[upper];
    return log_.pins()[lower] == port_pin{at.port, at.bit + step};
  }

  bool is_in_order() const {
    const auto runs = [this](int step) {
      const auto breaks = [&](std::size_t upper, std::size_t lower) {
        return !follows(upper, lower, step);
      };
      return std::adjacent_find(chosen_.begin() + 1, chosen_.end(), breaks) == chosen_.end();
    };
    return runs(-1) || runs(1);
  }

  // A port's pins in order are likely enough to be tried whatever the first words are.
  void try_in_order(int width) {
    width_ = width;
    for (const std::size_t top : usable_) {
      for (const int step : {-1, 1}) {
        chosen_ = {0, top};
        while (static_cast<int>(chosen_.size()) <= width) {
          const auto next = std::find_if(usable_.begin(), usable_.end(), [&](std::size_t pin) {
            return follows(chosen_.back(), pin, step);
          });
          if (next == usable_.end()) break;
          chosen_.push_back(*next);
        }
        if (static_cast<int>(chosen_.size()) > width) try_each_rs();
      }
    }
  }

  void try_each_rs() {
    for (const std::size_t pin : usable_) {
      if (std::count(chosen_.begin() + 1, chosen_.end(), pin) != 0) continue;
      chosen_.front() = pin;
      choose_next();
    }
  }

  bool starts_high(std::size_t pin) const { return writes_[first_].high[pin]; }

  // RS is chosen first, and then the data lines from DB7 down. A function set starts with 001.
  void choose_next() {
    const int line = 8 - static_cast<int>(chosen_.size());
    if (line < 8 - width_) {
      judge(/*loses_strobe=*/false);
      // A lost strobe and an idle line together would explain almost anything.
      const auto moves = [this](std::size_t pin) { return ever_high_[pin]; };
      if (width_ == 4 && std::all_of(chosen_.begin(), chosen_.end(), moves))
        judge(/*loses_strobe=*/true);
      return;
    }
    for (const std::size_t pin : usable_) {
      if (budget_ < 0) return;
      if (std::count(chosen_.begin(), chosen_.end(), pin) != 0) continue;
      if (line >= 5 && starts_high(pin) != (line == 5)) continue;
      chosen_.push_back(pin);
      if (line != 4 || width_ == 4 || upper_lines_fit()) choose_next();
      chosen_.pop_back();
    }
  }

  unsigned lines_of(const strobe& write) const {
    unsigned lines = 0;
    for (std::size_t place = 1; place < chosen_.size(); ++place) {
      lines = lines << 1 | (write.high[chosen_[place]] ? 1 : 0);
    }
    return lines;
  }

  // On 8 bits, each function set has DL, and some instruction before any data is below 10.
  bool upper_lines_fit() const {
    bool has_low_instruction = false;
    for (std::size_t at = first_; at < writes_.size() && !writes_[at].high[chosen_[0]]; ++at) {
      if (lines_of(writes_[at]) == 2) return false;
      has_low_instruction = has_low_instruction || lines_of(writes_[at]) == 0;
    }
    return has_low_instruction;
  }

  // A wiring gains by a plain start-up, and by each strobe that it explains unless a data line
  // moves with it, as a counter's pins do. It loses by each line that never moves.
  void judge(bool loses_strobe) {
    const int strobes = static_cast<int>(writes_.size());
    int start = (loses_strobe ? 2 * doubt : 0) + (is_in_order() ? 0 : out_of_order) - strobes;
    const int idle_cost = width_ == 4 ? idle_line : std::min(idle_line, strobes / 3);
    for (const std::size_t pin : chosen_) {
      // A start-up and some digits have no use for DB7 and DB6 of eight lines.
      const bool may_idle = width_ == 8 && (pin == chosen_[1] || pin == chosen_[2]);
      start += ever_high_[pin] || may_idle ? 0 : idle_cost;
    }
    // Pins in order need no text to speak for them, so theirs may be katakana or bars.
    const int bonus = plain_start + (is_in_order() ? strobes * width_ / 8 : 0);
    const int too_odd = strobes * width_ / 4 + 16;
    const int worst = found_.empty() ? INT_MAX : found_.front().oddness + doubt;
    pin_bits data;
    for (std::size_t place = 1; place < chosen_.size(); ++place) data.set(chosen_[place]);
    start_up_judge words{width_, loses_strobe};
    for (const strobe& each : writes_) {
      --budget_;
      if (!words.take(each.high[chosen_[0]], lines_of(each)) || words.oddness() >= too_odd) return;
      start += (each.moved & data).any() ? 1 : 0;
      if (start - bonus + words.oddness() >= worst) return;
    }
    const int oddness = start + words.oddness() - (words.has_plain_start() ? bonus : 0);
    if (words.is_complete() && oddness < worst)
      add({chosen_wiring(), oddness, is_in_order(), words.has_plain_start()});
  }

  wiring chosen_wiring() const {
    std::map<std::string, std::size_t> places{{"rs", chosen_[0]}, {"e", enable_}};
    if (read_write_) places["rw"] = *read_write_;
    for (int line = 8 - width_; line < 8; ++line)
      places[fmt::format("d{}", line)] = chosen_[8 - line];
    pin_assignments ends;
    for (const auto& [pin, place] : places) ends[pin] = name_(log_.pins()[place]);
    wiring wired = bus_wired_by(ends);
    for (wire& each : wired.wires) each.at = log_.pins()[places.at(each.pin)];
    return wired;
  }

  void add(const wiring_candidate& next) {
    const auto same = [&](const wiring_candidate& each) {
      return each.pins.wires == next.pins.wires;
    };
    if (const auto known = std::find_if(found_.begin(), found_.end(), same);
        known != found_.end()) {
      if (known->oddness <= next.oddness) return;
      found_.erase(known);
    }
    const auto odder = [&](const wiring_candidate& each) { return each.oddness > next.oddness; };
    found_.insert(std::find_if(found_.begin(), found_.end(), odder), next);
    while (found_.size() > most_candidates ||
           found_.back().oddness >= found_.front().oddness + doubt) {
      found_.pop_back();
    }
  }

  const strobe_log& log_;
  const pin_namer& name_;
  std::size_t enable_;
  std::vector<wiring_candidate>& found_;
  std::int64_t& budget_;
  std::vector<strobe> writes_;
  std::optional<std::size_t> read_write_;
  pin_bits ever_high_;
  std::vector<std::size_t> usable_;
  std::size_t first_ = 0;
  int width_ = 4;
  std::vector<std::size_t> chosen_;
};

}  // namespace

// A busy pin explains many strobes by chance, so oddness decides only between strobes of one rank.
std::vector<wiring_candidate> likely_wirings(const strobe_log& log, const pin_namer& name,
                                             std::optional<port_pin> strobe_pin) {
  std::vector<wiring_candidate> all;
  std::pair<bool, bool> best_rank;
  for (std::size_t enable = 0; enable < log.pins().size(); ++enable) {
    if (strobe_pin && !(log.pins()[enable] == *strobe_pin)) continue;
    std::int64_t budget = most_strobes_judged / static_cast<std::int64_t>(log.pins().size());
    std::vector<wiring_candidate> found;
    search{log, name, enable, found, budget}.run();
    if (found.empty()) continue;
    const std::pair rank{found.front().has_plain_start, found.front().is_in_order};
    if (rank > best_rank) all.clear();
    best_rank = std::max(best_rank, rank);
    if (rank == best_rank) all.insert(all.end(), found.begin(), found.end());
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const auto& a, const auto& b) { return a.oddness < b.oddness; });
  while (all.size() > most_candidates ||
         (!all.empty() && all.back().oddness >= all.front().oddness + doubt))
    all.pop_back();
  return all;
}

}  // namespace lcdvp::platform
