#include "platform/hosts/capture/replay.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/core/chip_type.hpp"
#include "models/core/rules/rules.hpp"
#include "platform/hosts/capture/bus_player.hpp"
#include "platform/hosts/capture/late_start.hpp"
#include "platform/input/formatters.hpp"
#include "platform/input/input_error.hpp"
#include "platform/session/script_check.hpp"
#include "platform/wiring/host_link.hpp"

namespace lcdvp::platform {
namespace {

class replay_host final : public host {
 public:
  replay_host(std::shared_ptr<const replay_setup> setup, host_context& context)
      : setup_{std::move(setup)},
        context_{context},
        file_{setup_->open()},
        player_{(setup_->wiring.link.kind == link_kind::pins ? make_pin_player : make_link_player)(
            *setup_, context)} {
    // A long stretch in which no pin moves must not keep Ctrl-C waiting.
    file_->on_progress = [this, show = file_->on_progress](double done) {
      if (show) show(done);
      if (requested_stop != stop_cause::none) context_.time().reach(played_until_);
    };
  }

  picoseconds run(picoseconds limit) override {
    if (const auto& words = setup_->options.init) {
      check_script(*words, setup_->lcd_board, context_.lcd().bus());
      initialise(context_.board(), *words);
    }
    // A simulation shows all that has happened since power-on, and a recording need not.
    if (setup_->drives_reset && (!setup_->simulated || setup_->options.init))
      detail::assume_reset_pulse(context_.board());
    player_->start();
    const device& lcd = context_.board();
    capture_sample sample;
    pin_levels last;
    std::uint32_t moved = 0;
    for (std::uint64_t count = 0; file_->next(sample) && sample.time <= limit; ++count) {
      if (count != 0) moved |= last.high ^ sample.levels.high;
      // The first row of an export need not lie on a sample.
      if (count > 1) check_rate(sample.time);
      last = sample.levels;
      play(sample.time, sample.levels);
      has_shown_ = has_shown_ || detail::is_showing(lcd);
    }
    if (setup_->options.on_progress) setup_->options.on_progress(1);
    const picoseconds end = limit == never ? sample.time : limit;
    report_on_file();
    report_overvoltages(end);
    if (!detail::link_of(lcd).has_reached_chip()) {
      report_no_activity(end, moved);
    } else if (limit == never) {
      explain_blank_or_garbled();
    }
    return end;
  }

  void add_hints(std::vector<hint>& hints, bool troubled) override {
    if (troubled && !setup_->options.init) player_->add_wiring_hints(hints);
  }

  void add_scope(run_result& run) const override {
    const picoseconds end = run.snapshots.back().time;
    for (const auto& [from, to] : file_->gaps) {
      if (from < end) run.gaps.push_back({from, std::min(to, end)});
    }
  }

  id current_origin() override { return 0; }

  origin describe_origin(id /*which*/, picoseconds time) override {
    return {fmt::format("{}@{}", setup_->source.name(), time), {}, {}};
  }

 private:
  const detail::citations& cites() const { return detail::type_of(setup_->lcd_board).cites; }
  const char* what_it_is() const { return setup_->simulated ? "the waveform" : "the capture"; }

  /// A rate that is too low would excuse every broken limit. Rounded times may halve a period.
  void check_rate(picoseconds now) const {
    const auto rate = setup_->claimed_rate;
    if (!rate || in_seconds(now - played_until_) * rate->value > 0.5001) return;
    throw input_error{fmt::format(
        "{}: at {} two edges are {} apart, which samples at {} cannot be; {}",
        setup_->source.name(), now, now - played_until_, *rate,
        setup_->options.reading.rate
            ? "give --sample-rate its unit, as in 24MHz or 24MS/s, or leave it out"
            : "correct the file's rate with --sample-rate, or its times with --time-unit")};
  }

  void report_on_file() {
    for (const std::string& warning : file_->warnings) context_.warn(warning);
    constexpr hertz slowest_likely{1000};
    if (const auto rate = setup_->options.reading.rate; rate && *rate < slowest_likely) {
      context_.warn(fmt::format("--sample-rate is only {}; a unit is written as in 24MHz", *rate));
    }
    for (const wrong_high& wire : file_->weak_highs) {
      context_.log().report(rules::logic_level, "VIH", wire.time, [&] {
        return detail::finding{
            fmt::format("{} rises to {} and is never high, with VCC at {}", wire.channel, wire.peak,
                        setup_->lcd_board.vcc),
            fmt::format("VIH is at least {}", setup_->options.reading.input_levels.max),
            setup_->options.link.has_backpack() ? "" : cites().dc,
            "If the module has a lower supply, give it with --set vcc=3.3V. If not, put a level "
            "shifter between host and module."};
      });
    }
  }

  void report_overvoltages(picoseconds end) {
    for (const wrong_high& wire : file_->overvoltages) {
      if (wire.time > end) continue;
      context_.log().report(rules::logic_level, "Vt", wire.time, [&] {
        return detail::finding{
            fmt::format("{} is at {}, with VCC at {}", wire.channel, wire.peak,
                        setup_->lcd_board.vcc),
            fmt::format("no input may be above {}", setup_->options.reading.highest_input),
            setup_->options.link.has_backpack() ? "" : cites().ratings,
            "If the module has a higher supply, give it with --set vcc=VOLTS. If not, put a level "
            "shifter between host and module."};
      });
    }
  }

  /// The edges that a gap hides all seem to come at its end, so their timing is not judged.
  bool follows_gap(picoseconds now) {
    constexpr picoseconds longest_limit = 1us;
    const auto& gaps = file_->gaps;
    while (next_gap_ < gaps.size() && now - longest_limit >= gaps[next_gap_].max) ++next_gap_;
    return next_gap_ < gaps.size() && now >= gaps[next_gap_].max;
  }

  /// Warns of faults of a recording that look like faults of the firmware.
  void explain_blank_or_garbled() {
    const bool stays_wide = context_.lcd().bus().kind == bus_kind::m68_4 &&
                            detail::pace_of(context_.board(), 0).transfer_bits == 8;
    if ((!has_shown_ || stays_wide) && !setup_->options.init) {
      context_.warn(fmt::format(
          "{} never {}; if it began after the initialisation, give that as a script with --init",
          what_it_is(), has_shown_ ? "brings the chip to 4 bits" : "turns the display on"));
    }
    const auto& fired = context_.lcd().log().entries();
    const auto serious = [](const violation& broken) { return broken.level != severity::note; };
    player_->explain(!has_shown_ || std::any_of(fired.begin(), fired.end(), serious));
  }

  /// Returns the time of the edge. A pulse that may have been long enough counts as so.
  picoseconds toggle_reset(picoseconds now) {
    if (reset_since_) {
      const picoseconds due = *reset_since_ + context_.lcd().reset_pulse();
      if (due > now && due - now < setup_->sample_period) now = due;
    }
    context_.set_reset_n(now, reset_since_.has_value());
    reset_since_ = reset_since_ ? std::nullopt : std::optional{now};
    return now;
  }

  void play(picoseconds now, pin_levels levels) {
    context_.time().reach(played_until_ = now);
    if (setup_->drives_reset && reset_since_.has_value() != resets(levels)) now = toggle_reset(now);
    const bool is_doubtful = follows_gap(played_until_);
    if (is_doubtful) context_.log().mute(true);
    player_->play(now, levels);
    if (is_doubtful) context_.log().mute(false);
  }

  void report_no_activity(picoseconds end, std::uint32_t moved) {
    std::vector<std::string> names;
    for (const wire& each : setup_->wiring.wires) {
      if ((moved & each.line) != 0) names.push_back(each.end);
    }
    const detail::link& link = detail::link_of(context_.board());
    std::string seen = unanswered_text(link);
    if (seen.empty()) {
      seen = names.empty() ? "no pin moved"
                           : fmt::format("the pins that moved are {}", fmt::join(names, ", "));
    }
    context_.log().report(rules::no_activity, {}, end, [&] {
      return detail::finding{
          fmt::format("{} never accesses the chip; {}", what_it_is(), seen),
          fmt::format("an access needs a pulse on the strobe or clock, and the wiring is {}",
                      setup_->wiring.text()),
          {},
          fmt::format("Check --pins{} against {}.",
                      setup_->options.link.has_backpack() ? " and --backpack" : "",
                      setup_->simulated
                          ? "the design's signals"
                          : "the probes, and that the sample rate catches the strobe")};
    });
  }

  std::shared_ptr<const replay_setup> setup_;
  host_context& context_;
  std::unique_ptr<capture> file_;
  std::unique_ptr<bus_player> player_;
  std::optional<picoseconds> reset_since_;
  picoseconds played_until_{};
  std::size_t next_gap_ = 0;
  bool has_shown_ = false;
};

}  // namespace

host_plan replay_plan(const replay_options& options, const board& lcd_board) {
  const auto setup = std::make_shared<replay_setup>(inspect_capture(options, lcd_board));
  host_plan plan;
  plan.drives_reset = setup->drives_reset;
  plan.sources.capture = setup->source.name();
  plan.can_read = setup->wiring.can_read();
  plan.wire = [setup](board& wired) {
    with_location(setup->source.name(), [&] { setup->wiring.fit(wired); });
  };
  plan.make = [setup](host_context& context) {
    return std::make_unique<replay_host>(
        std::make_shared<replay_setup>(setup->for_run_on(context.lcd().board())), context);
  };
  return plan;
}

}  // namespace lcdvp::platform
