#pragma once

#include <exception>

#include <lcdvp/socket_master.hpp>

#include "platform/session/session.hpp"

namespace lcdvp::platform {

class history_recorder;

class corner_run : public sc_core::sc_module, private host_context {
 public:
  /// The listener is called in the thread as it ends, with what the host threw, if anything.
  using end_listener = std::function<void(const std::exception_ptr&)>;

  /// The run keeps the reference to `options`.
  corner_run(const sc_core::sc_module_name& module_name, const lcdvp::board& lcd_board,
             bool is_followed, const host_plan& plan, const session_options& options,
             settler& shared, end_listener on_end);
  ~corner_run() override;

  run_result take_result() { return std::move(result_); }

 private:
  display<>& lcd() override { return lcd_; }
  bus_target& bus() override;
  detail::pin_listener record_pins() override;
  link_listener record_link(std::uint32_t pins) override;
  void watch_words(std::function<void(const access&)> listener) override;
  void warn(std::string message) override { result_.warnings.push_back(std::move(message)); }
  void print_byte(char byte) override;
  void watch_console(std::function<void(char)> listener) override {
    console_listener_ = std::move(listener);
  }
  time_keeper& time() override { return time_; }
  picoseconds last_event() const override { return last_event_; }
  void stand_still(picoseconds now) override;
  void set_reset_n(picoseconds now, bool level) override;
  void set_key(picoseconds now, int kst, int kin, bool pressed) override;
  void fail(failure run_failure) override { result_.failures.push_back(std::move(run_failure)); }
  void take_snapshot(picoseconds now) override;
  snapshot observe(picoseconds now) override;
  std::string text_problem(picoseconds now, int row, const std::string& text) override;
  std::string violation_problem(picoseconds now, const std::string& rule_name) override;
  void finish_step(step_result step, const std::string& problem) override;
  void record_read(std::uint16_t word) override { result_.reads.push_back(word); }

  void schedule_observations();
  void schedule_keys();
  /// Synchronises, and makes the display judge what is on the glass.
  void look_at(picoseconds now);
  void thread();
  void run_to_end();
  void add_hosts_findings();
  void end_early(picoseconds now);
  void finish_check(picoseconds now, const std::string& problem);

  const session_options& options_;
  end_listener on_end_;
  bool is_followed_;  ///< By the recorders and the console.
  picoseconds last_event_ = options_.last_event();
  std::function<void(char)> console_listener_;
  display<> lcd_;
  socket_master<> master_;
  sc_core::sc_signal<bool> reset_n_{"reset_n", true};
  picoseconds reset_since_{};
  std::optional<timing_margin> reset_margin_;
  time_keeper time_;
  run_result result_;
  std::set<const text_check*> unmade_checks_;
  std::vector<recorder*> recorders_;
  std::vector<recorder*> pin_recorders_;
  std::unique_ptr<history_recorder> history_;
  std::optional<occurrence_watch> occurrences_;
  std::unique_ptr<bus_target> encoder_;
  std::unique_ptr<host> host_;
};

}  // namespace lcdvp::platform
