#include "models/device/link/backpack_decoder.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/core/rules/rules.hpp"
#include "models/device/link/single_report.hpp"
#include "tlm_sockets/pins/decoder_state.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr std::uint32_t address_lines = pin::rs | pin::rw;
constexpr std::uint32_t nibble_lines = pin::data_of(bus_kind::m68_4);

/// The chip pulls up the lines that nothing drives.
constexpr std::uint32_t as_read(pin_levels levels) { return levels.high | ~levels.driven; }

constexpr pin_levels mixed(pin_levels levels, std::uint32_t mask, pin_levels other) {
  return {(levels.high & ~mask) | (other.high & mask),
          (levels.driven & ~mask) | (other.driven & mask)};
}

std::string address_names(std::uint32_t lines) {
  return lines == address_lines ? "RS and R/W" : std::string{control_pin_of(lines).label};
}

// The inner decoder sees the edges of one byte a little apart, in the order that the driver meant.
class backpack_decoder final : public listed_decoder {
 public:
  backpack_decoder(const bus_spec& spec, bus_target& target, violation_log& log)
      : spec_{spec}, log_{log}, inner_{make_pin_decoder(spec, target, log)} {}

  void edge(picoseconds now, pin_levels master) override {
    const std::uint32_t strobes = enable_pins(spec_);
    // A strobe that is not driven keeps its last level.
    const std::uint32_t high = ((master.high & master.driven) | (high_ & ~master.driven)) & strobes;
    const std::uint32_t fell = high_ & ~high;
    const std::uint32_t rose = high & ~high_;
    const std::uint32_t moved = started_ ? as_read(master) ^ as_read(levels_) : 0;
    high_ = high;
    started_ = true;

    picoseconds time = now;
    if (fell != 0) {
      end_strobes(now, fell, moved, master);
      if (levels_ == master) return;
      time += skew();
    }
    const std::uint32_t resting = pin::rs | nibble_lines;
    if (!written_ && (as_read(master) & resting) == resting) unjudged_ |= rose;
    if (rose != 0 && (moved & address_lines) != 0) {
      if ((rose & ~unjudged_) != 0) report_setup(now, moved & address_lines);
      pass(fell != 0 ? time : time - skew(), mixed(master, rose, levels_));
      if (fell != 0) time += skew();
    }
    pass(time, master);
  }

  pin_levels chip_levels(picoseconds now) const override { return inner_->chip_levels(now); }
  picoseconds next_change(picoseconds now) const override { return inner_->next_change(now); }
  std::uint64_t cycles() const override { return inner_->cycles(); }
  void set_sample_period(picoseconds period) override { inner_->set_sample_period(period); }
  pin_checker& checker() override { return inner().checker(); }
  std::vector<control_watch*> control_watches() override { return inner().control_watches(); }

  // The margins are those of the real pins, which moved together.
  std::vector<timing_margin> margins() const override {
    std::vector<timing_margin> all = inner_->margins();
    for (timing_margin& each : all) {
      if (has_raced(each.symbol) && each.measured <= skew()) {
        each.measured = std::min(each.measured, picoseconds{});
      }
    }
    return all;
  }

  void list_state(state_list& list) override {
    list.add_part("decoder", [&] { list_decoder_state(*inner_, list); });
    list.add_bits("high", levels_.high);
    list.add_bits("driven", levels_.driven);
    list.add_time("latest", latest_);
    list.add_bits("strobes", high_);
    list.add_bits("unjudged", unjudged_);
    list.add("started", started_);
    list.add("written", written_);
    address_race_.list_state(list, "address race");
    data_race_.list_state(list, "data race");
    list.add_vector("raced", raced_, 8, [&](std::string_view& each) { list.add("symbol", each); });
  }

 private:
  listed_decoder& inner() { return static_cast<listed_decoder&>(*inner_); }
  bool has_raced(std::string_view symbol) const {
    return std::find(raced_.begin(), raced_.end(), symbol) != raced_.end();
  }

  /// Long enough for every set-up and hold limit around an edge of E.
  picoseconds skew() const {
    const parallel_timing& bus = spec_.parallel;
    return std::max({bus.write.address_setup.time, bus.read.address_setup.time,
                     bus.write.address_hold.time, bus.read.address_hold.time, bus.write_hold.time,
                     bus.read_hold.time, picoseconds{1}});
  }

  void pass(picoseconds time, pin_levels levels) {
    latest_ = std::max(latest_, time);
    levels_ = levels;
    log_.mute(unjudged_ != 0);
    inner_->edge(latest_, levels);
    log_.mute(false);
  }

  void end_strobes(picoseconds now, std::uint32_t fell, std::uint32_t moved, pin_levels master) {
    const bool writing = (as_read(levels_) & pin::rw) == 0;
    if ((fell & ~unjudged_) != 0) {
      written_ = written_ || writing;
      if ((moved & address_lines) != 0) report_hold(now, moved & address_lines);
      if (writing && (moved & nibble_lines) != 0) report_data_hold(now);
    }
    // A decoder ends the muting after a first strobe, so each strobe has a call of its own.
    for (const std::uint32_t strobe : {pin::e, pin::e2}) {
      if ((fell & strobe) != 0) pass(now, mixed(levels_, strobe, master));
    }
    unjudged_ &= ~fell;
  }

  void report_setup(picoseconds now, std::uint32_t lines) {
    report(address_race_, spec_.parallel.write.address_setup, now, [&] {
      return std::pair{concat(address_names(lines), " changed in the byte that raised E"),
                       "Send one byte that sets RS and R/W, and then one that raises E."};
    });
  }
  void report_hold(picoseconds now, std::uint32_t lines) {
    report(address_race_, spec_.parallel.write.address_hold, now, [&] {
      return std::pair{concat(address_names(lines), " changed in the byte that lowered E"),
                       "Lower E in a byte that changes nothing else."};
    });
  }
  void report_data_hold(picoseconds now) {
    report(data_race_, spec_.parallel.write_hold, now, [] {
      return std::pair{"the data changed in the byte that lowered E",
                       "Lower E in a byte that changes nothing else."};
    });
  }

  /// `describe` returns what happened, and the advice.
  template <class Describe>
  void report(single_report& race, const ac_limit& limit, picoseconds now, Describe describe) {
    if (limit.time.count() <= 0) return;
    if (!has_raced(limit.symbol)) raced_.push_back(limit.symbol);
    race.report(rules::backpack_race, limit.symbol, now, [&] {
      const auto [what, advice] = describe();
      return finding{concat(what, ", so ", limit.symbol, " is not met"),
                     concat(limit.symbol, " is at least ", limit.time,
                            ", and an expander's outputs move together"),
                     spec_.timing_source, advice};
    });
  }

  const bus_spec& spec_;
  reporter log_;
  std::unique_ptr<pin_decoder> inner_;
  pin_levels levels_;  ///< What the inner decoder has had since `latest_`.
  picoseconds latest_{};
  std::uint32_t high_ = 0;      ///< The strobes that are high.
  std::uint32_t unjudged_ = 0;  ///< The strobes whose pulses fire no rule.
  bool started_ = false;
  bool written_ = false;
  single_report address_race_{log_}, data_race_{log_};
  /// The limits that have been raced, and so have a margin of nothing.
  std::vector<std::string_view> raced_;
};

}  // namespace

std::unique_ptr<pin_decoder> make_backpack_decoder(const bus_spec& spec, bus_target& target,
                                                   violation_log& log) {
  if (spec.kind != bus_kind::m68_4) {
    throw std::invalid_argument{concat("a backpack needs the bus 68-4, not ", spec.kind)};
  }
  return std::make_unique<backpack_decoder>(spec, target, log);
}

}  // namespace lcdvp::detail
