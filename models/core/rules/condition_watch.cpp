#include "models/core/rules/condition_watch.hpp"

#include <algorithm>
#include <utility>

namespace lcdvp::detail {
namespace {

// What depends on the RAM is costly to find. So it is looked for when the master pauses, and else
// only this often.
constexpr picoseconds longest_stream = 10s;

bool same(const condition& a, const condition& b) {
  return a.broken == b.broken && a.symbol == b.symbol;
}

}  // namespace

void condition_watch::set_glass(glass_extent extent, finder find_on_glass) {
  found_.glass = std::move(extent);
  find_on_glass_ = std::move(find_on_glass);
  review(core_.now());
}

void condition_watch::find(bool worded) {
  found_.list.clear();
  found_.worded = worded;
  found_.depend_on_ram = false;
  core_.find_conditions(found_);
  if (find_on_glass_) find_on_glass_(core_, found_);
}

// Of two conditions that are alike, the later one counts, as in `review`.
finding condition_watch::words_for(const condition& present) {
  find(true);
  return std::find_if(found_.list.rbegin(), found_.list.rend(),
                      [&](const condition& each) { return same(each, present); })
      ->words;
}

void condition_watch::take_vcc_as_settled(picoseconds since) {
  vcc_moves_ = false;
  review(since);
  before(core_.now());
}

void condition_watch::review(picoseconds since) {
  revision_ = core_.revision();
  reviewed_at_ = core_.now();
  find(false);

  const auto ended = [this](const entry& old) {
    return std::none_of(found_.list.begin(), found_.list.end(),
                        [&](const condition& current) { return same(current, old.what); });
  };
  entries_.erase(std::remove_if(entries_.begin(), entries_.end(), ended), entries_.end());
  for (condition& current : found_.list) {
    const auto known = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const entry& old) { return same(current, old.what); });
    if (known != entries_.end()) {
      known->what = std::move(current);
    } else if (!current.follows_vcc || !vcc_moves_) {
      entries_.push_back({std::move(current), log_.mark(since)});
    }
  }
  plan();
}

void condition_watch::wake(picoseconds now) {
  if (now >= due_) {
    const bool is_streaming = now - core_.now() < a_sequence && now - reviewed_at_ < longest_stream;
    is_streaming&& first_ripe_ > now ? plan() : judge(now, false);
  }
  if (now < alarm_) return;
  alarm_ = never;
  next_ = due_;
  core_.note(usage_event::alarm);
}

void condition_watch::judge(picoseconds now, bool looking) {
  if (due_ == never) return;
  const auto ripe = [&](const entry& open) {
    const bool lasted = now - open.since.time >= open.what.grace;
    return !open.reported && (lasted || (looking && !open.what.must_last));
  };
  review(core_.now());  // RAM writes end conditions too, and do not move the revision.
  for (entry& open : entries_) {
    if (ripe(open)) report(open);
  }
  plan();
}

void condition_watch::conclude(picoseconds now) {
  follow_cleared_log();
  judge(now, true);
}

void condition_watch::finish(picoseconds now) {
  conclude(now);
  report_open(rules::low_contrast);
}

void condition_watch::report_open(const rule_type& broken) {
  for (entry& open : entries_) {
    if (open.what.broken == &broken) report(open);
  }
  plan();
}

void condition_watch::report(entry& open) {
  if (std::exchange(open.reported, true)) return;
  log_.report(*open.what.broken, open.what.symbol, open.since,
              [&] { return core_.placed(words_for(open.what)); });
}

// A condition that still holds after the log has been cleared must be in the log again.
void condition_watch::follow_cleared_log() {
  if (std::exchange(log_clearings_, log_.clearings()) == log_.clearings()) return;
  for (entry& open : entries_) open.reported = false;
  plan();
}

void condition_watch::list_state(state_list& list) {
  follow_cleared_log();
  const std::vector<const rule*>& rules = core_.type().rules;
  list.add_vector("conditions", entries_, 1000, [&](entry& open) {
    std::string name{open.what.broken != nullptr ? open.what.broken->name : ""};
    list.add("rule", name);
    const auto found = std::find_if(rules.begin(), rules.end(),
                                    [&](const rule* each) { return each->name == name; });
    list.require(found != rules.end(), "the chip has the rule");
    if (list.loading()) open.what.broken = &type_of(**found);
    list.add("symbol", open.what.symbol);
    list.add_duration("grace", open.what.grace, {0s, 48h});
    list.add("must last", open.what.must_last);
    list.add("since", open.since);
    list.add("reported", open.reported);
  });
  if (!list.loading()) return;
  revision_ = core_.revision();
  reviewed_at_ = core_.now();
  find(false);
  plan();
}

void condition_watch::plan() {
  first_ripe_ = never;
  for (const entry& open : entries_) {
    if (!open.reported) first_ripe_ = std::min(first_ripe_, open.since.time + open.what.grace);
  }
  due_ = std::min(first_ripe_, found_.depend_on_ram ? core_.now() + a_sequence : never);
  next_ = std::min(due_, alarm_);
}

}  // namespace lcdvp::detail
