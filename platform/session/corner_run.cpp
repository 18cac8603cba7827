#include "platform/session/corner_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/rules/rules.hpp"
#include "platform/input/text.hpp"
#include "platform/results/causes.hpp"
#include "platform/results/make_result.hpp"
#include "platform/session/history_recorder.hpp"
#include "tlm_sockets/pins/pin_encoder.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp::platform {
namespace {

// CPU simulators and DWARF readers need far more than SystemC's default.
constexpr int stack_bytes = 8 << 20;
constexpr std::size_t most_failures_with_screens = 100;

// Only a scanning display makes a wait take real time.
picoseconds longest_wait(const board& lcd_board, drive level) {
  return level == drive::frame && lcd_board.faults.empty() ? never : picoseconds{20ms};
}

std::string without_trailing_blanks(std::string text) {
  text.erase(text.find_last_not_of(' ') + 1);
  return text;
}

}  // namespace

corner_run::corner_run(const sc_core::sc_module_name& module_name, const lcdvp::board& lcd_board,
                       bool is_followed, const host_plan& plan, const session_options& options,
                       settler& shared, end_listener on_end)
    : sc_module{module_name},
      options_{options},
      on_end_{std::move(on_end)},
      is_followed_{is_followed},
      lcd_{"lcd", lcd_board, options.level},
      time_{options.quantum, longest_wait(lcd_board, options.level), shared} {
  static_cast<specimen&>(result_) = specimen_of(lcd_board);
  result_.strict = options.strict;
  master_.parallel.bind(lcd_.parallel);
  master_.serial.bind(lcd_.serial);
  if (plan.drives_reset) lcd_.reset_n.bind(reset_n_);
  log().set_master_reads(plan.can_read);
  lcd_.log().set_sink([this](const violation&) { result_.needs.push_back(log().newest_need()); });
  lcd_.log().set_waiver([this](std::string_view name, std::string_view symbol, picoseconds when) {
    return any_covers(options_.waivers, name, symbol, when);
  });
  if (options.writes_waivers || !options.stored_waivers.empty()) occurrences_.emplace(board());
  if (options.trace)
    lcd_.trace_accesses([this](const access& word) { options_.trace(result_, word); });
  schedule_keys();
  schedule_observations();
  if (is_followed) {
    recorders_ = options.recorders;
  } else {
    for (recorder* each : options.recorders) each->attach_other(lcd_);
  }
  if (options.keeps_history) {
    history_ = std::make_unique<history_recorder>(options.specimens.size());
    recorders_.push_back(history_.get());
  }
  for (recorder* each : recorders_) {
    each->attach(lcd_, time_);
    if (each->wants_pins()) pin_recorders_.push_back(each);
  }

  host_ = plan.make(*this);
  lcd_.log().set_origin_source(host_.get());

  sc_core::sc_spawn_options thread_options;
  thread_options.set_stack_size(stack_bytes);
  sc_core::sc_spawn([this] { thread(); }, "host_thread", &thread_options);
}

corner_run::~corner_run() { lcd_.log().set_origin_source(nullptr); }

bus_target& corner_run::bus() {
  if (pin_recorders_.empty()) return master_;
  if (encoder_) return *encoder_;
  const auto record = [tell = record_pins()](bus_side side) {
    return [tell, side](picoseconds time, pin_levels levels) { tell(time, side, levels); };
  };
  record(bus_side::master)({}, detail::pin_encoder::idle_levels(lcd_.bus()));
  encoder_ = std::make_unique<detail::pin_encoder>(lcd_.bus(), master_, record(bus_side::master),
                                                   record(bus_side::chip));
  return *encoder_;
}

detail::pin_listener corner_run::record_pins() {
  if (pin_recorders_.empty()) return nullptr;
  return [this](picoseconds time, bus_side side, pin_levels levels) {
    for (recorder* each : pin_recorders_) each->pins_changed(time, side, levels);
  };
}

link_listener corner_run::record_link(std::uint32_t pins) {
  link_listener all;
  for (recorder* each : recorders_) {
    link_listener next = each->follow_link(pins);
    if (!next) continue;
    all = [earlier = std::move(all), next = std::move(next)](picoseconds time, pin_levels levels) {
      if (earlier) earlier(time, levels);
      next(time, levels);
    };
  }
  return all;
}

void corner_run::watch_words(std::function<void(const access&)> listener) {
  lcd_.trace_accesses(std::move(listener));
}

void corner_run::print_byte(char byte) {
  constexpr std::size_t longest_kept = 64 << 10;
  if (result_.console.size() < longest_kept) result_.console += byte;
  if (options_.console && is_followed_) options_.console(byte);
  if (console_listener_) console_listener_(byte);
}

void corner_run::stand_still(picoseconds now) {
  time_.synchronise(now);
  time_.settle();
  for (recorder* each : recorders_) each->stand_still(now);
}

void corner_run::schedule_observations() {
  for (const auto when : options_.snapshots) {
    time_.schedule(when, [this, when] { take_snapshot(when); });
  }
  for (const auto& check : options_.text_checks) {
    unmade_checks_.insert(&check);
    if (!check.time) continue;
    time_.schedule(*check.time, [this, &check, when = *check.time] {
      finish_check(when, text_problem(when, check.row, check.text));
      unmade_checks_.erase(&check);
    });
  }
}

void corner_run::schedule_keys() {
  // Periods of one key may overlap, so each key counts those that hold it.
  std::map<std::tuple<int, int, picoseconds>, int> changes;
  for (const key_press& key : options_.keys) {
    ++changes[{key.kst, key.kin, key.period.min}];
    --changes[{key.kst, key.kin, key.period.max}];
  }
  int holding = 0;
  for (const auto& [event, change] : changes) {
    holding += change;
    if (std::get<picoseconds>(event) == never) continue;
    time_.schedule(std::get<picoseconds>(event), [this, moved = event, held = holding > 0] {
      set_key(std::get<picoseconds>(moved), std::get<0>(moved), std::get<1>(moved), held);
    });
  }
}

void corner_run::thread() {
  std::exception_ptr error;
  try {
    run_to_end();
  } catch (const sc_core::sc_unwind_exception&) {
    throw;
  } catch (...) {
    error = std::current_exception();
  }
  on_end_(error);
}

void corner_run::run_to_end() {
  time_.settle();
  picoseconds end{};
  bool stopped = false;
  try {
    end = host_->run(options_.limit);
    if (options_.limit == never) end = std::max(end, options_.last_event());
    time_.synchronise(end);
  } catch (const run_stopped& stop) {
    end = stop.time;
    stopped = true;
  }
  time_.close();
  if (stopped) end_early(end);

  snapshot last = observe(end);
  for (const auto& check : options_.text_checks) {
    if (!check.time && !result_.interrupted()) {
      finish_check(end, text_problem(end, check.row, check.text));
    } else if (unmade_checks_.count(&check) != 0) {
      finish_check(end, fmt::format(R"(the run ended before row {} was checked for "{}")",
                                    check.row, check.text));
    }
  }
  // The findings are copied now, since this display goes on running while slower corners finish.
  gather_findings(board(), std::move(last), result_);
  result_.relies_on_head_start = options_.doubts_head_start && result_.usage.needs_head_start;
  add_hosts_findings();
  if (occurrences_) {
    result_.occurrences = occurrences_->kinds();
    result_.occurrences.resize(result_.violations.size());
  }
  for (recorder* each : recorders_) each->finish(end);
  if (history_) result_.history = history_->take();
}

void corner_run::add_hosts_findings() {
  // Only a master that moves the pins has margins.
  if (reset_margin_ && !result_.margins.empty()) result_.margins.push_back(*reset_margin_);
  result_.ended_at = host_->cpu_place();
  host_->add_scope(result_);
  const auto is_note = [](const violation& broken) { return broken.level == severity::note; };
  const bool untroubled =
      result_.usage.has_shown && !result_.usage.seems_confused &&
      std::all_of(result_.hints.begin(), result_.hints.end(), is_advice) &&
      std::all_of(result_.violations.begin(), result_.violations.end(), is_note);
  host_->add_advice(result_.violations);
  if (!result_.interrupted()) host_->add_hints(result_.hints, !untroubled);
}

void corner_run::end_early(picoseconds now) {
  const stop_cause cause = requested_stop;
  if (cause == stop_cause::window_closed && options_.until_closed && now >= options_.last_event()) {
    return host_->check_at_end(now);
  }
  const char* what = cause == stop_cause::window_closed ? "closing the window"
                     : cause == stop_cause::ctrl_c      ? "Ctrl-C"
                                                        : "a signal";
  fail({failure::kind::interruption, now, {}, fmt::format("{} ended the run early", what)});
}

void corner_run::look_at(picoseconds now) {
  time_.synchronise(now);
  time_.settle();
  detail::look(board(), detail::kernel_time());
}

snapshot corner_run::observe(picoseconds now) {
  look_at(now);
  return lcd_.snapshot();
}

void corner_run::set_reset_n(picoseconds now, bool level) {
  time_.synchronise(now);
  reset_n_.write(level);
  // A pulse that was under way at the start has no known length.
  if (level && reset_since_.count() > 0 &&
      (!reset_margin_ || now - reset_since_ < reset_margin_->measured)) {
    reset_margin_ = {"tRES", /*cycle=*/{}, /*maximum=*/false, lcd_.reset_pulse(),
                     now - reset_since_};
  }
  reset_since_ = now;
  for (recorder* each : recorders_) each->reset_changed(now, level);
  time_.settle();
}

void corner_run::set_key(picoseconds now, int kst, int kin, bool pressed) {
  time_.synchronise(now);
  pressed ? lcd_.keys().press(kst, kin) : lcd_.keys().release(kst, kin);
}

void corner_run::take_snapshot(picoseconds now) {
  snapshot seen = observe(now);
  result_.snapshots.add(std::move(seen), lcd_.board().glass);
}

std::string corner_run::text_problem(picoseconds now, int row, const std::string& text) {
  look_at(now);
  const auto rows = lcd_.text();
  const auto index = static_cast<std::size_t>(row - 1);
  const std::string shown = without_trailing_blanks(index < rows.size() ? rows[index] : "");
  const std::string wanted = without_trailing_blanks(text);
  if (comparable_form(shown) == comparable_form(wanted)) return {};
  return fmt::format(R"(row {} shows "{}", not "{}")", row, shown, wanted);
}

std::string corner_run::violation_problem(picoseconds now, const std::string& rule_name) {
  look_at(now);
  const rule* const wanted = &rule_named(lcd_.chip(), rule_name);
  if (wanted == &rules::no_activity || wanted == &rules::nothing_shown) host_->check_at_end(now);
  if (wanted == &rules::low_contrast) board().finish(now);
  const auto& fired = lcd_.violations();
  if (std::none_of(fired.begin(), fired.end(),
                   [&](const violation& broken) { return broken.rule == rule_name; })) {
    return rule_name + " has not fired";
  }
  result_.expected_rules.insert(rule_name);
  return {};
}

void corner_run::finish_check(picoseconds now, const std::string& problem) {
  finish_step({"--expect-text", {}, now}, problem);
}

void corner_run::finish_step(step_result step, const std::string& problem) {
  if (!problem.empty()) {
    failure failed{failure::kind::expectation, step.time, step.where, problem,
                   result_.steps.size()};
    failed.cpu = host_->cpu_place();
    if (failed.cpu && result_.failures.size() < most_failures_with_screens) {
      failed.screen = std::make_shared<snapshot>(lcd_.snapshot());
    }
    if (history_ && result_.failures.size() < most_failures_with_screens) history_->keep(step.time);
    fail(std::move(failed));
  }
  result_.steps.push_back(std::move(step));
}

}  // namespace lcdvp::platform
