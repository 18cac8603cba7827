#include "platform/results/occurrences.hpp"

#include <algorithm>

namespace lcdvp::platform {

void add_occurrence(std::vector<occurrence>& kinds, const occurrence& next) {
  const auto known = std::find_if(kinds.begin(), kinds.end(), [&](const occurrence& each) {
    return each.lost == next.lost && each.during == next.during &&
           each.worst.has_value() == next.worst.has_value() &&
           each.is_too_low() == next.is_too_low();
  });
  if (known == kinds.end()) return kinds.push_back(next);
  if (next.worst && known->worst && (next.worst->value < known->worst->value) == next.is_too_low())
    known->worst = next.worst;
}

occurrence_watch::occurrence_watch(device& lcd) {
  detail::reporter{lcd.log()}.watch(
      [this](std::size_t entry, const detail::finding& words) { hear(entry, words); },
      most_watched_places);
  lcd.trace_accesses([this](const access& word) { name_lost_word(word); });
}

std::vector<std::vector<occurrence>> occurrence_watch::kinds() const {
  auto all = kinds_;
  for (const auto& [entry, cut_short] : unnamed_) {
    if (all[entry].empty()) all[entry] = {cut_short};
  }
  return all;
}

void occurrence_watch::hear(std::size_t entry, const detail::finding& words) {
  kinds_.resize(std::max(kinds_.size(), entry + 1));
  const occurrence next{{}, std::string{words.busy_with}, words.measured};
  if (next.during.empty()) return add_occurrence(kinds_[entry], next);
  unnamed_.emplace_back(entry, next);
}

void occurrence_watch::name_lost_word(const access& word) {
  if (!word.lost) return;
  for (auto& [entry, each] : unnamed_) {
    each.lost = word.instruction.empty() ? word.meaning : word.instruction;
    add_occurrence(kinds_[entry], each);
  }
  unnamed_.clear();
}

}  // namespace lcdvp::platform
