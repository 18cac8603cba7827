#include "platform/hosts/firmware/scenario_player.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "platform/input/formatters.hpp"
#include "platform/input/text.hpp"

namespace lcdvp::platform {
namespace {

constexpr picoseconds looking_interval = std::chrono::milliseconds{1};

std::string quoted_line(std::string_view text) {
  std::string shown;
  for (const char each : text)
    shown += each == '\n' ? "\\n" : each == '\r' ? "\\r" : std::string{each};
  return '"' + shown + '"';
}

std::string console_ending(std::string_view printed) {
  constexpr std::size_t longest = 60;
  if (printed.empty()) return "nothing was printed";
  return "it ends with " +
         quoted_line(printed.substr(printed.size() - std::min(printed.size(), longest)));
}

}  // namespace

scenario_player::scenario_player(const loaded_firmware& firmware, host_context& context,
                                 mcu_inputs& inputs, std::function<port_levels(int)> own_levels)
    : firmware_{firmware},
      steps_{firmware.options.scenario.steps},
      context_{context},
      inputs_{inputs},
      own_levels_{std::move(own_levels)} {
  if (steps_.empty()) return;
  context.watch_console([this](char byte) { console_.add(byte, place_); });
  context.time().schedule(now_, [this] { resume(); });
}

picoseconds scenario_player::end_of_run(picoseconds limit) const {
  if (gave_up_) return now_;
  return limit == never && finished() ? std::max(now_, context_.last_event()) : limit;
}

void scenario_player::resume() {
  while (!finished()) {
    if (phase_ == 0) step_began_ = now_;
    const pause needed =
        std::visit([this](const auto& action) { return play(action); }, steps_[place_].action);
    if (needed) {
      ++phase_;
      return context_.time().schedule(now_ += *needed, [this] { resume(); });
    }
    context_.finish_step(step_at(place_++, now_), std::exchange(problem_, {}));
    phase_ = 0;
  }
}

step_result scenario_player::step_at(std::size_t place, picoseconds time) const {
  return {fmt::format("{}:{}", firmware_.options.scenario.file_name, steps_[place].line),
          steps_[place].text, time};
}

// A check that was never made must not look like one that held.
void scenario_player::close(picoseconds end, const std::string& cause) {
  bool excused = gave_up_ || firmware_.options.may_cut_scenario;
  for (; place_ < steps_.size(); ++place_) {
    step_result step = step_at(place_, end);
    const bool is_check = steps_[place_].is_check();
    step.skipped = excused || !is_check;
    excused = excused || is_check;
    context_.finish_step(step, step.skipped ? "" : cause + " before this was checked");
  }
}

scenario_player::pause scenario_player::judged(std::string problem) {
  problem_ = std::move(problem);
  return std::nullopt;
}

bool scenario_player::screen_holds(const std::string& text) const {
  const std::string wanted = comparable_form(text);
  const auto rows = context_.lcd().text();
  return std::any_of(rows.begin(), rows.end(), [&](const std::string& row) {
    return comparable_form(row).find(wanted) != std::string::npos;
  });
}

scenario_player::pause scenario_player::play(const statements::wait& wait) const {
  return phase_ == 0 ? pause{wait.time} : std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::push& push) {
  if (phase_ == 2) return std::nullopt;
  const bool pressed = push.pressed && phase_ == 0;
  if (const auto* key = std::get_if<statements::key>(&push.what)) {
    context_.set_key(now_, key->kst, key->kin, pressed);
  } else {
    inputs_.push(now_, std::get<std::size_t>(push.what), pressed);
  }
  return phase_ == 0 ? push.click : usual_click;
}

scenario_player::pause scenario_player::play(const statements::turn& turn) {
  if (phase_ == std::abs(turn.steps)) return std::nullopt;
  inputs_.turn(now_, turn.encoder, turn.steps > 0, turn.each);
  return turn.each;
}

scenario_player::pause scenario_player::play(const statements::drive_pin& drive) {
  std::optional<volts> voltage;
  if (drive.high) voltage = *drive.high ? inputs_.supply() : volts{};
  inputs_.force(now_, firmware_.pins.digital(drive.pin), voltage);
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::drive_analog& drive) {
  inputs_.force(now_, firmware_.pins.analog(drive.input), drive.voltage);
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::send& send) {
  inputs_.type(now_, send.bytes);
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::reset_mcu& /*reset*/) {
  inputs_.reset_mcu(now_);
  console_.pass_over_all();
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::inject_fault& fault) {
  fault.text ? context_.lcd().inject_fault(*fault.text) : context_.lcd().clear_faults();
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::wait_for& wait) {
  if (wait.on_console ? console_.finds_next(wait.text) : screen_holds(wait.text))
    return std::nullopt;
  const picoseconds left = step_began_ + wait.within - now_;
  if (left > picoseconds{}) return std::min(left, looking_interval);
  gave_up_ = true;
  if (!wait.on_console) {
    return judged(fmt::format("no row showed {} within {}", quoted_line(wait.text), wait.within));
  }
  return judged(fmt::format("the console did not print {} within {}; {}", quoted_line(wait.text),
                            wait.within, console_ending(console_.newest())));
}

scenario_player::pause scenario_player::play(const statements::snapshot& /*snapshot*/) {
  context_.take_snapshot(now_);
  return std::nullopt;
}

scenario_player::pause scenario_player::play(const statements::expect_text& expect) {
  return judged(context_.text_problem(now_, expect.row, expect.text));
}

scenario_player::pause scenario_player::play(const statements::expect_violation& expect) {
  return judged(context_.violation_problem(now_, expect.rule));
}

scenario_player::pause scenario_player::play(const statements::expect_contains& expect) {
  if (!expect.on_console) {
    return judged(screen_holds(expect.text) ? "" : "no row shows " + quoted_line(expect.text));
  }
  if (console_.has_printed(expect.text)) return std::nullopt;
  return judged(fmt::format("the console has not printed {}; {}", quoted_line(expect.text),
                            console_ending(console_.newest())));
}

scenario_player::pause scenario_player::play(const statements::expect_pin& expect) {
  // What the steps before this one drove reaches the pins between two instructions.
  if (inputs_.next_time() <= now_) return std::chrono::microseconds{1};
  const port_pin pin = firmware_.pins.pin(expect.pin);
  const port_levels own = own_levels_(pin.port);
  const port_levels outside = inputs_.levels(pin.port);
  const port_levels& stronger = (outside.driven & ~own.driven & pin.mask()) != 0 ? outside : own;
  if (((stronger.driven | stronger.high) & pin.mask()) == 0) {
    return judged(fmt::format("{} floats, and is not {:d}", name_of(pin), expect.high));
  }
  const bool high = (stronger.high & pin.mask()) != 0;
  if (high == expect.high) return std::nullopt;
  return judged(fmt::format("{} is {:d}, not {:d}", name_of(pin), high, expect.high));
}

scenario_player::pause scenario_player::play(const statements::expect_picture& expect) {
  return judged(firmware_.options.judge_picture(expect.file, context_.observe(now_),
                                                specimen_of(context_.lcd().board())));
}

}  // namespace lcdvp::platform
