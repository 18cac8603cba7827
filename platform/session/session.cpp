#include "platform/session/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "platform/input/input_error.hpp"
#include "platform/results/make_result.hpp"
#include "platform/session/corner_run.hpp"

namespace lcdvp::platform {

picoseconds session_options::last_observation() const {
  picoseconds last{};
  for (const auto time : snapshots) last = std::max(last, time);
  for (const auto& check : text_checks) last = std::max(last, check.time.value_or(last));
  return last;
}

picoseconds session_options::last_event() const {
  picoseconds last = last_observation();
  for (const auto& key : keys) {
    last = std::max(last, key.period.max == never ? key.period.min : key.period.max);
  }
  return last;
}

void require_row(const board& lcd_board, int row) {
  int rows = 0;
  for (const auto& area : lcd_board.glass.areas)
    rows = std::max(rows, area.text_row.value_or(-1) + 1);
  if (row >= 1 && row <= rows) return;
  throw input_error{fmt::format(
      "the glass of {} has no row {}; {}", lcd_board.name, row,
      rows == 0 ? std::string{"it shows no text"} : fmt::format("its rows are 1 to {}", rows))};
}

void require_keys(const board& lcd_board) {
  if (chip_named(lcd_board.chip).scans_keys) return;
  std::string message = fmt::format("{} has no keys", lcd_board.name);
  for (const board& stock : boards::all()) {
    const chip_info& chip = chip_named(stock.chip);
    if (!chip.scans_keys) continue;
    message += fmt::format("; only an {} board, such as {}, has", chip.title, stock.name);
    break;
  }
  throw input_error{message};
}

session_result run_session(const board& lcd_board, const host_plan& plan,
                           const session_options& options) {
  std::size_t running = options.specimens.size();
  std::exception_ptr first_error;
  // A scanning display never runs out of events, so the last host to end stops the kernel.
  const auto on_end = [&](const std::exception_ptr& error) {
    if (!first_error) first_error = error;
    if (--running == 0 || error) sc_core::sc_pause();
  };

  settler settled;
  std::vector<std::unique_ptr<corner_run>> corner_runs;
  const specimen followed = followed_among(options.specimens, lcd_board);
  const bool several_variants =
      options.specimens.front().variant != options.specimens.back().variant;
  for (const specimen& part : options.specimens) {
    const std::string name = boost::replace_all_copy(short_name(part, several_variants), ".", "_");
    corner_runs.push_back(std::make_unique<corner_run>(name.c_str(), with_specimen(lcd_board, part),
                                                       part == followed, plan, options, settled,
                                                       on_end));
  }
  sc_core::sc_start();
  if (first_error) std::rethrow_exception(first_error);

  std::vector<run_result> runs;
  runs.reserve(corner_runs.size());
  for (const auto& finished : corner_runs) runs.push_back(finished->take_result());
  return make_result(lcd_board, std::move(runs), plan.sources, options.stored_waivers);
}

}  // namespace lcdvp::platform
