#include "platform/outputs/reports/reports.hpp"

#include <fmt/core.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "platform/input/formatters.hpp"
#include "platform/outputs/glass_view.hpp"
#include "platform/outputs/reports/findings.hpp"
#include "platform/outputs/reports/verdicts.hpp"

namespace lcdvp::platform {
namespace {

enum class tint { red = 31, green = 32, yellow = 33, cyan = 36 };

// The usual report has this many findings in detail, and then this many by their first lines.
constexpr std::size_t usual_details = 2, usual_headings = 4, usual_callers = 4;

// Makes the text printable, and colours its first line.
std::string with_coloured_heading(std::string_view text, tint shade, const terminal& screen) {
  std::string safe = for_terminal(text) + '\n';
  if (!screen.colour) return safe;
  safe.insert(safe.find('\n'), "\033[0m");
  return fmt::format("\033[1;{}m{}", static_cast<int>(shade), safe);
}

std::string snapshot_text(const snapshot& seen, const glass& lcd_glass, const terminal& screen) {
  std::string text = glass_view(lcd_glass, seen.exposure, screen) + '\n';
  for (const auto& row : seen.text) text += fmt::format("|{}|\n", for_terminal(row));
  return text + fmt::format(
                    "at {}: {:.1f} frames/s, VLCD {:.2f} V, dots {:.2f} to {:.2f} V RMS, {:.1f} uA "
                    "on average\n\n",
                    to_string(seen.time), seen.exposure.frame_rate.value, seen.supplies.vlcd.value,
                    seen.vrms.min.value, seen.vrms.max.value, seen.current.average.value * 1e6);
}

// The usual report leaves out the middle of a long list, which is the least telling.
std::string callers_text(const std::vector<source_frame>& frames, std::size_t first, bool full) {
  std::string text;
  const std::size_t count = frames.size() - first;
  for (std::size_t place = 0; place < count; ++place) {
    if (!full && count > usual_callers && place > 0 && place + usual_callers - 2 < count) {
      if (place == 1) text += fmt::format("\n    through {} more calls", count - usual_callers + 1);
    } else {
      text += "\n    called from " + frame_text(frames[first + place]);
    }
  }
  return text;
}

std::string heading_of(const finding_group& group, const session_result& result) {
  const std::string runs = which_runs(group.runs, result);
  return fmt::format("{}{}{}: {} [{}]{}{}", group.head().where,
                     group.head().where.empty() ? "" : ": ", group.kind, group.first.message,
                     group.name, runs.empty() ? "" : " ", runs);
}

// The outermost call that does not lead to the line to change too.
std::string way_to_access(const finding_group& group) {
  const auto is_same = [](const source_frame& a, const source_frame& b) {
    return a.where == b.where;
  };
  const auto& access = group.access_frames;
  const auto own = std::mismatch(access.rbegin(), access.rend() - 1, group.frames.rbegin(),
                                 group.frames.rend() - 1, is_same)
                       .first;
  return own == access.rend() - 1 ? "" : ", by way of " + frame_text(*own);
}

std::string details_of(const finding_group& group, bool full) {
  const violation& first = group.first;
  std::string text = fmt::format("\n    at {}", first.time);
  if (group.count > 1) text += fmt::format(", and {} more", group.count - 1);
  if (group.origins > 1) text += fmt::format(" through {} paths", group.origins);
  if (!group.head().function.empty()) text += ", in " + group.head().function;
  if (group.own_frame != 0) text += ", by way of " + frame_text(group.frames.front());
  text += callers_text(group.frames, group.own_frame + 1, full);
  if (!group.access_frames.empty()) {
    text += "\n    the access is at " + frame_text(group.access_frames.front());
    text += full ? callers_text(group.access_frames, 1, full) : way_to_access(group);
  }
  if (!group.has_moment) text.clear();
  if (!first.requirement.empty())
    text +=
        fmt::format("\n    {}: {}", first.source.empty() ? "why" : first.source, first.requirement);
  if (!first.advice.empty()) text += "\n    fix: " + first.advice;
  if (!group.follows_from.empty()) text += "\n    follows from " + group.follows_from;
  return group.acceptance.empty() ? text : text + "\n    " + group.acceptance;
}

std::string consequences_line(const finding_group& group) {
  std::vector<std::string> rules;
  for (const finding_group& each : group.consequences) {
    if (std::find(rules.begin(), rules.end(), each.name) == rules.end()) rules.push_back(each.name);
  }
  return rules.empty() ? "" : fmt::format("\n    and as a consequence: {}", fmt::join(rules, ", "));
}

std::string finding_text(const finding_group& group, const std::string& details,
                         const session_result& result, const terminal& screen) {
  constexpr tint tints[] = {tint::cyan, tint::yellow, tint::red};
  return with_coloured_heading(
      heading_of(group, result) + details,
      group.acceptance.empty() ? tints[static_cast<int>(group.first.level)] : tint::cyan, screen);
}

std::string left_out(std::size_t count, std::string_view noun) {
  return fmt::format("and {} more {}{}; --full shows all\n", count, noun, count == 1 ? "" : "s");
}

std::string findings_text(const session_result& result, const terminal& screen, bool full) {
  const std::vector<finding_group> groups = grouped_findings(result, /*merge=*/!full);
  std::string text;
  for (std::size_t place = 0; place < groups.size(); ++place) {
    const finding_group& group = groups[place];
    if (!full && place == usual_details + usual_headings)
      return text + left_out(groups.size() - place, "finding");
    const std::string details = full ? details_of(group, full)
                                : place < usual_details
                                    ? details_of(group, full) + consequences_line(group)
                                : group.acceptance.empty() ? ""
                                                           : ", " + group.acceptance;
    text += finding_text(group, details, result, screen);
    for (std::size_t next = 0; full && next < group.consequences.size(); ++next) {
      text += finding_text(group.consequences[next], details_of(group.consequences[next], full),
                           result, screen);
    }
  }
  return text;
}

std::string failures_text(const session_result& result, const terminal& screen, bool full) {
  std::string text;
  const auto runs_with = runs_of_failures(result);
  std::set<failure_identity> shown;
  std::size_t count = 0;
  for (const run_result& run : result.runs) {
    for (const failure& each : run.failures) {
      if (!shown.emplace(each.where, each.message).second && !full) continue;
      if (++count > usual_details + usual_headings && !full) continue;
      std::string runs = which_runs(runs_with.at({each.where, each.message}), result);
      if (full && !runs.empty()) runs = which_run(run, result);
      text += with_coloured_heading(
          fmt::format("{}{}{}{}: {}{}", each.where, each.where.empty() ? "" : ": ",
                      each.what == failure::kind::expectation ? "failed " : "",
                      kind_name(each.what), each.message, runs.empty() ? "" : ", " + runs),
          tint::red, screen);
      if (full || count <= usual_details) text += failure_details(each, result.board.glass, screen);
    }
  }
  return full || count <= usual_details + usual_headings
             ? text
             : text + left_out(count - usual_details - usual_headings, "failure");
}

std::string cpu_text(const origin& cpu) {
  return fmt::format("{}{}{}{}", cpu.where, cpu.function.empty() ? "" : ", in ", cpu.function,
                     callers_text(frames_of(cpu), 1, /*full=*/false));
}

// Each variant has limits of its own, so a row is that of the one with the least margin.
std::string margins_text(const session_result& result) {
  std::vector<std::pair<timing_margin, std::string_view>> rows;
  for (const run_result& run : result.runs) {
    if (run.corner != result.typical().corner) continue;
    for (const timing_margin& next : run.margins) {
      const auto same = std::find_if(rows.begin(), rows.end(), [&](const auto& row) {
        return row.first.symbol == next.symbol && row.first.cycle == next.cycle;
      });
      const std::pair row{next, title_of(result.board, run.variant)};
      if (same == rows.end()) {
        rows.push_back(row);
      } else if (next.margin() < same->first.margin()) {
        *same = row;
      }
    }
  }
  if (rows.empty()) return {};
  constexpr const char* layout = "{:<14}{:>15}{:>12}{:>12}{}{}\n";
  std::string text = fmt::format(layout, "AC limit", "required", "worst", "margin", "", "");
  for (const auto& [worst, title] : rows) {
    text += fmt::format(layout, fmt::format("{} {}", worst.symbol, worst.cycle),
                        fmt::format("{}{}", worst.maximum ? "<= " : ">= ", worst.limit),
                        to_string(worst.measured), to_string(worst.margin()),
                        result.names_variants() ? fmt::format("  {}", title) : "",
                        worst.judged ? "" : "  cannot be judged at this sample rate");
  }
  return text + '\n';
}

// Of several runs, the usual report draws the first that fails.
const run_result& drawn_run(const session_result& result) {
  const auto failed = std::find_if(result.runs.begin(), result.runs.end(),
                                   [](const run_result& run) { return !run.passed(); });
  return result.typical().passed() && failed != result.runs.end() ? *failed : result.typical();
}

}  // namespace

void write_text_report(const session_result& result, const terminal& screen, bool full,
                       const text_sink& out) {
  const glass& lcd_glass = result.board.glass;
  const run_result& drawn = drawn_run(result);
  for (const run_result& run : result.runs) {
    if (!full && &run != &drawn) continue;
    if (result.runs.size() > 1)
      out(fmt::format("== {} ==\n", short_name(run, result.names_variants())));
    run.snapshots.for_each(
        [&](const snapshot& seen) { out(snapshot_text(seen, lcd_glass, screen)); });
  }
  std::string text;
  std::string findings = findings_text(result, screen, full) + failures_text(result, screen, full);
  if (full || findings.empty()) text += margins_text(result);
  if (!findings.empty() && !result.source_hint.empty())
    findings += for_terminal(result.source_hint) + '\n';
  const bool may_hang = is_blank(drawn.snapshots.back(), lcd_glass) || !drawn.passed();
  if (drawn.ended_at && (full || (may_hang && drawn.failures.empty()))) {
    findings += for_terminal("at the end the CPU was at " + cpu_text(*drawn.ended_at)) + '\n';
  }
  if (!findings.empty()) text += findings + '\n';
  text += fmt::format("coverage: {}\n", result.coverage().figure());
  for (const std::string& line : unjudged_lines(result))
    text += with_coloured_heading(line, tint::yellow, screen);
  const auto add_verdict = [&](const std::string& verdict, bool passed) {
    if (!verdict.empty())
      text += with_coloured_heading(verdict, passed ? tint::green : tint::red, screen);
  };
  for (const auto& [verdict, passed] : verdicts_of_runs(result, /*merge=*/!full))
    add_verdict(verdict, passed);
  add_verdict(verdict_of(result), result.passed());
  out(text);
}

std::string failure_details(const failure& run_failure, const glass& lcd_glass,
                            const terminal& screen) {
  std::string text = fmt::format("    at {}", run_failure.time);
  if (run_failure.cpu) text += ", with the CPU at " + cpu_text(*run_failure.cpu);
  text = for_terminal(text) + '\n';
  if (!run_failure.screen) return text;
  for (const auto& row : run_failure.screen->text)
    text += fmt::format("    |{}|\n", for_terminal(row));
  if (run_failure.screen->text.empty())
    text += glass_view(lcd_glass, run_failure.screen->exposure, screen);
  return text;
}

std::string trace_line(const access& word) {
  return fmt::format("{:14.3f} us  {}  RS={:d}  {:02X}  {}{}{}\n", in_seconds(word.time) * 1e6,
                     word.write ? "write" : "read ", word.rs, word.word, for_terminal(word.meaning),
                     word.chip == 0 ? "" : "  (chip 2)", word.lost ? "  (lost)" : "");
}

}  // namespace lcdvp::platform
