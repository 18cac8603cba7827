#include "platform/outputs/reports/verdicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "models/panel/geometry.hpp"
#include "platform/input/formatters.hpp"
#include "platform/results/unjudged.hpp"

namespace lcdvp::platform {
namespace {

using name_list = std::vector<std::string_view>;

// Like "1 error, 2 warnings".
std::string finding_counts(const run_result& run) {
  std::vector<std::string> parts;
  const auto add = [&parts](const auto& items, std::string_view noun, const auto& matches) {
    const auto count = std::count_if(items.begin(), items.end(), matches);
    if (count > 0) parts.push_back(fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s"));
  };
  add(run.failures, "fault",
      [](const failure& run_failure) { return run_failure.what == failure::kind::fault; });
  add(run.failures, "failed expectation",
      [](const failure& run_failure) { return run_failure.what == failure::kind::expectation; });
  for (const auto level : {severity::error, severity::warning, severity::note}) {
    add(run.violations, to_string(level), [&](const violation& broken) {
      return broken.level == level && !run.is_waived_or_expected(broken);
    });
  }
  add(run.violations, "expected violation",
      [&](const violation& broken) { return run.expects(broken); });
  add(run.violations, "waived violation",
      [&](const violation& broken) { return broken.waived && !run.expects(broken); });
  if (parts.empty()) parts.emplace_back("no violations");
  add(run.hints, "hint", [](const hint&) { return true; });
  return fmt::to_string(fmt::join(parts, ", "));
}

// Like "FAILED", and "1 error; the screen is blank".
std::pair<std::string_view, std::string> outcome_of(const run_result& run, const board& lcd_board) {
  return {
      run.interrupted() ? "INTERRUPTED"
      : run.passed()    ? "PASSED"
                        : "FAILED",
      fmt::format("{}{}{}", finding_counts(run), run.interrupted() ? " so far" : "",
                  is_blank(run.snapshots.back(), lcd_board.glass) ? "; the screen is blank" : "")};
}

std::string verdict_line(const run_result& run, const std::string& which, const board& lcd_board) {
  const auto [word, counts] = outcome_of(run, lcd_board);
  return fmt::format("{} {}: {} ({})", word, which, counts, scope_of(run, lcd_board));
}

// Like "A, B and C".
std::string in_a_row(const name_list& names) {
  if (names.size() == 1) return std::string{names.front()};
  return fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

/// Adds `name` to the list of `key`. The keys stay in the order of their coming.
template <class Key>
void add_under(std::vector<std::pair<Key, name_list>>& lists, const Key& key,
               std::string_view name) {
  const auto found =
      std::find_if(lists.begin(), lists.end(), [&](const auto& each) { return each.first == key; });
  (found != lists.end() ? *found : lists.emplace_back(key, name_list{})).second.push_back(name);
}

/// A session's runs, as each of its variants at each of its corners.
struct run_grid {
  explicit run_grid(const session_result& session) : result{session} {
    for (const run_result& run : result.runs)
      corners += run.variant == result.runs.front().variant ? 1 : 0;
    variants = result.runs.size() / corners;
  }

  /// Each set of variants that `runs` has at some corner, with those corners. Slow comes first.
  std::vector<std::pair<name_list, name_list>> rows_of(const std::set<std::size_t>& runs) const {
    std::vector<std::pair<name_list, name_list>> rows;
    for (std::size_t at = 0; at < corners; ++at) {
      name_list titles;
      for (const std::size_t run : runs) {
        if (run % corners == at) titles.push_back(title_of(result.board, result.runs[run].variant));
      }
      add_under(rows, titles, corner_name(result.runs[at].corner));
    }
    return rows;
  }

  const session_result& result;
  std::size_t corners = 0, variants = 0;
};

// What the first cause of a failed run asks for. Empty if no number says that.
std::string need_of(const run_result& run) {
  std::optional<std::size_t> first;
  for (std::size_t at = 0; at < run.violations.size(); ++at) {
    if (!run.fails_by(run.violations[at]) || !run.follows_from[at].empty()) continue;
    if (!first || run.violations[at].time < run.violations[*first].time) first = at;
  }
  return first && *first < run.needs.size() && run.aftermath.spare.count(*first) == 0
             ? run.needs[*first]
             : "";
}

// Like "the ST7066U, which needs 3.5 V for VIH, and the KS0066U and AIP31066, which need …".
std::string failing_variants(const session_result& result, std::string_view corner) {
  std::vector<std::pair<std::string, name_list>> by_need;
  for (const run_result& run : result.runs) {
    if (corner_name(run.corner) == corner && !run.passed())
      add_under(by_need, need_of(run), title_of(result.board, run.variant));
  }
  std::vector<std::string> parts;
  for (const auto& [need, titles] : by_need) {
    parts.push_back("the " + in_a_row(titles));
    if (!need.empty())
      parts.back() += fmt::format(", which need{} {}", titles.size() == 1 ? "s" : "", need);
  }
  return fmt::to_string(fmt::join(parts, ", and "));
}

// Like "; warnings on the ST7066U", for the runs that pass.
std::string warnings_of(const session_result& result) {
  std::set<std::size_t> warned;
  for (std::size_t at = 0; at < result.runs.size(); ++at) {
    for (const violation& each : result.runs[at].violations) {
      if (each.level == severity::warning && result.runs[at].passed() &&
          !result.runs[at].is_waived_or_expected(each))
        warned.insert(at);
    }
  }
  if (warned.empty()) return {};
  const std::string which = which_runs(warned, result);
  return fmt::format("; warnings {}", which.empty() ? "on all" : which);
}

std::string verdict_of_variants(const run_grid& grid, const std::set<std::size_t>& failed) {
  const char* const everywhere = grid.corners > 1 ? " at every corner" : "";
  if (failed.empty())
    return fmt::format("PASSED on every variant{}{}", everywhere, warnings_of(grid.result));
  if (failed.size() == grid.result.runs.size())
    return fmt::format("FAILED on every variant{}", everywhere);
  auto rows = grid.rows_of(failed);
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto& a, const auto& b) { return a.first.size() < b.first.size(); });
  std::vector<std::string> parts;
  for (const auto& [titles, corners] : rows) {
    const std::string where = rows.size() > 1 ? fmt::format("at {} ", in_a_row(corners)) : "";
    const std::string which = titles.empty() ? (parts.empty() ? "all variants" : "all")
                              : titles.size() == grid.variants
                                  ? "none"
                                  : "all but " + failing_variants(grid.result, corners.front());
    parts.push_back(fmt::format("{}on {}", where, which));
  }
  return fmt::format("FAILED: passes {}{}", fmt::join(parts, "; "), warnings_of(grid.result));
}

std::string verdict_of_corners(const session_result& result) {
  name_list good, bad;
  for (const auto& run : result.runs)
    (run.passed() ? good : bad).push_back(corner_name(run.corner));
  if (bad.empty()) return "PASSED at every corner";
  if (good.empty()) return "FAILED at every corner";
  return fmt::format(
      "FAILED: passes only at {}, not at {}.\n"
      "Oscillators vary from part to part, so this could fail on some modules.",
      fmt::join(good, ", "), fmt::join(bad, ", "));
}

}  // namespace

bool is_blank(const snapshot& seen, const glass& lcd_glass) {
  constexpr double faintest_dot = 0.02;
  bool has_dot = false;
  detail::for_each_crossing(lcd_glass, [&](int com, int seg) {
    has_dot = has_dot || (static_cast<std::size_t>(com) < seen.exposure.dots.size() &&
                          seen.exposure.dots[com][seg]);
  });
  return !has_dot || darkness(lcd_glass, seen.vrms.max) < faintest_dot;
}

std::string scope_of(const run_result& run, const board& lcd_board) {
  return fmt::format("{}, {}for {}", lcd_board.name,
                     run.cpu ? fmt::format("{} at {}, ", run.cpu->name, run.cpu->clock) : "",
                     run.snapshots.back().time);
}

std::vector<std::string> unjudged_lines(const session_result& result) {
  std::vector<std::string> lines;
  for (const run_result& run : result.runs) {
    for (const unjudged_part& part : unjudged_parts(run)) {
      const std::string line = "not judged: " + part.message;
      if (std::find(lines.begin(), lines.end(), line) == lines.end()) lines.push_back(line);
    }
  }
  return lines;
}

std::string which_run(const run_result& run, const session_result& result) {
  const std::string at = fmt::format("at {}", corner_name(run.corner));
  return result.names_variants()
             ? fmt::format("on the {} {}", title_of(result.board, run.variant), at)
             : at;
}

std::string which_runs(const std::set<std::size_t>& runs, const session_result& result) {
  const run_grid grid{result};
  std::vector<std::string> parts;
  for (const auto& [titles, corners] : grid.rows_of(runs)) {
    if (titles.empty()) continue;
    std::vector<std::string> words;
    if (titles.size() < grid.variants) words.push_back("on the " + in_a_row(titles));
    if (corners.size() < grid.corners) words.push_back("at " + in_a_row(corners));
    parts.push_back(fmt::to_string(fmt::join(words, " ")));
  }
  return fmt::to_string(fmt::join(parts, ", and "));
}

std::string verdict_of(const run_result& run, const session_result& result) {
  return verdict_line(run, which_run(run, result), result.board);
}

std::vector<std::pair<std::string, bool>> verdicts_of_runs(const session_result& result,
                                                           bool merge) {
  const run_grid grid{result};
  merge = merge && grid.corners > 1 && grid.variants > 1;
  std::vector<std::pair<std::string_view, std::string>> outcomes;
  outcomes.reserve(result.runs.size());
  for (const run_result& run : result.runs) outcomes.push_back(outcome_of(run, result.board));
  // A line is for some variants at some corners, with no exception.
  const auto is_with = [&](std::size_t first, std::size_t next) {
    for (std::size_t start = 0; start < result.runs.size(); start += grid.corners) {
      if ((outcomes[start + first % grid.corners] == outcomes[first]) !=
          (outcomes[start + next % grid.corners] == outcomes[first]))
        return false;
    }
    return outcomes[next] == outcomes[first];
  };
  std::vector<std::pair<std::string, bool>> lines;
  std::set<std::size_t> told;
  for (std::size_t first = 0; first < result.runs.size(); ++first) {
    if (told.count(first) != 0) continue;
    const run_result& run = result.runs[first];
    std::set<std::size_t> alike{first};
    for (std::size_t next = first; merge && next < result.runs.size(); ++next) {
      if (is_with(first, next)) alike.insert(next);
    }
    const std::string which = merge ? which_runs(alike, result) : which_run(run, result);
    lines.emplace_back(verdict_line(run, which.empty() ? "in every run" : which, result.board),
                       run.passed());
    told.merge(alike);
  }
  return lines;
}

std::string verdict_of(const session_result& result) {
  if (result.runs.size() == 1) return {};
  const run_grid grid{result};
  std::set<std::size_t> failed;
  for (std::size_t at = 0; at < result.runs.size(); ++at) {
    if (result.runs[at].interrupted())
      return fmt::format("INTERRUPTED before every {} had finished",
                         grid.variants > 1 ? "run" : "corner");
    if (!result.runs[at].passed()) failed.insert(at);
  }
  return grid.variants > 1 ? verdict_of_variants(grid, failed) : verdict_of_corners(result);
}

}  // namespace lcdvp::platform
