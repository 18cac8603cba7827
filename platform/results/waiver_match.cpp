#include "platform/results/waiver_match.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

bool allows(const std::string& accepted, const std::string& found) {
  return accepted.empty() || accepted == found;
}

bool allows(const finding_place& entry, const finding_place& found) {
  return (!entry.addresses || entry.addresses == found.addresses) &&
         allows(entry.statement, found.statement) &&
         boost::starts_with(found.functions, entry.functions) && entry.rule == found.rule &&
         allows(entry.symbol, found.symbol) && allows(entry.file, found.file);
}

// A value beyond the other end of its range is another mistake.
bool allows(const accepted_occurrence& accepted, const occurrence& found) {
  // The end of a run may leave a lost word without its name.
  if (!found.lost.empty() && !allows(accepted.lost, found.lost)) return false;
  if (!allows(accepted.during, found.during)) return false;
  if (!accepted.at_least && !accepted.at_most) return true;
  const auto& bound = found.is_too_low() ? accepted.at_least : accepted.at_most;
  if (!bound || !found.worst || bound->index() != found.worst->value.index()) return false;
  return found.is_too_low() ? found.worst->value >= *bound : found.worst->value <= *bound;
}

bool applies_at(const stored_waiver& entry, corner which) {
  return entry.corners.empty() || entry.corners.count(which) != 0;
}

bool applies_on(const stored_waiver& entry, std::string_view variant) {
  return entry.variants.empty() ||
         std::count(entry.variants.begin(), entry.variants.end(), variant) != 0;
}

const occurrence* first_not_accepted(const stored_waiver& entry,
                                     const std::vector<occurrence>& kinds) {
  const auto found = std::find_if(kinds.begin(), kinds.end(), [&](const occurrence& each) {
    return std::none_of(entry.occurrences.begin(), entry.occurrences.end(),
                        [&](const accepted_occurrence& known) { return allows(known, each); });
  });
  return entry.occurrences.empty() || found == kinds.end() ? nullptr : &*found;
}

std::string words_for(const occurrence& found) {
  std::string text = found.during.empty()
                         ? "this"
                         : fmt::format("{} lost during {}",
                                       found.lost.empty() ? "a word" : found.lost, found.during);
  if (!found.worst) return text;
  const auto value = std::visit([](auto each) { return to_string(each); }, found.worst->value);
  return found.during.empty() ? value : fmt::format("{}, after {}", text, value);
}

/// For an entry that allows the violation's place. Returns what it does not accept, or nothing.
std::string beyond_entry(const stored_waiver& entry, const run_result& run, std::size_t at) {
  if (!applies_on(entry, run.variant)) return "this variant";
  if (!applies_at(entry, run.corner)) return "this corner";
  const bool is_placed = entry.places != 0 || entry.addresses || !entry.file.empty() ||
                         !entry.functions.empty() || !entry.statement.empty();
  if (is_placed && at >= most_watched_places)
    return fmt::format("the places after the first {}", most_watched_places);
  if (const occurrence* other = first_not_accepted(entry, run.occurrences.at(at)))
    return words_for(*other);
  const std::uint64_t count = run.violations[at].count;
  if (entry.count != 0 && count > static_cast<std::uint64_t>(entry.count))
    return fmt::format("{} occurrences", count);
  return {};
}

// The entry that says most comes first, so that it is a general one that is found to be needless.
std::vector<std::size_t> entries_for(const std::vector<stored_waiver>& entries,
                                     const run_result& run, std::size_t at,
                                     const source_files& sources) {
  const finding_place found = place_of(run.violations[at], sources);
  std::vector<std::size_t> fitting;
  for (std::size_t each = 0; each < entries.size(); ++each) {
    if (allows(entries[each], found) && beyond_entry(entries[each], run, at).empty())
      fitting.push_back(each);
  }
  const auto detail = [&](std::size_t each) {
    const stored_waiver& entry = entries[each];
    return std::tuple{entry.functions.size(), entry.addresses.has_value(), entry.statement.size(),
                      entry.file.size(),      entry.symbol.size(),         !entry.corners.empty(),
                      !entry.variants.empty()};
  };
  std::stable_sort(fitting.begin(), fitting.end(),
                   [&](std::size_t a, std::size_t b) { return detail(a) > detail(b); });
  return fitting;
}

/// Shares out the entries' `places` by augmenting paths, so that their order fails no run.
struct place_sharing {
  bool seat(std::size_t finding) {
    for (const std::size_t entry : fitting[finding]) {
      const auto room = static_cast<std::size_t>(entries[entry].places);
      if (room != 0 && seated[entry].size() == room) continue;
      seated[entry].push_back(finding);
      return true;
    }
    for (const std::size_t entry : fitting[finding]) {
      if (!tried.insert(entry).second) continue;
      for (std::size_t& other : seated[entry]) {
        if (!seat(other)) continue;
        other = finding;
        return true;
      }
    }
    return false;
  }

  const std::vector<stored_waiver>& entries;
  std::vector<std::vector<std::size_t>> fitting{};               ///< The entries of each finding.
  std::vector<std::vector<std::size_t>> seated{entries.size()};  ///< The findings of each entry.
  std::set<std::size_t> tried{};
};

struct entry_use {
  bool is_due = false;  ///< A run to which it applies went to its end.
  bool is_used = false;
  std::string shortfall;
};

void apply_to_run(const std::vector<stored_waiver>& entries, run_result& run,
                  const session_result& result, std::vector<entry_use>& uses) {
  const source_files& sources = result.sources;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < run.violations.size(); ++at) {
    // Garbage is accepted with its cause, and so needs no entry.
    if (!run.is_waived_or_expected(run.violations[at]) && run.aftermath.garbage.count(at) == 0) {
      open.push_back(at);
    } else if (const auto fitting = entries_for(entries, run, at, sources); !fitting.empty()) {
      uses[fitting.front()].is_used = run.violations[at].waived = true;
    }
  }
  const auto matches = match_waivers(entries, run, open, sources);
  for (std::size_t each = 0; each < open.size(); ++each) {
    violation& broken = run.violations[open[each]];
    if (const auto entry = matches[each]) {
      uses[*entry].is_used = broken.waived = true;
      continue;
    }
    const finding_place found = place_of(broken, sources);
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
      if (!uses[entry].shortfall.empty() || !allows(entries[entry], found)) continue;
      const std::string beyond = beyond_entry(entries[entry], run, open[each]);
      uses[entry].shortfall =
          fmt::format("does not accept {} ({})", beyond.empty() ? "a further place" : beyond,
                      short_name(run, result.names_variants()));
    }
  }
  for (std::size_t entry = 0; entry < entries.size() && !run.interrupted(); ++entry)
    uses[entry].is_due |=
        applies_on(entries[entry], run.variant) && applies_at(entries[entry], run.corner);
}

}  // namespace

finding_place place_of(const violation& broken, const source_files& sources) {
  finding_place place;
  place.rule = broken.rule;
  place.symbol = broken.symbol;
  const std::vector<source_frame> frames = frames_of(broken.origin);
  const source_frame& own = frames[sources.own_frame(frames)];
  const std::filesystem::path file = !sources.capture.empty()                ? sources.capture
                                     : sources.scripts.count(own.where) != 0 ? own.where
                                                                             : own.file();
  place.file = printable(file.filename().string());
  if (sources.statement_at) place.statement = printable(sources.statement_at(own.line()));
  std::vector<std::string> addresses;
  for (const source_frame& each : frames) {
    if (!each.function.empty() && !sources.is_library(each))
      place.functions.push_back(each.function);
    if (!each.where.empty()) addresses.push_back(printable(each.where));
  }
  if (place.file.empty() && place.functions.empty()) place.addresses = std::move(addresses);
  return place;
}

std::vector<std::optional<std::size_t>> match_waivers(const std::vector<stored_waiver>& entries,
                                                      const run_result& run,
                                                      const std::vector<std::size_t>& wanted,
                                                      const source_files& sources) {
  place_sharing sharing{entries};
  for (const std::size_t at : wanted) {
    sharing.fitting.push_back(entries_for(entries, run, at, sources));
    // After a failure, the entries that were tried are full for good.
    if (sharing.seat(sharing.fitting.size() - 1)) sharing.tried.clear();
  }
  std::vector<std::optional<std::size_t>> matches(wanted.size());
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    for (const std::size_t finding : sharing.seated[entry]) matches[finding] = entry;
  }
  return matches;
}

void apply_waivers(const std::vector<stored_waiver>& entries, session_result& result) {
  if (entries.empty()) return;
  std::vector<entry_use> uses(entries.size());
  for (run_result& run : result.runs) apply_to_run(entries, run, result, uses);
  for (std::size_t at = 0; at < entries.size(); ++at) {
    const entry_use& use = uses[at];
    if (use.shortfall.empty() && (use.is_used || !use.is_due)) continue;
    for (run_result& run : result.runs) {
      run.warnings.push_back(
          fmt::format("{}: the waiver of {} {}", entries[at].given_at, entries[at].rule,
                      use.shortfall.empty() ? "matches nothing in this run" : use.shortfall));
    }
  }
}

}  // namespace lcdvp::platform
