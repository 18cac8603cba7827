#include "platform/results/make_result.hpp"

#include "models/boards/rule_lookup.hpp"
#include "platform/results/causes.hpp"
#include "platform/results/silence.hpp"
#include "platform/results/waiver_match.hpp"

namespace lcdvp::platform {

void gather_findings(device& lcd, snapshot last, run_result& run) {
  const picoseconds end = last.time;
  static_cast<specimen&>(run) = specimen_of(lcd.board());
  run.snapshots.add(std::move(last), lcd.board().glass);
  if (!run.interrupted()) lcd.finish(end);
  run.violations = lcd.violations(end);
  run.hints = lcd.hints(end);
  run.margins = lcd.pins().margins();
  run.usage = detail::usage_of(lcd);
  run.coverage = coverage{detail::coverage_of(lcd)};
  for (const violation& broken : run.violations) {
    const detail::rule_kind kind = detail::kind_of(broken, lcd.chip());
    if (is_lost_word(kind) && run.waits.count(kind) == 0)
      run.waits.emplace(kind, detail::remedy_of_waiting(lcd, kind));
  }
  if (const auto waiting = run.waits.find(detail::rule_kind::early_word);
      waiting != run.waits.end())
    run.aftermath = detail::aftermath_of_lone_halves(lcd, waiting->second);
}

session_result make_result(const board& lcd_board, std::vector<run_result> runs,
                           source_files sources, const std::vector<stored_waiver>& waivers) {
  session_result result{lcd_board, std::move(runs), {}, std::move(sources)};
  apply_waivers(waivers, result);
  for (run_result& run : result.runs) find_causes(run, chip_named(lcd_board.chip));
  return result;
}

session_result result_so_far(const device& lcd, picoseconds end, run_result run,
                             const std::string& pins_seen) {
  device ended = detail::copy_for_report(lcd);
  if (!run.interrupted()) judge_silence(lcd, ended, end, pins_seen);
  gather_findings(ended, ended.snapshot(end), run);
  return make_result(ended.board(), {std::move(run)});
}

}  // namespace lcdvp::platform
