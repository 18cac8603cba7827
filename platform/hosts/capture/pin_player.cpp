#include <algorithm>
#include <boost/integer/integer_log2.hpp>

#include "platform/hosts/capture/bus_player.hpp"
#include "platform/hosts/capture/late_start.hpp"
#include "platform/hosts/capture/read_check.hpp"
#include "platform/wiring/host_link.hpp"
#include "platform/wiring/wiring_hint.hpp"

namespace lcdvp::platform {
namespace {

class pin_player final : public bus_player {
 public:
  pin_player(const replay_setup& setup, host_context& context)
      : setup_{setup},
        context_{context},
        check_{context.board(), setup.sample_period, setup.simulated},
        decoder_{connect_host(context, wired().link, {&check_}).wires()} {
    decoder_.set_sample_period(setup.sample_period);
    for (const wire& each : wired().wires) wired_pins_ |= each.line;
    if (wired().has(pin::rw | pin::rd | pin::sda)) {
      context.watch_words([this](const access& word) { check_.on_model_word(word); });
    }
  }

  void start() override {
    if (setup_.options.init) start_late(setup_, context_, check_);
  }

  void play(picoseconds now, pin_levels levels) override {
    strobes_.add(now, 0, {levels.high, wired_pins_});
    levels = wired().with_tied_pins(levels);
    check_.on_sample(now, levels);
    // An analyser sees the levels on the lines, but not which side drives them.
    decoder_.edge(now, detail::giving_way(context_.lcd().bus(), levels, decoder_.chip_levels(now)));
  }

  void explain(bool troubled) override {
    const auto margins = decoder_.margins();
    const auto one_sample = [&](const timing_margin& worst) {
      const bus_spec& spec = context_.lcd().bus();
      const detail::ac_limit& width =
          spec.kind == bus_kind::serial ? spec.serial.write.high : spec.parallel.write.active;
      return worst.symbol == width.symbol && worst.measured < setup_.sample_period * 3 / 2;
    };
    if (troubled && std::any_of(margins.begin(), margins.end(), one_sample)) {
      context_.warn(
          "a strobe is only one sample long: it may be a glitch, or the sample rate may be too "
          "low to catch every strobe");
    }
  }

  void add_wiring_hints(std::vector<hint>& hints) const override {
    const auto channel_of = [this](port_pin line) {
      const auto& wires = wired().wires;
      return std::find_if(wires.begin(), wires.end(),
                          [&](const auto& each) { return each.line == line.mask(); })
          ->end;
    };
    wiring given = wired();
    for (wire& each : given.wires) each.at = {0, boost::integer_log2(each.line)};
    add_wiring_hint(strobes_, channel_of, "--pins", given, context_.board(), hints);
  }

 private:
  const wiring& wired() const { return setup_.wiring; }

  const replay_setup& setup_;
  host_context& context_;
  read_check check_;
  pin_decoder& decoder_;
  strobe_log strobes_{strobes_for_a_hint};
  std::uint32_t wired_pins_ = 0;
};

}  // namespace

std::unique_ptr<bus_player> make_pin_player(const replay_setup& setup, host_context& context) {
  return std::make_unique<pin_player>(setup, context);
}

}  // namespace lcdvp::platform
