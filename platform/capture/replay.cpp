#include "platform/capture/replay.hpp"

#include <cmath>

#include "models/shell/chip_shell.hpp"
#include "platform/capture/channel_finder.hpp"
#include "platform/capture/read_check.hpp"
#include "platform/capture/sample_period.hpp"
#include "platform/input/input_error.hpp"
#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {
namespace {

using detail::say;

struct replay_setup {
  replay_options options;
  capture_wiring wiring;
  picoseconds sample_period{};
  bool drives_reset = false;

  std::unique_ptr<capture> open() const {
    auto file = open_capture(options.file, options.sample_rate);
    for (const auto& [index, pin] : wiring.channels) {
      if (index >= file->channels.size())
        throw input_error{"the capture changed while it was read"};
      file->assign(index, pin);
    }
    return file;
  }
};

bool resets(const pin_levels& levels) {
  return (levels.driven & ~levels.high & ~levels.unknown & reset_pin) != 0;
}

class replay_host final : public host {
 public:
  replay_host(std::shared_ptr<const replay_setup> setup, bench& on)
      : setup_{std::move(setup)},
        bench_{on},
        file_{setup_->open()},
        check_{detail::shell_of(on.lcd()).chip(), on.sockets(), setup_->sample_period},
        decoder_{on.pins(check_)} {
    decoder_.set_sample_period(setup_->sample_period);
    if (bus().has(pin::rw | pin::rd | pin::sda)) {
      on.watch_words([this](const access& word) { check_.hear(word); });
    }
  }

  picoseconds run(picoseconds limit) override {
    capture_sample sample;
    pin_levels last;
    std::uint32_t moved = 0;
    for (std::uint64_t count = 0; file_->next(sample) && sample.time <= limit; ++count) {
      if (count != 0) moved |= last.high ^ sample.levels.high;
      last = sample.levels;
      play(sample.time, sample.levels);
      if (count % 4096 == 0 && setup_->options.on_progress)
        setup_->options.on_progress(file_->progress());
    }
    if (setup_->options.on_progress) setup_->options.on_progress(1);
    for (const std::string& warning : file_->warnings) bench_.warn(warning);
    const picoseconds end = limit == never ? sample.time : limit;
    if (decoder_.cycles() == 0) report_no_activity(end, moved);
    return end;
  }

  id current_origin() override { return 0; }

  origin describe_origin(id /*which*/, picoseconds time) override {
    return {say(setup_->options.file.string(), '@', time), {}, {}};
  }

 private:
  const wired_bus& bus() const { return setup_->wiring.bus; }

  /// Returns the time of the edge: a pulse that may have been long enough is taken to be.
  picoseconds toggle_reset(picoseconds now) {
    if (reset_since_) {
      const picoseconds due = *reset_since_ + bench_.lcd().reset_pulse();
      if (due > now && due - now < setup_->sample_period) now = due;
    }
    bench_.set_reset_n(now, reset_since_.has_value());
    reset_since_ = reset_since_ ? std::nullopt : std::optional{now};
    return now;
  }

  void play(picoseconds now, pin_levels levels) {
    bench_.time().reach(now);
    if (setup_->drives_reset && reset_since_.has_value() != resets(levels)) now = toggle_reset(now);
    levels.high |= bus().tied.high;
    levels.driven |= bus().tied.driven;
    check_.see(levels);
    // An analyser sees the lines, not who drives them.
    decoder_.edge(now, detail::giving_way(bench_.lcd().bus(), levels, decoder_.chip_levels(now)));
  }

  void report_no_activity(picoseconds end, std::uint32_t moved) {
    std::vector<std::string> names;
    for (const auto& [bit, name] : bus().wires) {
      if ((moved & bit) != 0) names.push_back(name);
    }
    bench_.lcd().log().report(rules::no_activity, {}, end, [&] {
      return finding{
          say("the capture never accesses the chip; ",
              names.empty() ? "no pin moved" : "the pins that moved are " + detail::listed(names)),
          say("an access needs a pulse on the strobe or clock, and the wiring is ",
              setup_->wiring.text),
          {},
          "Check --pins against the probes, and that the sample rate catches the strobe."};
    });
  }

  std::shared_ptr<const replay_setup> setup_;
  bench& bench_;
  std::unique_ptr<capture> file_;
  read_check check_;
  pin_decoder& decoder_;
  std::optional<picoseconds> reset_since_;
};

/// Reads the start of the capture, for what its header does not say.
void survey(replay_setup& setup) {
  constexpr int surveyed_changes = 100'000;
  const auto file = setup.open();
  std::set<picoseconds> intervals;
  capture_sample sample;
  picoseconds last{};
  int count = 0;
  for (; count < surveyed_changes && file->next(sample); ++count) {
    // The first row of an export need not lie on a sample.
    if (count > 1) intervals.insert(sample.time - last);
    last = sample.time;
    setup.drives_reset = setup.drives_reset || resets(sample.levels);
  }
  if (count == surveyed_changes && setup.wiring.bus.has(reset_pin)) setup.drives_reset = true;

  const auto rate = setup.options.sample_rate ? setup.options.sample_rate : file->stated_rate;
  if (setup.options.exact || (!rate && file->simulated)) return;
  setup.sample_period =
      rate ? picoseconds{std::llround(1e12 / rate->value)} : common_period(intervals);
}

}  // namespace

host_plan replay_plan(const replay_options& options) {
  const auto setup = std::make_shared<replay_setup>();
  setup->options = options;
  const auto given = located("--pins", [&] { return parse_pins(options.pins.value_or("")); });
  const auto file = open_capture(options.file, options.sample_rate);
  setup->wiring = located(options.file.string(), [&] { return find_wiring(*file, given); });
  survey(*setup);

  host_plan plan;
  plan.drives_reset = setup->drives_reset;
  plan.wire = [setup](board& module) { setup->wiring.bus.fit(module); };
  plan.make = [setup](bench& on) { return std::make_unique<replay_host>(setup, on); };
  return plan;
}

}  // namespace lcdvp::platform
