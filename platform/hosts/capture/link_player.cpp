#include <fmt/core.h>

#include "platform/hosts/capture/bus_player.hpp"
#include "platform/hosts/capture/late_start.hpp"
#include "platform/input/formatters.hpp"
#include "platform/wiring/host_link.hpp"
#include "platform/wiring/wiring_hint.hpp"

namespace lcdvp::platform {
namespace {

class link_player final : public bus_player {
 public:
  link_player(const replay_setup& setup, host_context& context)
      : setup_{setup},
        context_{context},
        check_{context.board(), setup.sample_period, setup.simulated},
        link_{connect_host(
            context, wired_,
            {wired_.has_backpack() ? &check_ : nullptr,
             {},
             [this](picoseconds now, std::uint8_t high) { outputs_changed(now, high); },
             setup.sample_period})},
        draw_{context.record_link(detail::serial_wires_of(wired_.kind))} {
    if (wired_.has_backpack())
      context.watch_words([this](const access& word) { check_.on_model_word(word); });
  }

  void start() override {
    setup_.options.init ? start_late(setup_, context_, check_) : link_.power_up();
  }

  void play(picoseconds now, pin_levels levels) override {
    if (draw_) draw_(now, levels);
    const std::uint32_t high = levels.high | ~levels.driven | levels.unknown;
    if (((std::exchange(high_, high) ^ high) & pin::scl) != 0) clock_moved(now);
    link_.wires().edge(now_ = now, levels);
  }

  void explain(bool troubled) override {
    if (unacknowledged_) {
      context_.warn(fmt::format(
          "at {} nothing acknowledged a byte that the model took{}", *unacknowledged_,
          setup_.simulated
              ? "; the simulation had no display on its I2C bus, so it does not show what the "
                "master does with an answer"
              : ", so the real display may have missed it; check the address, the supply and the "
                "wires"));
    }
    if (troubled && has_one_sample_pulse_) {
      context_.warn(
          "a pulse of the clock is only one sample long: it may be a glitch, or the sample rate "
          "may be too low to catch every pulse");
    }
  }

  void add_wiring_hints(std::vector<hint>& hints) const override {
    if (wired_.has_backpack()) add_backpack_wiring_hint(outputs_, context_.board(), hints);
  }

 private:
  void clock_moved(picoseconds now) {
    if (now - std::exchange(clock_moved_, now) < setup_.sample_period * 3 / 2)
      has_one_sample_pulse_ = true;
    const bool model_acknowledges = link_.wires().chip_levels(now).driven != 0;
    if (model_acknowledges && (~high_ & (pin::scl | pin::sda)) == 0 && !unacknowledged_)
      unacknowledged_ = now;
  }

  // The check sees the strobes but no data, so after a status read the chip counts as free as soon
  // as any part could be.
  void outputs_changed(picoseconds now, std::uint8_t high) {
    outputs_.add(now, 0, {high, 0xFF});
    const auto level = [high](std::optional<int> at, std::uint32_t line) {
      return at && (high >> *at & 1) != 0 ? line : 0;
    };
    check_.on_sample(now_, {level(wired_.outputs.e, pin::e) | level(wired_.outputs.e2, pin::e2),
                            pin::e | pin::e2});
  }

  const replay_setup& setup_;
  const link_wiring& wired_ = setup_.wiring.link;
  host_context& context_;
  read_check check_;
  detail::link& link_;
  link_listener draw_;
  strobe_log outputs_{strobes_for_a_hint};
  picoseconds now_{};
  std::uint32_t high_ = ~0U;
  picoseconds clock_moved_ = -never / 2;
  bool has_one_sample_pulse_ = false;
  /// When the model first took a byte that nothing in the capture acknowledged.
  std::optional<picoseconds> unacknowledged_;
};

}  // namespace

std::unique_ptr<bus_player> make_link_player(const replay_setup& setup, host_context& context) {
  return std::make_unique<link_player>(setup, context);
}

}  // namespace lcdvp::platform
