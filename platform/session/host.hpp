// A host is the master of a display in a run: a bus script, a capture, or firmware on a simulator.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/board.hpp>
#include <lcdvp/display.hpp>
#include <lcdvp/pins.hpp>

#include "platform/results/results.hpp"
#include "platform/session/time_keeper.hpp"
#include "tlm_sockets/reporter.hpp"

namespace lcdvp::platform {

using detail::link_listener;

/// One display of one variant at one corner, with its time and its report. It outlives the host.
class host_context {
 public:
  virtual ~host_context() = default;

  virtual display<>& lcd() = 0;
  /// What is under the display. Call `time().reach(now)` before each access to it or to `bus()`.
  device& board() { return detail::device_of(lcd()); }
  detail::reporter log() { return lcd().log(); }
  /// Sends cycles through the display's TLM-2.0 sockets.
  virtual bus_target& bus() = 0;
  /// Empty unless the chip's bus pins are recorded.
  virtual detail::pin_listener record_pins() = 0;
  /// Call this during elaboration. The result is empty unless these wires are recorded.
  virtual link_listener record_link(std::uint32_t pins) = 0;
  /// `listener` is told of every word. Call this before the run.
  virtual void watch_words(std::function<void(const access&)> listener) = 0;
  virtual void watch_console(std::function<void(char)> listener) = 0;
  virtual time_keeper& time() = 0;
  /// The command line has no snapshot, check or key after this time.
  virtual picoseconds last_event() const = 0;
  /// A debugger calls this every so often while time stands still, to keep the views alive.
  virtual void stand_still(picoseconds now) = 0;

  /// Synchronises, drives RESET* and lets the chip see it. Needs `host_plan::drives_reset`.
  virtual void set_reset_n(picoseconds now, bool level) = 0;
  /// Synchronises, and closes or opens a key of a board that has keys.
  virtual void set_key(picoseconds now, int kst, int kin, bool pressed) = 0;
  /// Adds a failure to the report, and so fails the run. The host carries on or returns.
  virtual void fail(failure run_failure) = 0;

  /// A warning is about the input, and does not fail the run.
  virtual void warn(std::string message) = 0;

  virtual void print_byte(char byte) = 0;

  /// The next four functions synchronise, and then look at the display.
  virtual snapshot observe(picoseconds now) = 0;
  virtual void take_snapshot(picoseconds now) = 0;
  /// A problem is empty if the expectation holds. `row` counts from 1, and the glass must have it.
  virtual std::string text_problem(picoseconds now, int row, const std::string& text) = 0;
  virtual std::string violation_problem(picoseconds now, const std::string& rule_name) = 0;
  /// Adds a step to the report. Unless `problem` is empty, fails the run.
  virtual void finish_step(step_result step, const std::string& problem) = 0;
  virtual void record_read(std::uint16_t word) = 0;
};

/// Built during elaboration, inside its `corner_run`'s module. It becomes the log's origin source.
class host : public origin_source {
 public:
  /// Runs in an SC_THREAD from time zero, and makes no access after `limit`. Returns the time at
  /// which the last snapshot is to be taken: `limit`, unless that is `never` or there was a fault.
  /// An exception other than `run_stopped` ends the program with exit status 2.
  virtual picoseconds run(picoseconds limit) = 0;
  /// Called after `run_stopped` if the run had no other end. Judges what `run` would at its limit.
  virtual void check_at_end(picoseconds /*end*/) {}
  /// `troubled` tells whether the run has findings, or has shown nothing.
  virtual void add_hints(std::vector<hint>& /*hints*/, bool /*troubled*/) {}
  /// `violations` is a copy of the log's entries.
  virtual void add_advice(std::vector<violation>& /*violations*/) const {}
  /// Sets `cpu` or `gaps`, which say what the verdict covers.
  virtual void add_scope(run_result& /*run*/) const {}
  /// Where the CPU is, if the host has one.
  virtual std::optional<origin> cpu_place() { return std::nullopt; }
};

struct host_plan {
  /// `wire` fits the board to the host's wiring, before the display is built. It may be empty.
  std::function<void(lcdvp::board&)> wire;
  /// If set, RESET* is bound, and starts high.
  bool drives_reset = false;
  std::function<std::unique_ptr<host>(host_context&)> make;
  bool can_read = true;  ///< False if R/W is tied low.
  source_files sources;
  /// The files that its input names, such as sources. No output may replace one.
  std::set<std::filesystem::path> named_files;
  std::string found_pins;       ///< The wiring that `--pins auto` found, or empty.
  picoseconds first_text_by{};  ///< `--pins auto` saw text being sent by then.
};

}  // namespace lcdvp::platform
