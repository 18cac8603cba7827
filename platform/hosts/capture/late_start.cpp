#include "platform/hosts/capture/late_start.hpp"

#include "platform/input/input_error.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::platform {
namespace {

/// A word ends where RS or the direction changes. If neither does, it ends at the longest pause.
class word_boundary_finder final : public detail::parallel_target {
 public:
  bool wants_more() const { return !certain_ && cycles_ < 10'000; }
  bool began_mid_word() const { return cycles_before_ % 2 != 0; }

 private:
  void write_cycle(picoseconds now, bool rs, std::uint16_t /*data*/) override {
    on_cycle(now, {true, rs});
  }
  std::uint16_t read_cycle(picoseconds now, bool rs) override {
    on_cycle(now, {false, rs});
    return 0;
  }
  void on_cycle(picoseconds now, std::pair<bool, bool> kind) {
    certain_ = cycles_ != 0 && kind != kind_;
    if (certain_ || now - last_ > longest_pause_) {
      cycles_before_ = cycles_;
      longest_pause_ = now - last_;
    }
    ++cycles_;
    last_ = now;
    kind_ = kind;
  }

  bool certain_ = false;
  int cycles_ = 0;
  int cycles_before_ = 0;
  std::pair<bool, bool> kind_;
  picoseconds last_{};
  picoseconds longest_pause_{};
};

// Firmware that has initialised its display has also made an MCP23008's pins outputs.
void bring_up(detail::link& link) {
  if (link.wiring().kind != link_kind::mcp23008) return;
  constexpr std::uint8_t iodir = 0, all_outputs = 0;
  link.start({}, {}, link.wiring().address << 1);
  link.write({}, {}, iodir);
  link.write({}, {}, all_outputs);
  link.stop({});
  link.forget_answers();
}

bool starts_mid_word(const replay_setup& setup, const device& lcd) {
  const bus_spec& bus = lcd.bus();
  if (bus.kind == bus_kind::serial || detail::pace_of(lcd, 0).transfer_bits == bus.word_bits)
    return false;
  word_boundary_finder finder;
  device twin{lcd.board()};
  detail::link& link =
      detail::connect(twin, setup.wiring.link, {&finder, {}, {}, setup.sample_period});
  if (!link.wiring().has_backpack()) link.wires().set_sample_period(picoseconds{1});
  bring_up(link);
  const std::unique_ptr<capture> file = setup.open();
  for (capture_sample sample; finder.wants_more() && file->next(sample);)
    link.wires().edge(sample.time, setup.wiring.with_tied_pins(sample.levels));
  return finder.began_mid_word();
}

}  // namespace

void initialise(device& lcd, const script& words) {
  for (const auto& [line, action, written] : words.statements) {
    if (const auto* write = std::get_if<statements::write>(&action)) {
      for (const script_value& value : write->values) {
        const auto* text = std::get_if<std::string>(&value.content);
        detail::preset(lcd, write->rs,
                       text != nullptr ? lcd.encode(*text)
                                       : std::vector{std::get<std::uint16_t>(value.content)},
                       value.repeat);
      }
    } else if (!std::holds_alternative<statements::wait>(action) &&
               !std::holds_alternative<statements::reset>(action)) {
      with_location(words.file_name, line,
                    [] { throw input_error{"--init takes only cmd, data, reg, reset and wait"}; });
    }
  }
}

void start_late(const replay_setup& setup, host_context& context, read_check& check) {
  bring_up(detail::link_of(context.board()));
  if (!starts_mid_word(setup, context.board())) return;
  check.skip_first_cycle();
  context.warn("the capture starts in the middle of a word, which is left out");
}

}  // namespace lcdvp::platform
