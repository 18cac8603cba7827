#include "models/device/evidence/trial.hpp"

#include <cctype>

#include "models/boards/rule_lookup.hpp"
#include "models/device/evidence/mends.hpp"
#include "models/device/evidence/replay.hpp"
#include "models/device/evidence/stuck_lines.hpp"

namespace lcdvp::detail {
namespace {

int legibility_of(const outcome& seen) {
  int sum = 0;
  for (const std::string& row : seen.text) {
    for (const unsigned char each : row) sum += each >= 0x80 ? -1 : std::isalnum(each) != 0 ? 1 : 0;
  }
  return sum;
}

// A screen that the mend leaves as it was already shows what was sent.
bool does_better(const outcome& mended, const outcome& as_it_was, bool has_content) {
  const bool looks_alike = mended.text == as_it_was.text && mended.dots == as_it_was.dots;
  if (has_content && (looks_alike || !mended.has_shown)) return false;
  const auto merit = [](const outcome& seen) {
    return std::tuple{-static_cast<std::int64_t>(seen.troubles), seen.is_on, legibility_of(seen),
                      -static_cast<int>(seen.hints.size())};
  };
  return merit(mended) > merit(as_it_was);
}

class trial {
 public:
  explicit trial(running_board& lcd) : lcd_{lcd} {}

  /// Returns whether the hint holds, and then gives it its remedy.
  bool confirms(hint& suspected) {
    if (lines_ == 0) return false;
    // What waiting cures is the fault of a lost word.
    const replay_manner patient{/*waits_for_reset=*/true, /*waits_for_instructions=*/true};
    const outcome waited = replay(lcd_, events_, patient);
    if (as_it_was().hints.count(suspected.type) == 0 || waited.hints.count(suspected.type) == 0)
      return false;

    const bool has_content = std::any_of(events_.begin(), events_.end(),
                                         [](const bus_event& each) { return each.is_data(); });
    for (const bus_events& mended : mends_of(suspected)) {
      replay_manner hasty, careful = patient;
      hasty.drops_odd_halves = careful.drops_odd_halves = suspected.type->mended_by == mend::slip;
      const outcome seen = replay(lcd_, mended, hasty);
      if (seen.has_shown && seen.troubles < as_it_was().troubles) note_garbage(seen);
      if (!does_better(seen, as_it_was(), has_content) &&
          !does_better(replay(lcd_, mended, careful), waited, has_content)) {
        continue;
      }
      remedy cure = remedy_by(seen);
      add_strobes_made_reads(mended, cure);
      suspected.remedy = std::make_shared<remedy>(std::move(cure));
      return true;
    }
    return false;
  }

  /// Whether a hint is only about the garbage of a confusion that has left no trace on the glass.
  bool is_about_garbage(const hint& given) const { return garbage_.count(given.type) != 0; }

  /// Looks for the bit of an instruction that is behind a hint about the chip's mode.
  void find_remedy(hint& given) {
    const auto& found = lcd_.log().entries();
    if (found.empty() || lines_ == 0) return;
    for (const std::set<picoseconds>& times : words_like_that_at(given.time)) {
      for (int bit = 0; bit < lcd_.bus().word_bits; ++bit) {
        const outcome seen = replay(lcd_, with_bit_turned(events_, lines_, bit, times));
        const auto& before = as_it_was().hints;
        if (seen.hints.count(given.type) != 0 || !seen.has_shown ||
            !std::includes(before.begin(), before.end(), seen.hints.begin(), seen.hints.end())) {
          continue;
        }
        given.remedy = std::make_shared<remedy>(remedy_by(seen));
        return;
      }
    }
  }

 private:
  const outcome& as_it_was() {
    return as_it_was_ ? *as_it_was_ : as_it_was_.emplace(replay(lcd_, events_));
  }

  remedy remedy_by(const outcome& mended) {
    return {lcd_.log().entries(), lcd_.record().end(), as_it_was(), mended};
  }

  void note_garbage(const outcome& mended) { garbage_.merge(remedy_by(mended).hints); }

  // The odd half is the first or the last of a run of one kind.
  std::vector<bus_events> mends_of(const hint& suspected) const {
    if (suspected.type->mended_by == mend::polls) return {with_polls_read(events_, lines_)};
    if (suspected.type->mended_by == mend::width) {
      const std::optional<start_up_words>& known = lcd_.type().start_up;
      if (!known) return {};
      return {with_wired_width(events_, lines_, *known)};
    }
    return {without_cycle(events_, suspected.time), events_};
  }

  // The data lines of a read need no level.
  void add_strobes_made_reads(const bus_events& mended, remedy& cure) const {
    for (const violation& each : lcd_.log().entries()) {
      const auto is_its_strobe = [&](const bus_event& event) {
        return event.time == each.time && event.is_poll();
      };
      if (std::any_of(mended.begin(), mended.end(), is_its_strobe) &&
          std::none_of(events_.begin(), events_.end(), is_its_strobe) &&
          kind_of(each, lcd_.type()) == rule_kind::unknown_level) {
        cure.add(each);
      }
    }
  }

  /// When that word ended; and when each instruction of its name did, for each name if none did.
  std::vector<std::set<picoseconds>> words_like_that_at(picoseconds time) {
    const picoseconds start = lcd_.any_chip().power().started_at();
    std::map<std::string, std::set<picoseconds>> times;
    std::string name;
    replay_manner listening;
    listening.listener = [&](const access& word) {
      if (!word.write || word.lost || word.fields.count("data") != 0) return;
      times[word.instruction].insert(word.time + start);
      if (word.time + start == time) name = word.instruction;
    };
    replay(lcd_, events_, listening);
    if (!name.empty()) return {{time}, times[name]};
    std::vector<std::set<picoseconds>> all;
    all.reserve(times.size());
    for (auto& [instruction, when] : times) all.push_back(std::move(when));
    return all;
  }

  running_board& lcd_;
  const bus_events& events_ = lcd_.record().events();
  int lines_ = data_lines(lcd_.bus().kind);
  std::optional<outcome> as_it_was_;
  std::set<const hint_type*> garbage_;
};

bool has_fired(running_board& lcd, rule_kind kind) {
  const std::vector<violation>& found = lcd.log().entries();
  return std::any_of(found.begin(), found.end(),
                     [&](const violation& each) { return kind_of(each, lcd.type()) == kind; });
}

void drop_hints_about_lost_words(running_board& lcd, std::vector<hint>& hints) {
  for (const rule_kind lost : {rule_kind::refused_word, rule_kind::early_word}) {
    if (hints.empty() || !has_fired(lcd, lost)) continue;
    const remedy waiting = remedy_of_waiting(lcd, lost);
    const auto follows = [&](const hint& each) {
      return each.type->kind == hint_kind::cause && waiting.cures(each);
    };
    hints.erase(std::remove_if(hints.begin(), hints.end(), follows), hints.end());
  }
}

}  // namespace

std::vector<hint> tried_hints(running_board& lcd) {
  // A line that is not driven has a violation, which says more.
  if (std::optional<hint> stuck = stuck_line_hint(lcd);
      stuck && !has_fired(lcd, rule_kind::unknown_level))
    return {std::move(*stuck)};
  trial replays{lcd};
  std::vector<hint> all;
  bool has_contrast = false;
  for (chip_on_bus& chip : lcd.chips()) {
    std::vector<hint> found = chip.usage().confusions();
    const auto holds = std::find_if(found.begin(), found.end(),
                                    [&](hint& each) { return replays.confirms(each); });
    // A chip that has misunderstood its master gives the other hints no meaning.
    if (holds == found.end() && !found.empty() &&
        chip.core().bus().transfer_bits > data_lines(lcd.bus().kind))
      continue;
    for (hint& each : holds != found.end() ? std::vector{*holds} : chip.usage().hints()) {
      if (!each.remedy && replays.is_about_garbage(each)) continue;
      // The chips of a board have one LCD supply.
      if (each.type == &hint_types::contrast && std::exchange(has_contrast, true)) continue;
      if (each.type->mended_by == mend::one_bit) replays.find_remedy(each);
      all.push_back(std::move(each));
    }
  }
  drop_hints_about_lost_words(lcd, all);
  std::stable_sort(all.begin(), all.end(),
                   [](const hint& a, const hint& b) { return a.time < b.time; });
  return all;
}

}  // namespace lcdvp::detail
