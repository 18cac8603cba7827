#include "platform/results/causes.hpp"

#include <algorithm>

#include "models/boards/rule_lookup.hpp"
#include "models/core/rules/hints.hpp"
#include "models/core/rules/rules.hpp"

namespace lcdvp::platform {
namespace {

using detail::hint_kind;
using detail::rule_kind;

// A hint that goes away with the right wiring would only mislead.
void drop_hints_that_follow(std::vector<hint>& hints) {
  if (hints.empty() || !hints.front().remedy || hints.front().type->kind != hint_kind::wiring)
    return;
  const hint& first = hints.front();
  const auto follows = [&](const hint& each) {
    return each.type != first.type && (first.remedy->cures(each) || blames_bus(each));
  };
  hints.erase(std::remove_if(hints.begin() + 1, hints.end(), follows), hints.end());
}

class cause_finder {
 public:
  cause_finder(const run_result& run, const chip_info& chip) : run_{run}, chip_{chip} {}

  std::string cause_of(const violation& broken) const {
    const rule_kind kind = detail::kind_of(broken, chip_);
    for (const hint& each : run_.hints) {
      if (each.remedy && each.remedy->cures(broken)) return each.name;
    }
    // A reset comes before all else, and so does not follow from a busy instruction.
    for (const rule_kind lost : {rule_kind::refused_word, rule_kind::early_word}) {
      if (kind == lost && !is_garbage(broken)) break;
      const violation* const first = first_of(lost);
      if (first != nullptr && run_.waits.at(lost).cures(broken)) {
        const std::string earlier = cause_of(*first);
        return earlier.empty() ? first->rule : earlier;
      }
    }
    // With two reasons for a blank glass, it would go away with neither.
    const auto explains = [kind](const hint& each) { return each.type->explains.has(kind); };
    if (std::count_if(run_.hints.begin(), run_.hints.end(), explains) != 1) return {};
    return std::find_if(run_.hints.begin(), run_.hints.end(), explains)->name;
  }

  /// The earliest violation of that kind that nobody has accepted, or null.
  const violation* first_of(rule_kind kind) const {
    const auto [known, is_new] = firsts_.try_emplace(kind);
    const violation*& first = known->second;
    if (!is_new) return first;
    for (const violation& each : run_.violations) {
      if (detail::kind_of(each, chip_) == kind && !run_.is_waived_or_expected(each) &&
          !is_garbage(each) && (first == nullptr || each.time < first->time)) {
        first = &each;
      }
    }
    return first;
  }

 private:
  bool is_garbage(const violation& broken) const {
    return run_.aftermath.garbage.count(&broken - run_.violations.data()) != 0;
  }

  const run_result& run_;
  const chip_info& chip_;
  mutable std::map<rule_kind, const violation*> firsts_;
};

}  // namespace

bool is_advice(const hint& given) { return given.type->kind == hint_kind::advice; }

bool blames_bus(const hint& given) { return given.type->kind <= hint_kind::confusion; }

void find_causes(run_result& run, const chip_info& chip) {
  // Of two hints about the wiring, one that a replay has borne out comes first.
  const auto rank = [](const hint& each) {
    const bool is_wiring = each.type->kind == hint_kind::wiring;
    return std::tuple{each.type->kind, is_wiring && !each.remedy, each.time};
  };
  std::stable_sort(run.hints.begin(), run.hints.end(),
                   [&](const hint& a, const hint& b) { return rank(a) < rank(b); });
  drop_hints_that_follow(run.hints);
  const cause_finder causes{run, chip};
  run.follows_from.clear();
  for (const violation& broken : run.violations)
    run.follows_from.push_back(causes.cause_of(broken));
  // Which garbage a lost write makes is chance, so whoever accepts the write accepts that too.
  if (causes.first_of(rule_kind::early_word) != nullptr) return;
  for (const std::size_t at : run.aftermath.garbage) {
    if (!run.expects(run.violations[at])) run.violations[at].waived = true;
    run.follows_from[at] = rules::write_while_busy.name;
  }
}

}  // namespace lcdvp::platform
