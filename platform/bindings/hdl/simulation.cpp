#include "platform/bindings/hdl/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <map>
#include <utility>
#include <vector>

#include "platform/bindings/hdl/checked.hpp"
#include "platform/bindings/hdl/signal_watch.hpp"
#include "platform/outputs/output_file.hpp"

namespace lcdvp::hdl {
namespace {

struct outcome {
  const parameters* given;
  bool passed;
  std::array<std::string, report_kinds.size()> reports{};
};

struct simulation {
  std::deque<instance> instances;
  std::vector<int> running;
  std::map<std::string, outcome> outcomes;  ///< By place.
  std::recursive_mutex turn;
  bool failed = false;
};

// Never destroyed, since a model's own destructor may still call it as the process exits.
simulation& the_simulation() {
  static auto& all = *new simulation;
  return all;
}

// A report has one board. So that it can be a gate, the named file gets a failing one, if any.
void write_reports(const std::map<std::string, outcome>& outcomes) {
  const auto failing = std::find_if(outcomes.begin(), outcomes.end(),
                                    [](const auto& each) { return !each.second.passed; });
  const outcome& gate = (failing == outcomes.end() ? outcomes.begin() : failing)->second;
  std::vector<named_bytes> files;
  for (std::size_t which = 0; which < report_kinds.size(); ++which) {
    const std::filesystem::path file = gate.given->report_files[which];
    if (file.empty()) continue;
    const file_kind kind = report_kinds[which].file;
    files.push_back({file, gate.reports[which], kind});
    const bool is_stream = file == "-" || (exists(file) && !is_regular_file(file));
    if (outcomes.size() == 1 || is_stream) continue;
    for (const auto& [path, each] : outcomes) {
      std::string place = path;
      std::replace(place.begin(), place.end(), '/', '_');
      const std::string name =
          fmt::format("{}.{}{}", file.stem().string(), place, file.extension().string());
      files.push_back({file.parent_path() / name, each.reports[which], kind});
    }
  }
  write_files(files);
}

void check_report_files(const parameters& given) {
  const auto& files = given.report_files;
  for (std::size_t which = 0; which < files.size(); ++which) {
    if (files[which].empty()) continue;
    check_destination(files[which], report_kinds[which].file);
    for (std::size_t other = 0; other < which; ++other) {
      if (platform::output_file{files[which]}.replaces(files[other]))
        throw std::runtime_error{fmt::format("'{}' is named for two reports", files[which])};
    }
  }
}

outcome end_display(instance& display, double now) {
  lcdvp_device* const lcd = display.device();
  const std::int64_t time = display.reach(now);
  outcome made{&display.given(), false};
  if (was_signalled()) {
    checked(lcdvp_interrupt(lcd, "a signal"));
  } else {
    made.passed = checked(lcdvp_finish(lcd, time, display.has_failed_strictly)) == 1;
  }
  print(fmt::format("\n== {} ==\n{}", made.given->place, checked(lcdvp_report(lcd, time, "text"))));
  for (std::size_t which = 0; which < report_kinds.size(); ++which) {
    if (!made.given->report_files[which].empty())
      made.reports[which] = checked(lcdvp_report(lcd, time, report_kinds[which].format));
  }
  if (!made.passed) the_simulation().failed = true;
  return made;
}

// The lock is kept, so that the simulator gets no further before the process dies.
void end_at_last_calls() {
  lock_simulation().release();
  end_instance(0, std::nullopt);
}

// glibc lets a handler call exit, which goes on with the other handlers and gives the new status.
void set_exit_status(int status, void* /*argument*/) {
  if (status != 0) return;
  simulation& all = the_simulation();
  // It is too late for a verdict, since the library's tables may have been destroyed.
  for (const int each : all.running) {
    instance& display = instance_of(each);
    print(fmt::format("lcdvp: warning: {} has no verdict or report; call the model's final()\n",
                      display.given().place));
    all.failed = all.failed || display.news().errors() != 0;
  }
  if (all.failed) std::exit(1);
}

}  // namespace

std::unique_lock<std::recursive_mutex> lock_simulation() {
  return std::unique_lock{the_simulation().turn};
}

int open_instance(const parameters& given) {
  const auto lock = lock_simulation();
  simulation& all = the_simulation();
  if (all.instances.empty()) {
    watch_signals(end_at_last_calls);
    on_exit(set_exit_status, nullptr);
  }
  try {
    check_report_files(given);
    all.instances.emplace_back(given);
  } catch (const std::exception& error) {
    give_up(given.place, error);
  }
  return all.running.emplace_back(static_cast<int>(all.instances.size()));
}

instance& instance_of(int handle) {
  if (handle != 0) return the_simulation().instances.at(handle - 1);
  throw std::runtime_error{
      "the probe is on no display; connect it to a bound instance, and at time zero first wait "
      "for 0 ns"};
}

void end_instance(int handle, std::optional<double> now) {
  const auto lock = lock_simulation();
  simulation& all = the_simulation();
  bool has_news = false;
  double latest = 0;
  for (const instance& each : all.instances) latest = std::max(latest, each.latest());
  for (const int each : std::exchange(all.running, {})) {
    if (handle != 0 && handle != each) {
      all.running.push_back(each);
      continue;
    }
    with_instance(each, [&](instance& display) {
      // A C++ testbench may run one model after another. A pass never replaces a failure.
      outcome made = end_display(display, now.value_or(latest));
      const auto [kept, is_new] = all.outcomes.try_emplace(display.given().place, made);
      if (!is_new && kept->second.passed) kept->second = std::move(made);
      has_news = true;
    });
  }
  if (!all.running.empty() || !has_news) return;
  try {
    write_reports(all.outcomes);
  } catch (const std::exception& error) {
    give_up("the reports", error);
  }
}

bool has_failed() { return the_simulation().failed; }

void give_up(const std::string& place, const std::exception& error) {
  print(fmt::format("lcdvp: error: {}: {}\n", place, error.what()));
  std::exit(2);
}

}  // namespace lcdvp::hdl
