#include "platform/outputs/reports/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "models/core/rules/hints.hpp"
#include "models/panel/geometry.hpp"
#include "platform/input/formatters.hpp"
#include "platform/input/text.hpp"
#include "platform/results/causes.hpp"
#include "platform/results/unjudged.hpp"

namespace lcdvp::platform {
namespace {

// One mistake gives the same words each time, but other numbers and units. A hint comes once for
// each pin, so there a name such as PC0 is no number.
std::string without_numbers(std::string_view message, bool is_hint) {
  std::string words;
  for (const std::string_view word : split(message, ' ')) {
    const bool has_digit = std::any_of(word.begin(), word.end(),
                                       [](unsigned char each) { return std::isdigit(each); });
    const bool is_name = is_hint && has_digit && word.front() >= 'A' && word.front() <= 'Z';
    if (is_name || (!has_digit && word.size() > 3)) words += word;
  }
  return words;
}

class finding_list {
 public:
  finding_list(const source_files& sources, bool merge) : sources_{sources}, merge_{merge} {}

  void add(finding_group next, const run_result& run) {
    const origin& head = next.first.change_at ? *next.first.change_at : next.first.origin;
    next.frames = frames_of(head);
    if (next.first.change_at) next.access_frames = frames_of(next.first.origin);
    next.own_frame = next.first.change_at ? 0 : sources_.own_frame(next.frames);
    // A capture's origins are only times.
    std::string key =
        fmt::format("{}\n{}\n{}\n{}\n{}\n{}", next.name, next.first.symbol, next.acceptance,
                    next.follows_from, head.where.substr(0, head.where.rfind('@')),
                    without_numbers(next.first.message, next.kind == "hint"));
    if (!merge_) key += fmt::format("\n{}\n{}", next.run, groups.size());
    const auto [known, added] = places_.try_emplace(key, groups.size());
    if (added) groups.push_back(next);
    finding_group& group = groups[known->second];
    group.corners.insert(run.corner);
    if (group.run != next.run) return;
    group.count += next.first.count;
    ++group.origins;
    if (!sources_.is_library(group.head()) || sources_.is_library(next.head())) return;
    group.first = std::move(next.first);
    group.frames = std::move(next.frames);
    group.access_frames = std::move(next.access_frames);
    group.own_frame = next.own_frame;
    group.place = next.place;
  }

  std::vector<finding_group> groups;

 private:
  const source_files& sources_;
  bool merge_;
  std::map<std::string, std::size_t> places_;
};

void add_run(finding_list& list, const run_result& run, std::size_t number) {
  for (const hint& each : run.hints) {
    finding_group next{"hint", each.name, {}, {}};
    next.first.rule = each.name;
    next.first.level = is_advice(each) ? severity::note : severity::warning;
    next.first.time = each.time;
    next.first.message = each.message;
    next.first.advice = each.advice;
    next.first.origin = each.origin;
    next.has_moment = each.type->has_moment;
    next.leads = blames_bus(each);
    next.run = number;
    list.add(std::move(next), run);
  }
  for (std::size_t place = 0; place < run.violations.size(); ++place) {
    const violation& broken = run.violations[place];
    finding_group next{std::string{to_string(broken.level)}, broken.rule, broken, {}};
    next.acceptance = run.expects(broken) ? "expected by the script"
                      : broken.waived     ? "waived"
                                          : "";
    next.follows_from = run.follows_from[place];
    next.run = number;
    next.place = place;
    list.add(std::move(next), run);
  }
}

auto rank_of(const finding_group& group) {
  const bool is_hint = group.kind == "hint";
  const int rank = !group.acceptance.empty()              ? 5
                   : group.first.level == severity::note  ? 4
                   : group.leads                          ? 0
                   : group.first.level == severity::error ? 1
                   : is_hint                              ? 2
                                                          : 3;
  return std::pair{rank, group.leads ? picoseconds{} : group.first.time};
}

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

}  // namespace

std::vector<finding_group> grouped_findings(const session_result& result, bool merge) {
  finding_list list{result.sources, merge};
  const std::size_t typical = &result.typical() - result.runs.data();
  add_run(list, result.typical(), typical);
  for (std::size_t number = 0; number < result.runs.size(); ++number) {
    if (number != typical) add_run(list, result.runs[number], number);
  }
  std::vector<finding_group> roots;
  std::copy_if(list.groups.begin(), list.groups.end(), std::back_inserter(roots),
               [](const finding_group& each) { return each.follows_from.empty(); });
  for (const finding_group& each : list.groups) {
    if (each.follows_from.empty()) continue;
    const auto cause = std::find_if(roots.begin(), roots.end(), [&](const finding_group& root) {
      return root.name == each.follows_from && root.acceptance.empty() &&
             root.corners.count(result.runs[each.run].corner) != 0;
    });
    (cause != roots.end() ? cause->consequences : roots).push_back(each);
  }
  std::stable_sort(roots.begin(), roots.end(),
                   [](const auto& a, const auto& b) { return rank_of(a) < rank_of(b); });
  return roots;
}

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

std::string verdict_of(const run_result& run, const board& lcd_board) {
  const char* word = run.interrupted() ? "INTERRUPTED" : run.passed() ? "PASSED" : "FAILED";
  return fmt::format("{} at {}: {}{}{} ({})", word, corner_name(run.corner), finding_counts(run),
                     run.interrupted() ? " so far" : "",
                     is_blank(run.snapshots.back(), lcd_board.glass) ? "; the screen is blank" : "",
                     scope_of(run, lcd_board));
}

std::string verdict_of(const session_result& result) {
  if (result.runs.size() == 1) return {};
  std::vector<std::string_view> good;
  std::vector<std::string_view> bad;
  for (const auto& run : result.runs) {
    if (run.interrupted()) return "INTERRUPTED before every corner had finished";
    (run.passed() ? good : bad).push_back(corner_name(run.corner));
  }
  if (bad.empty()) return "PASSED at every corner";
  if (good.empty()) return "FAILED at every corner";
  return fmt::format(
      "FAILED: passes only at {}, not at {}.\n"
      "Oscillators vary from part to part, so this could fail on some modules.",
      fmt::join(good, ", "), fmt::join(bad, ", "));
}

}  // namespace lcdvp::platform
