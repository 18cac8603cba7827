#include <fmt/core.h>

#include <algorithm>

#include "platform/cli/commands.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"
#include "platform/results/stored_report.hpp"

namespace lcdvp::platform {
namespace {

struct chip_reports {
  std::size_t count = 0;
  coverage points;
  coverage old_instructions;
};

double parse_percent(const std::string& given) {
  std::string_view number = trimmed(given);
  if (!number.empty() && number.back() == '%') number.remove_suffix(1);
  const double percent = parse_number(number);
  if (percent > 100) throw input_error{fmt::format("{} is above 100", in_quotes(given))};
  return percent;
}

// An earlier release's report has no list of points. If no other has one, a stock board gives it.
coverage merged(const std::string& chip, const chip_reports& reports) {
  coverage all = reports.points;
  for (const board& stock : all.total() == 0 ? boards::all() : std::vector<board>{}) {
    if (stock.chip == chip) all.add(coverage{detail::coverage_of(device{stock})});
  }
  for (const auto& [name, hits] : reports.old_instructions.points()) {
    if (all.has(name)) all.add(name, hits);
  }
  return all;
}

}  // namespace

coverage_verdict merge_coverage(const arguments& given) {
  const std::string least_text = given.one("fail-under").value_or("0");
  const double least = with_location("--fail-under", [&] { return parse_percent(least_text); });
  coverage_verdict verdict;
  std::map<std::string, chip_reports> by_chip;
  for (const std::string& file : given.operands) {
    stored_report report = load_report(file == "-" ? "/dev/stdin" : file);
    const bool has_points = report.points.total() != 0;
    const bool has_instructions = report.instructions.total() != 0;
    if (!has_points)
      report.chip = with_location(file, [&] { return chip_named(report.chip).name; });
    if (!has_points || has_instructions) {
      verdict.text +=
          fmt::format("{}: an earlier release wrote it without coverage, so {}\n", file,
                      has_instructions ? "only its instructions count" : "it counts for nothing");
    }
    chip_reports& reports = by_chip[report.chip];
    ++reports.count;
    reports.points.add(report.points);
    reports.old_instructions.add(report.instructions);
  }
  for (const auto& [chip, reports] : by_chip) {
    const coverage all = merged(chip, reports);
    verdict.text += fmt::format("{}{}: {}, from {} report{}\n", verdict.text.empty() ? "" : "\n",
                                chip, all.figure(), reports.count, reports.count == 1 ? "" : "s");
    for (const std::string& hole : all.holes()) verdict.text += "  " + hole + '\n';
    if (!all.is_below(least)) continue;
    verdict.text += fmt::format("FAILED: {} is below {}%\n", chip, least);
    verdict.passed = false;
  }
  return verdict;
}

}  // namespace lcdvp::platform
