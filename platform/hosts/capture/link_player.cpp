#include <fmt/core.h>

#include "models/device/backpack/backpack_decoder.hpp"
#include "platform/hosts/capture/bus_player.hpp"
#include "platform/hosts/capture/captured_link.hpp"
#include "platform/hosts/capture/late_start.hpp"
#include "platform/hosts/capture/read_check.hpp"
#include "platform/input/formatters.hpp"
#include "platform/wiring/fit_backpack.hpp"
#include "platform/wiring/i2c_link.hpp"
#include "platform/wiring/wiring_hint.hpp"

namespace lcdvp::platform {
namespace {

/// Firmware that has initialised its display has also made an MCP23008's pins outputs.
void bring_up_late(detail::backpack& backpack, const detail::backpack_spec& spec) {
  if (spec.kind != detail::expander_kind::mcp23008) return;
  constexpr std::uint8_t iodir = 0, all_outputs = 0;
  detail::i2c_expander& expander = *backpack.i2c();
  expander.start({}, {}, spec.address << 1);
  expander.write({}, {}, iodir);
  expander.write({}, {}, all_outputs);
  expander.stop({});
}

class link_player final : public bus_player {
 public:
  link_player(const replay_setup& setup, host_context& context)
      : setup_{setup},
        spec_{setup.options.backpack},
        context_{context},
        check_{detail::board_of(context.lcd()), context.sockets(), setup.sample_period,
               setup.simulated},
        backpack_{fit_backpack(context, spec_, check_)},
        i2c_{context, backpack_.get()},
        wires_{backpack_ ? backpack_->shift_register() : nullptr, &i2c_, setup.sample_period},
        draw_{context.record_link(link_pins(backpack_.get()))} {
    if (!backpack_) return;
    context.watch_words([this](const access& word) { check_.on_model_word(word); });
    backpack_->watch_outputs([this](std::uint8_t high) { outputs_changed(high); });
  }

  void start() override {
    if (!spec_) return;
    if (!setup_.options.init) return backpack_->power_up();
    bring_up_late(*backpack_, *spec_);
    if (!takes_words_in_halves(context_.lcd())) return;
    word_boundary_finder finder{context_.lcd().bus(), detail::make_backpack_decoder};
    detail::backpack twin{*spec_, finder.pins(), nullptr, setup_.lcd_board.vcc, nullptr};
    bring_up_late(twin, *spec_);
    captured_link wires{twin.shift_register(), twin.i2c(), setup_.sample_period};
    const auto play_to_twin = [&](const capture_sample& each) {
      wires.edge(each.time, each.levels);
    };
    if (finder.starts_mid_word(*setup_.open(), play_to_twin)) skip_half_word(check_, context_);
  }

  void play(picoseconds now, pin_levels levels) override {
    if (draw_) draw_(now, levels);
    wires_.edge(now_ = now, levels);
  }

  bool reached_chip() const override { return i2c_.reached_chip(); }
  std::string why_not_reached() const override { return i2c_.unanswered_text(); }

  void explain(bool troubled) override {
    // A simulation of a master alone has nothing to acknowledge it.
    if (const auto when = wires_.unacknowledged(); when && !setup_.simulated) {
      context_.warn(fmt::format(
          "at {} nothing acknowledged a byte that the model took, so the real display may have "
          "missed it; check the address, the supply and the wires",
          *when));
    }
    if (troubled && wires_.has_one_sample_pulse()) {
      context_.warn(
          "a pulse of the clock is only one sample long: it may be a glitch, or the sample rate "
          "may be too low to catch every pulse");
    }
  }

  void add_wiring_hints(std::vector<hint>& hints) const override {
    if (spec_) add_backpack_wiring_hint(outputs_, spec_->wiring, context_.lcd().board(), hints);
  }

 private:
  // The check sees the strobes but no data, so after a status read the chip counts as free as soon
  // as any part could be.
  void outputs_changed(std::uint8_t high) {
    outputs_.port_changed(0, 0, {high, 0xFF});
    if (!spec_) return;
    const auto level = [high](std::optional<int> at, std::uint32_t line) {
      return at && (high >> *at & 1) != 0 ? line : 0;
    };
    check_.on_sample(now_, {level(spec_->wiring.e, pin::e) | level(spec_->wiring.e2, pin::e2),
                            pin::e | pin::e2});
  }

  const replay_setup& setup_;
  std::optional<detail::backpack_spec> spec_;
  host_context& context_;
  read_check check_;
  std::unique_ptr<detail::backpack> backpack_;  ///< The backpack is null if I2C leads to the chip.
  i2c_link i2c_;
  captured_link wires_;
  link_listener draw_;
  strobe_log outputs_{strobes_for_a_hint};
  picoseconds now_{};
};

}  // namespace

std::unique_ptr<bus_player> make_link_player(const replay_setup& setup, host_context& context) {
  return std::make_unique<link_player>(setup, context);
}

}  // namespace lcdvp::platform
