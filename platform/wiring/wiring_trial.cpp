#include "platform/wiring/wiring_trial.hpp"

#include <algorithm>

#include "models/core/rules/hints.hpp"
#include "models/core/rules/rules.hpp"
#include "platform/input/text.hpp"
#include "platform/wiring/start_up_judge.hpp"
#include "platform/wiring/word_sense.hpp"

namespace lcdvp::platform {
namespace {

constexpr int good_character = 2;
constexpr std::size_t most_strobes = 2000;

bool is_pattern(std::uint8_t code) { return code < ' ' || code == 0xFF; }

/// The writes of a master. On eight lines they may be whole words, or halves on the upper four.
class sent_writes {
 public:
  explicit sent_writes(int lines) : lines_{lines} {}

  void take(const pin_levels& levels) {
    const bool rs = (levels.high & pin::rs) != 0;
    const bool is_write = (levels.high & pin::rw) == 0 && (levels.driven & pin::data) != 0;
    if (is_write) writes_.emplace_back(rs, levels.high & ((1U << lines_) - 1));
  }

  std::vector<std::uint8_t> text(int width) const {
    std::vector<std::uint8_t> all;
    bool has_half = false;
    for (const auto& [rs, levels] : writes_) {
      const unsigned part = levels >> (lines_ - width);
      if (rs && has_half) all.back() = all.back() << 4 | part;
      if (rs && !has_half) all.push_back(part);
      if (!rs && has_half) all.pop_back();
      has_half = rs && !has_half && width == 4;
    }
    if (has_half) all.pop_back();
    return all;
  }

  bool starts_plainly(int width, bool loses_strobe) const {
    start_up_judge words{width, loses_strobe};
    const auto is_instruction = [](const auto& each) { return !each.first; };
    auto each = std::find_if(writes_.begin(), writes_.end(), is_instruction);
    while (each != writes_.end() && words.take(each->first, each->second >> (lines_ - width)))
      ++each;
    return words.has_plain_start();
  }

 private:
  int lines_;
  std::vector<std::pair<bool, unsigned>> writes_;
};

int legibility_of(const std::vector<std::uint8_t>& text) {
  text_sense sense;
  int sum = 0;
  for (const std::uint8_t code : text) {
    const int oddness = sense.take(code);
    if (!is_pattern(code)) sum += good_character - oddness;
  }
  return sum;
}

int data_ports_of(const wiring& wired) {
  std::set<int> ports;
  for (const wire& each : wired.wires) {
    if ((each.line & pin::data) != 0) ports.insert(each.at.port);
  }
  return static_cast<int>(ports.size());
}

}  // namespace

std::string wiring_trial::first_row() const {
  for (const std::string& row : seen.text) {
    if (!trimmed(row).empty()) return std::string{trimmed(row)};
  }
  return {};
}

int wiring_trial::legibility() const { return legibility_of(text); }

bool wiring_trial::has_legible_text() const {
  const auto characters = static_cast<int>(text.size()) -
                          static_cast<int>(std::count_if(text.begin(), text.end(), is_pattern));
  return characters > 0 && 2 * legibility() >= good_character * characters;
}

bool wiring_trial::has_started() const {
  return seen.has_shown && seen.hints.count(&hint_types::bus_width) == 0 &&
         seen.hints.count(&hint_types::out_of_step) == 0 &&
         seen.hints.count(&hint_types::lines_mismatch) == 0;
}

wiring_trial try_wiring(const strobe_log& log, const wiring& wired, board lcd_board, bool patient) {
  lcd_board.bus = wired.bus;
  device twin{lcd_board};
  wiring_trial trial;
  std::vector<std::uint8_t> taken;
  twin.trace_accesses([&](const access& word) {
    if (word.write && !word.rs) trial.instruction_oddness += instruction_oddness(word.word);
    if (word.write && word.rs) taken.push_back(word.word);
  });

  const int lines = data_lines(wired.bus);
  sent_writes sent{lines};
  pin_levels levels = wired.tied;
  twin.pins().edge({}, levels);
  picoseconds delay{};
  bool has_polled = false;
  std::size_t strobes = 0;
  for (const port_change& change : log.changes()) {
    const pin_levels next = wired.levels_after(levels, change.port, change.levels);
    if (next == levels) continue;
    const std::uint32_t moved = (next.high ^ levels.high) & (pin::e | pin::e2);
    if ((moved & next.high) != 0) {
      const bool polls = (next.high & (pin::rw | pin::rs)) == pin::rw;
      if ((std::exchange(has_polled, polls) || patient) && !polls && twin.ready_at() != never)
        delay = std::max(delay, twin.ready_at() - change.time);
    } else if (moved != 0) {
      sent.take(levels);
      ++strobes;
    }
    twin.pins().edge(change.time + delay, levels = next);
    if (strobes == most_strobes) break;
  }

  trial.seen = detail::outcome_of(twin);
  for (const violation& each : twin.log().entries()) {
    // Behind a backpack, the same edges break this rule.
    if (each.rule == rules::bus_timing.name)
      trial.seen.broken.emplace(rules::backpack_race.name, each.symbol);
  }
  if (twin.pins().cycles() == 0) trial.seen.broken.emplace(rules::no_activity.name, "");
  trial.text = sent.text(lines);
  if (legibility_of(sent.text(4)) > trial.legibility() && taken != trial.text)
    trial.text = sent.text(4);
  trial.took_text_as_sent = taken == trial.text;
  trial.has_plain_start = sent.starts_plainly(lines, /*loses_strobe=*/false) ||
                          sent.starts_plainly(4, /*loses_strobe=*/false) ||
                          sent.starts_plainly(4, /*loses_strobe=*/true);
  return trial;
}

std::vector<working_wiring> working_wirings(const strobe_log& log,
                                            const std::vector<wiring_candidate>& candidates,
                                            const board& lcd_board) {
  std::vector<working_wiring> all;
  for (const wiring_candidate& each : candidates) {
    // Some start-ups work only because a strobe is lost, and others only if none is.
    wiring_trial trial = try_wiring(log, each.pins, lcd_board, /*patient=*/false);
    wiring_trial waited = try_wiring(log, each.pins, lcd_board, /*patient=*/true);
    const bool needs_waits = waited.seen.has_shown &&
                             (!trial.seen.has_shown || waited.seen.troubles < trial.seen.troubles);
    if (needs_waits) trial = std::move(waited);
    const int oddness = 2 * (each.oddness + (needs_waits ? rare : usual)) + rarity_of(trial.text) +
                        data_ports_of(each.pins);
    if (trial.seen.has_shown)
      all.push_back({each.pins, std::move(trial), oddness, each.is_in_order});
  }
  std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
    return std::pair{!a.is_in_order, a.oddness} < std::pair{!b.is_in_order, b.oddness};
  });

  std::vector<working_wiring> working;
  for (working_wiring& each : all) {
    const auto replaces_it = [&](const working_wiring& other) {
      return (other.is_in_order && !each.is_in_order) ||
             (other.trial.text == each.trial.text && other.trial.seen.text == each.trial.seen.text);
    };
    if (std::none_of(working.begin(), working.end(), replaces_it))
      working.push_back(std::move(each));
  }
  return working;
}

}  // namespace lcdvp::platform
