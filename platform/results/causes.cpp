#include "platform/results/causes.hpp"

#include <algorithm>

#include "models/boards/rule_lookup.hpp"
#include "models/core/rules/hints.hpp"

namespace lcdvp::platform {
namespace {

using detail::hint_kind;
using detail::rule_kind;

bool shows_confusion(const hint& given) { return given.type->kind == hint_kind::confusion; }

bool explains(const hint& cause, rule_kind kind, picoseconds time, picoseconds back_in_step) {
  const detail::hint_type& type = *cause.type;
  if (type.explains.has(kind)) return true;
  return time >= cause.time - type.lead &&
         (type.explains_later.has(kind) ||
          (type.explains_until_in_step.has(kind) && time <= back_in_step));
}

// A word that the chip lost or misread while it was being started explains its wrong mode.
const violation* lost_start_up(const run_result& run, const chip_info& chip) {
  const bool is_confused = std::any_of(run.hints.begin(), run.hints.end(), shows_confusion);
  const violation* first = nullptr;
  for (const violation& broken : run.violations) {
    const rule_kind kind = detail::kind_of(broken, chip);
    const bool is_lost =
        kind == rule_kind::refused_word ||
        (is_confused && (kind == rule_kind::early_word || kind == rule_kind::unknown_level));
    if (is_lost && broken.time <= run.usage.first_content && !run.is_waived_or_expected(broken) &&
        (first == nullptr || broken.time < first->time)) {
      first = &broken;
    }
  }
  return first;
}

}  // namespace

bool is_advice(const hint& given) { return given.type->kind == hint_kind::advice; }

void find_causes(run_result& run, const chip_info& chip) {
  std::vector<hint>& hints = run.hints;
  const auto rank = [](const hint& each) {
    return std::tuple{each.type->kind != hint_kind::wiring, is_advice(each), each.time};
  };
  std::stable_sort(hints.begin(), hints.end(),
                   [&](const hint& a, const hint& b) { return rank(a) < rank(b); });
  const bool is_miswired = !hints.empty() && hints.front().type->kind == hint_kind::wiring;
  if (is_miswired) hints.resize(1);
  const violation* const lost = is_miswired ? nullptr : lost_start_up(run, chip);

  run.follows_from.assign(run.violations.size(), {});
  for (std::size_t place = 0; place < run.violations.size(); ++place) {
    const violation& broken = run.violations[place];
    if (lost != nullptr && broken.rule == lost->rule && broken.time <= run.usage.first_content)
      continue;
    const rule_kind kind = detail::kind_of(broken, chip);
    const auto cause = std::find_if(hints.begin(), hints.end(), [&](const hint& each) {
      return explains(each, kind, broken.time, run.usage.back_in_step);
    });
    const bool shows_lost_word =
        lost != nullptr && broken.time >= lost->time &&
        (detail::about_the_glass.has(kind) || kind == rule_kind::wrong_mode);
    if (shows_lost_word || (lost != nullptr && cause != hints.end() && shows_confusion(*cause))) {
      run.follows_from[place] = lost->rule;
    } else if (cause != hints.end()) {
      run.follows_from[place] = cause->name;
    }
  }
}

}  // namespace lcdvp::platform
