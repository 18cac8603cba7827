#include <algorithm>

#include "platform/hosts/capture/bus_player.hpp"
#include "platform/hosts/capture/late_start.hpp"
#include "platform/hosts/capture/read_check.hpp"
#include "platform/wiring/wiring_hint.hpp"

namespace lcdvp::platform {
namespace {

class pin_player final : public bus_player {
 public:
  pin_player(const replay_setup& setup, host_context& context)
      : setup_{setup},
        context_{context},
        check_{detail::board_of(context.lcd()), context.sockets(), setup.sample_period,
               setup.simulated},
        decoder_{context.pins(check_)} {
    decoder_.set_sample_period(setup.sample_period);
    for (const auto& [line, channel] : bus().wires) wired_pins_ |= line;
    if (bus().has(pin::rw | pin::rd | pin::sda)) {
      context.watch_words([this](const access& word) { check_.on_model_word(word); });
    }
  }

  void start() override {
    if (!setup_.options.init || !takes_words_in_halves(context_.lcd())) return;
    word_boundary_finder finder{context_.lcd().bus(), make_pin_decoder};
    const auto play_to_finder = [&](const capture_sample& sample) {
      finder.pins().edge(sample.time, with_tied_pins(sample.levels));
    };
    if (finder.starts_mid_word(*setup_.open(), play_to_finder)) skip_half_word(check_, context_);
  }

  void play(picoseconds now, pin_levels levels) override {
    strobes_.port_changed(0, 0, {levels.high, wired_pins_});
    levels = with_tied_pins(levels);
    check_.on_sample(now, levels);
    // An analyser sees the levels on the lines, but not which side drives them.
    decoder_.edge(now, detail::giving_way(context_.lcd().bus(), levels, decoder_.chip_levels(now)));
  }

  bool reached_chip() const override { return decoder_.cycles() != 0; }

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
      const auto& wires = bus().wires;
      return std::find_if(wires.begin(), wires.end(),
                          [&](const auto& each) { return each.first == line.mask(); })
          ->second;
    };
    add_wiring_hint(likely_wirings(strobes_, channel_of), "--pins", setup_.wiring.text, hints);
  }

 private:
  const wired_bus& bus() const { return setup_.wiring.bus; }

  pin_levels with_tied_pins(pin_levels levels) const {
    return {levels.high | bus().tied.high, levels.driven | bus().tied.driven, levels.unknown};
  }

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
