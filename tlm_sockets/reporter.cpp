#include "tlm_sockets/reporter.hpp"

#include <limits>

#include "tlm_sockets/state_list.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr auto further_origins = std::numeric_limits<origin_source::id>::max();
constexpr int most_items = 1'000'000;

void list_origin(state_list& list, origin& from) {
  list.add("where", from.where);
  list.add("function", from.function);
  list.add_vector("callers", from.callers, most_items,
                  [&](std::string& caller) { list.add("place", caller); });
  list.add_vector("frames", from.frames, most_items, [&](source_frame& frame) {
    list.add("where", frame.where);
    list.add("function", frame.function);
  });
}

std::string need_of(const finding& words, std::string_view symbol) {
  if (!words.need.empty() || !words.measured) return words.need;
  const auto& [value, limit] = *words.measured;
  return concat(value < limit ? "" : "at most ",
                std::visit([](auto each) { return concat(each); }, limit), " for ", symbol);
}

}  // namespace

origin reporter::describe(access_site when) const {
  if (log_->origins_ == nullptr) return {};
  return log_->origins_->describe_origin(when.origin, when.time);
}

void reporter::watch(std::function<void(std::size_t, const finding&)> watcher,
                     std::size_t most_origins) const {
  log_->watcher_ = std::move(watcher);
  log_->most_origins_ = most_origins;
}

void reporter::judge_like(const violation_log& other) const {
  log_->waiver_ = other.waiver_;
  log_->origins_ = other.origins_;
  log_->master_reads_ = other.master_reads_;
}

bool reporter::waives(const rule& broken, std::string_view symbol, access_site when) const {
  return log_->waiver_ && log_->waiver_(broken.name, symbol, when.time);
}

std::optional<std::size_t> reporter::count_repeat(const rule& broken, std::string_view symbol,
                                                  access_site when) const {
  const bool waived = waives(broken, symbol, when);
  auto found = log_->entry_of_.find(std::tuple{broken.name, symbol, when.origin, waived});
  if (found == log_->entry_of_.end()) {
    found = log_->entry_of_.find(std::tuple{broken.name, symbol, further_origins, waived});
  }
  if (found == log_->entry_of_.end()) return std::nullopt;
  ++log_->entries_[found->second].count;
  return found->second;
}

void reporter::add(const rule_type& broken, std::string_view symbol, access_site when,
                   finding words) const {
  if (log_->watcher_) {
    const auto known = count_repeat(broken, symbol, when);
    log_->watcher_(known.value_or(log_->entries_.size()), words);
    if (known) return;
  }
  violation entry;
  entry.rule = broken.name;
  entry.level = broken.level;
  entry.time = when.time;
  entry.symbol = symbol;
  entry.waived = waives(broken, symbol, when);
  entry.message = std::move(words.message);
  entry.requirement = std::move(words.requirement);
  if (!words.source.empty()) {
    entry.source = concat(log_->chip_title_, log_->chip_title_.empty() ? "" : " ", words.source);
  }
  const bool cannot_poll = !log_->master_reads_ && !broken.advice_without_reads.empty();
  entry.advice = std::move(words.advice);
  if (entry.advice.empty())
    entry.advice = cannot_poll ? broken.advice_without_reads : broken.advice;
  entry.origin = describe(when);
  log_->newest_limit_ = words.limit;
  log_->newest_need_ = need_of(words, symbol);
  if (words.limit && is_lost_word(broken.kind)) {
    lost_word lost{*words.limit};
    for (const auto& explain : log_->explainers_) explain(entry, lost);
    if (lost.mistake) log_->newest_need_.clear();
  }

  const bool full = log_->entries_.size() >= log_->most_origins_;
  if (full) entry.message += " (here and at further places)";
  log_->entries_.push_back(entry);
  log_->entry_origins_.push_back(full ? further_origins : when.origin);
  index(log_->entries_.size() - 1);
  // A listener may add or remove listeners.
  for (const auto& each : std::vector{log_->listeners_}) (*each)(entry);
  if (log_->sink_) log_->sink_(entry);
}

void reporter::index(std::size_t entry) const {
  const violation& broken = log_->entries_[entry];
  log_->entry_of_[{broken.rule, broken.symbol, log_->entry_origins_[entry], broken.waived}] = entry;
}

void reporter::list_state(state_list& list) const {
  std::size_t place = 0;
  list.add_vector("entries", log_->entries_, most_items, [&](violation& broken) {
    list.add("rule", broken.rule);
    list.add("severity", broken.level, 0, static_cast<int>(severity::error));
    // The time is history, which a loader must not move.
    list.add_duration("time", broken.time, state_list::times);
    list.add("count", broken.count, 1, state_list::highest_count);
    list.add("symbol", broken.symbol);
    list.add("message", broken.message);
    list.add("requirement", broken.requirement);
    list.add("source", broken.source);
    list.add("advice", broken.advice);
    list_origin(list, broken.origin);
    list.add_optional("change at", broken.change_at,
                      [&](origin& line) { list_origin(list, line); });
    list.add("waived", broken.waived);
    if (place == log_->entry_origins_.size()) log_->entry_origins_.emplace_back();
    list.add_bits("origin", log_->entry_origins_[place++]);
  });
  if (!list.loading()) return;
  log_->entry_origins_.resize(log_->entries_.size());
  log_->entry_of_.clear();
  for (std::size_t entry = 0; entry < log_->entries_.size(); ++entry) index(entry);
}

}  // namespace lcdvp::detail
