#include "platform/results/waiver_update.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "platform/input/input_error.hpp"
#include "platform/results/waiver_match.hpp"

namespace lcdvp::platform {
namespace {

// Another build moves a wait by a few cycles, so a bound gives way by this share of the limit.
constexpr int parts_in_slack = 20;

/// Nothing if the value is as bad as can be: about zero, or beyond what a file can state.
std::optional<detail::amount> bound_for(const detail::breach& worst) {
  return std::visit(
      [&](auto value) -> std::optional<detail::amount> {
        const auto limit = std::get<decltype(value)>(worst.limit);
        const auto slack = std::max(value, limit) / parts_in_slack;
        const auto bound = value < limit ? value - slack : value + slack;
        if (bound <= slack || bound <= decltype(value){}) return std::nullopt;
        try {
          return parse_amount(to_string(bound));
        } catch (const input_error&) {
          return std::nullopt;
        }
      },
      worst.value);
}

std::vector<accepted_occurrence> accepting(const std::vector<occurrence>& kinds) {
  std::vector<accepted_occurrence> all;
  for (const occurrence& each : kinds) {
    const auto bound = each.worst ? bound_for(*each.worst) : std::nullopt;
    if (!bound && each.during.empty()) return {};
    accepted_occurrence& next = all.emplace_back(accepted_occurrence{each.lost, each.during});
    (each.is_too_low() ? next.at_least : next.at_most) = bound;
  }
  return all;
}

struct place_order {
  bool operator()(const finding_place& a, const finding_place& b) const {
    return std::tie(a.rule, a.symbol, a.file, a.functions, a.statement, a.addresses) <
           std::tie(b.rule, b.symbol, b.file, b.functions, b.statement, b.addresses);
  }
};

/// The entries that accept some violations, and little else.
class exact_entries {
 public:
  void add(const run_result& run, std::size_t at, const source_files& sources) {
    const violation& broken = run.violations[at];
    std::vector<group>& of_place = groups_[place_of(broken, sources)];
    // The runs of a variant come one after another.
    if (of_place.empty() || of_place.back().variants.front() != run.variant)
      of_place.push_back({{std::string{run.variant}}});
    group& same = of_place.back();
    if (same.message.empty()) same.message = broken.message;
    ++same.places[run.corner];
    for (const occurrence& each : run.occurrences.at(at)) add_occurrence(same.kinds, each);
    // A capture has no places, so only their number shows that there is a new one.
    if (!sources.capture.empty()) same.count = std::max(same.count, broken.count);
  }

  bool empty() const { return groups_.empty(); }

  std::vector<stored_waiver> entries(bool name_variants, const std::string& reason = {}) const {
    std::vector<stored_waiver> all;
    for (const auto& [place, of_variants] : groups_) {
      for (const group& same : merged(of_variants)) {
        stored_waiver& entry = all.emplace_back();
        static_cast<finding_place&>(entry) = place;
        if (name_variants) entry.variants = same.variants;
        for (const auto& [which, places] : same.places) {
          entry.corners.insert(which);
          entry.places = std::max(entry.places, places);
        }
        entry.occurrences = accepting(same.kinds);
        entry.count = same.count <= INT_MAX ? static_cast<int>(same.count) : 0;
        entry.reason = reason.empty() ? "Not yet reviewed: " + same.message : reason;
      }
    }
    return all;
  }

 private:
  struct group {
    std::vector<std::string> variants;
    std::string message{};
    std::map<corner, int> places{};
    std::vector<occurrence> kinds{};
    std::uint64_t count = 0;
  };

  /// Variants that have a finding at the same corners share an entry.
  static std::vector<group> merged(const std::vector<group>& of_variants) {
    std::vector<group> all;
    for (const group& next : of_variants) {
      const auto alike = std::find_if(
          all.begin(), all.end(), [&](const group& each) { return each.places == next.places; });
      if (alike == all.end()) {
        all.push_back(next);
        continue;
      }
      alike->variants.push_back(next.variants.front());
      for (const occurrence& each : next.kinds) add_occurrence(alike->kinds, each);
      alike->count = std::max(alike->count, next.count);
    }
    return all;
  }

  std::map<finding_place, std::vector<group>, place_order> groups_;
};

std::vector<std::size_t> warnings_and_errors(const run_result& run) {
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < run.violations.size(); ++at) {
    const violation& broken = run.violations[at];
    if (broken.level != severity::note && !run.expects(broken) &&
        run.aftermath.garbage.count(at) == 0)
      places.push_back(at);
  }
  if (places.empty() || places.back() < most_watched_places) return places;
  throw input_error{fmt::format("the run has findings at more than {} places; mend some first",
                                most_watched_places)};
}

}  // namespace

updated_waivers update_waivers(const std::vector<stored_waiver>& earlier,
                               const session_result& result) {
  std::vector<exact_entries> met(earlier.size());
  exact_entries unreviewed;
  std::set<corner> not_run{corner::slow, corner::typ, corner::fast};
  for (const run_result& run : result.runs) {
    not_run.erase(run.corner);
    const std::vector<std::size_t> wanted = warnings_and_errors(run);
    const auto matches = match_waivers(earlier, run, wanted, result.sources);
    for (std::size_t each = 0; each < wanted.size(); ++each) {
      const auto entry = matches[each];
      (entry ? met[*entry] : unreviewed).add(run, wanted[each], result.sources);
    }
  }

  const bool has_variants = !result.runs.front().variant.empty();
  const bool ran_all_variants = result.runs.front().variant != result.runs.back().variant;
  updated_waivers updated;
  std::vector<stored_waiver> entries;
  for (std::size_t at = 0; at < earlier.size(); ++at) {
    stored_waiver entry = earlier[at];
    if (met[at].empty()) ++updated.unmet;
    // An entry without corners is made exact, but only as far as the runs know.
    if (entry.corners.empty() && !met[at].empty()) {
      for (stored_waiver& exact : met[at].entries(has_variants, entry.reason)) {
        if (!ran_all_variants) exact.variants = entry.variants;
        entries.push_back(std::move(exact));
      }
      if (not_run.empty()) continue;
      entry.corners = not_run;
    }
    entries.push_back(std::move(entry));
  }
  for (stored_waiver& each : unreviewed.entries(has_variants)) entries.push_back(std::move(each));
  updated.text = waivers_text(entries);
  if (updated.text.size() <= largest_waiver_file) return updated;
  throw input_error{
      fmt::format("{} entries would pass the limit of {} MiB; mend some findings first",
                  entries.size(), largest_waiver_file / mebibyte)};
}

}  // namespace lcdvp::platform
