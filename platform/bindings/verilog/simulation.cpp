#include "platform/bindings/verilog/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <tuple>
#include <utility>
#include <vector>

#include "platform/bindings/verilog/files.hpp"
#include "platform/bindings/verilog/signal_watch.hpp"

namespace lcdvp::verilog {
namespace {

struct outcome {
  const parameters* given;
  bool passed;
  std::string json;
};

struct simulation {
  std::deque<instance> instances;
  std::vector<int> running;
  std::vector<outcome> outcomes;
  std::recursive_mutex turn;
};

// Never destroyed, since a model's own destructor may still call it as the process exits.
simulation& the_simulation() {
  static auto& all = *new simulation;
  return all;
}

// Verilator puts a scope of its own above the design.
std::string instance_path(std::string function_path) {
  if (function_path.rfind("TOP.", 0) == 0) function_path.erase(0, 4);
  return function_path.substr(0, function_path.rfind('.'));
}

// A report has one board. So that it can be a gate, the named file gets a failing one, if any.
void write_json_files(std::vector<outcome> outcomes) {
  std::sort(outcomes.begin(), outcomes.end(), [](const outcome& a, const outcome& b) {
    return std::tie(a.passed, a.given->place) < std::tie(b.passed, b.given->place);
  });
  const std::filesystem::path file = outcomes.front().given->json_file;
  std::vector<named_bytes> files{{file, outcomes.front().json}};
  const bool is_stream = file == "-" || (exists(file) && !is_regular_file(file));
  if (outcomes.size() == 1 || is_stream) return write_files(files, json_kind);
  for (const outcome& each : outcomes) {
    std::string place = each.given->place;
    std::replace(place.begin(), place.end(), '/', '_');
    const std::string name =
        fmt::format("{}.{}{}", file.stem().string(), place, file.extension().string());
    files.push_back({file.parent_path() / name, each.json});
  }
  write_files(files, json_kind);
}

// The lock is kept, so that the simulator gets no further before the process dies.
void end_at_last_calls() {
  lock_simulation().release();
  double latest = 0;
  for (const instance& each : the_simulation().instances) latest = std::max(latest, each.latest());
  end_instance(0, latest);
}

}  // namespace

std::unique_lock<std::recursive_mutex> lock_simulation() {
  return std::unique_lock{the_simulation().turn};
}

int open_instance(parameters given) {
  const auto lock = lock_simulation();
  simulation& all = the_simulation();
  if (all.instances.empty()) watch_signals(end_at_last_calls);
  given.place = instance_path(given.place);
  try {
    if (!given.json_file.empty()) check_destination(given.json_file, json_kind);
    all.instances.emplace_back(given);
  } catch (const std::exception& error) {
    give_up(given.place, error);
  }
  return all.running.emplace_back(static_cast<int>(all.instances.size()));
}

instance& instance_of(int handle) { return the_simulation().instances.at(handle - 1); }

void end_instance(int handle, double now) {
  const auto lock = lock_simulation();
  simulation& all = the_simulation();
  for (const int each : std::exchange(all.running, {})) {
    if (handle != 0 && handle != each) {
      all.running.push_back(each);
      continue;
    }
    with_instance(each, [&](instance& display) {
      const parameters& given = display.given();
      if (was_signalled()) display.interrupt();
      const bool passed = display.judge(now);
      print(fmt::format("\n== {} ==\n{}", given.place, display.report(now, "text")));
      if (given.json_file.empty()) return;
      all.outcomes.push_back({&given, passed, display.report(now, "json")});
    });
  }
  if (!all.running.empty() || all.outcomes.empty()) return;
  try {
    write_json_files(std::exchange(all.outcomes, {}));
  } catch (const std::exception& error) {
    give_up("+lcdvp_json", error);
  }
}

void give_up(const std::string& place, const std::exception& error) {
  print(fmt::format("lcdvp: error: {}: {}\n", place, error.what()));
  std::exit(2);
}

}  // namespace lcdvp::verilog
