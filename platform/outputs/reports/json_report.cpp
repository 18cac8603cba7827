#include "platform/outputs/reports/reports.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "platform/results/unjudged.hpp"

namespace lcdvp::platform {
namespace {

using json = nlohmann::ordered_json;

constexpr int report_format = 1;

std::int64_t in_nanoseconds(picoseconds time) {
  return std::chrono::duration_cast<std::chrono::nanoseconds>(time).count();
}

// Rounding hides the last bits of floating-point sums; adding zero turns -0 into 0.
template <class Unit>
double rounded(quantity<Unit> amount) {
  return std::round(amount.value * 1e4) / 1e4 + 0.0;
}

json dots_json(const exposure& seen, const chip_info& chip) {
  json dots = json::object();
  for (std::size_t com = 0; com < chip.com_pins.size(); ++com) {
    std::string row(seen.seg_pins, '.');
    for (int seg = 0; com < seen.dots.size() && seg < seen.seg_pins; ++seg) {
      if (seen.dots[com][seg]) row[seg] = '#';
    }
    dots[chip.com_pins[com]] = row;
  }
  return dots;
}

json snapshot_json(const snapshot& seen, const chip_info& chip) {
  json entry;
  entry["time_ns"] = in_nanoseconds(seen.time);
  entry["text"] = seen.text;
  entry["dots"] = dots_json(seen.exposure, chip);
  entry["frame_hz"] = rounded(seen.exposure.frame_rate);
  entry["volts"]["vlcd"] = rounded(seen.supplies.vlcd);
  for (std::size_t i = 0; i < seen.supplies.v.size(); ++i) {
    entry["volts"]["v" + std::to_string(i + 1)] = rounded(seen.supplies.v[i]);
  }
  entry["vrms"]["max"] = rounded(seen.vrms.max);
  entry["vrms"]["min"] = rounded(seen.vrms.min);
  entry["vdc"] = rounded(seen.vdc);
  entry["current_ua"]["now"] = rounded(seen.current.present * 1e6);
  entry["current_ua"]["average"] = rounded(seen.current.average * 1e6);
  entry["pins"] = json::object();
  for (const auto& [name, high] : seen.pins) entry["pins"][name] = high ? 1 : 0;
  entry["state"] = seen.state;
  entry["backlight"] = seen.exposure.backlight;
  entry["cursor"] = nullptr;
  if (seen.cursor) entry["cursor"] = {{"row", seen.cursor->row}, {"column", seen.cursor->column}};
  return entry;
}

json place_json(const origin& place) {
  return {{"where", place.where}, {"function", place.function}, {"callers", place.callers}};
}

json violation_json(const violation& broken, bool expected, const std::string& follows_from) {
  json entry;
  entry["rule"] = broken.rule;
  entry["severity"] = to_string(broken.level);
  entry["time_ns"] = in_nanoseconds(broken.time);
  entry["count"] = broken.count;
  entry["message"] = broken.message;
  entry["where"] = broken.origin.where;
  entry["symbol"] = broken.symbol;
  entry["requirement"] = broken.requirement;
  entry["source"] = broken.source;
  entry["advice"] = broken.advice;
  entry["function"] = broken.origin.function;
  entry["callers"] = broken.origin.callers;
  entry["waived"] = broken.waived;
  entry["expected"] = expected;
  entry["follows_from"] = follows_from.empty() ? json{} : json(follows_from);
  entry["change_at"] = broken.change_at ? place_json(*broken.change_at) : json{};
  return entry;
}

json hint_json(const hint& given) {
  json entry;
  entry["hint"] = given.name;
  entry["time_ns"] = in_nanoseconds(given.time);
  entry["message"] = given.message;
  entry["advice"] = given.advice;
  entry["where"] = given.origin.where;
  entry["function"] = given.origin.function;
  entry["callers"] = given.origin.callers;
  return entry;
}

json failure_json(const failure& run_failure) {
  json entry;
  entry["kind"] = kind_name(run_failure.what);
  entry["time_ns"] = in_nanoseconds(run_failure.time);
  entry["message"] = run_failure.message;
  entry["where"] = run_failure.where;
  if (run_failure.screen) entry["text"] = run_failure.screen->text;
  if (run_failure.cpu) entry["cpu"] = place_json(*run_failure.cpu);
  return entry;
}

json margin_json(const timing_margin& worst) {
  const auto exact_nanoseconds = [](picoseconds time) {
    return static_cast<double>(time.count()) / 1000;
  };
  json entry;
  entry["symbol"] = worst.symbol;
  entry["cycle"] = worst.cycle;
  entry["bound"] = worst.maximum ? "max" : "min";
  entry["limit_ns"] = exact_nanoseconds(worst.limit);
  entry["measured_ns"] = exact_nanoseconds(worst.measured);
  entry["margin_ns"] = exact_nanoseconds(worst.margin());
  entry["judged"] = worst.judged;
  return entry;
}

json coverage_json(const coverage& counted) {
  json entry{{"covered", counted.covered()}, {"total", counted.total()}};
  json& points = entry["points"] = json::object();
  for (const auto& [name, hits] : counted.points()) points[name] = hits;
  return entry;
}

/// The list of snapshots is left empty.
json run_json(const run_result& run) {
  json entry;
  entry["corner"] = corner_name(run.corner);
  entry["variant"] = run.variant.empty() ? json{} : json(run.variant);
  entry["passed"] = run.passed();
  entry["interrupted"] = run.interrupted();
  entry["reads"] = run.reads;
  for (const char* list : {"snapshots", "violations", "hints", "failures", "margins"})
    entry[list] = json::array();
  for (std::size_t place = 0; place < run.violations.size(); ++place) {
    const violation& broken = run.violations[place];
    entry["violations"].push_back(
        violation_json(broken, run.expects(broken), run.follows_from[place]));
  }
  for (const hint& each : run.hints) entry["hints"].push_back(hint_json(each));
  for (const auto& run_failure : run.failures)
    entry["failures"].push_back(failure_json(run_failure));
  for (const auto& worst : run.margins) entry["margins"].push_back(margin_json(worst));
  entry["warnings"] = run.warnings;
  entry["console"] = run.console;
  entry["ended_at"] = run.ended_at ? place_json(*run.ended_at) : json{};
  entry["cpu"] = run.cpu ? json(run.cpu->name) : json{};
  entry["clock_hz"] = run.cpu ? json(std::llround(run.cpu->clock.value)) : json{};
  entry["not_judged"] = json::array();
  for (const unjudged_part& part : unjudged_parts(run))
    entry["not_judged"].push_back({{"kind", part.kind}, {"message", part.message}});
  entry["instructions"] = json::object();
  for (const auto& [name, count] : run.usage.instructions) {
    if (count != 0) entry["instructions"][name] = count;
  }
  entry["coverage"] = coverage_json(run.coverage);
  return entry;
}

std::string text_of(const json& value) {
  return value.dump(2, ' ', true, json::error_handler_t::replace);
}

void write_snapshots(const run_result& run, const chip_info& chip, const text_sink& out) {
  const std::string indent = "\n        ";
  std::string text;
  run.snapshots.for_each([&](const snapshot& seen) {
    text += indent;
    for (const char each : text_of(snapshot_json(seen, chip)))
      each == '\n' ? text.append(indent) : text += each;
    out(text);
    text = ",";
  });
  out("\n      ");
}

}  // namespace

void write_json_report(const session_result& result, const text_sink& out) {
  const chip_info chip = extended_chip(result.board);
  json report;
  report["format"] = report_format;
  report["board"] = result.board.name;
  report["chip"] = chip.name;
  for (const auto& run : result.runs) report["runs"].push_back(run_json(run));
  const std::string outline = text_of(report) + '\n';

  // No string holds a real newline, so this text stands only where a run's snapshots belong.
  constexpr std::string_view opening = "\n      \"snapshots\": [";
  std::string_view rest = outline;
  for (const auto& run : result.runs) {
    const std::size_t length = rest.find(opening) + opening.size();
    out(rest.substr(0, length));
    rest.remove_prefix(length);
    write_snapshots(run, chip, out);
  }
  out(rest);
}

std::string json_report(const session_result& result) {
  std::string text;
  write_json_report(result, [&](std::string_view piece) { text += piece; });
  return text;
}

std::string json_snapshot(const snapshot& seen, const board& lcd_board) {
  return text_of(snapshot_json(seen, extended_chip(lcd_board))) + '\n';
}

}  // namespace lcdvp::platform
