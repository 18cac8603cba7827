#include <algorithm>
#include <lcdvp/pcf8574_backpack.hpp>
#include <utility>

#include "models/device/running_board.hpp"
#include "models/seam/operations.hpp"

namespace lcdvp::detail {

// The front turns the bits of a socket's frames into calls of the link.
class backpack_base::front final : public socket_target {
 public:
  front(std::shared_ptr<link> wired, std::optional<reporter> log)
      : circuit{std::move(wired)}, log_{log} {
    spec_.kind = bus_kind::serial;
    bus_ = &spec_;
  }

  bool answers_to(std::uint64_t address) const override {
    return address == circuit->wiring().address;
  }

  std::optional<reporter> findings() override { return log_; }

  void select(picoseconds now, bool selected) override {
    bits_ = 0;
    sending_ = false;
    if (selected) return;
    on_i2c() ? circuit->stop(now) : circuit->bits().select(in_turn(now), false);
  }

  std::optional<bool> serial_output(picoseconds now) override {
    if (!on_i2c()) return circuit->bits().serial_output(now);
    if (bits_ < 8 || !reading_) return std::nullopt;
    if (!std::exchange(sending_, true)) byte_ = circuit->read(in_turn(now), period_);
    return (byte_ & 0x80) != 0;
  }

  std::optional<bool> shift(picoseconds now, bool input) override {
    if (!on_i2c()) return circuit->bits().shift(now, input);
    const std::optional<bool> output = serial_output(now);
    byte_ = byte_ << 1 | (input ? 1 : 0);
    if (bits_ % 8 == 0) first_bit_ = now;
    if (++bits_ % 8 == 0) end_byte(now);
    return output;
  }

  void write_cycle(picoseconds /*now*/, bool /*rs*/, std::uint16_t /*data*/) override {}
  std::uint16_t read_cycle(picoseconds /*now*/, bool /*rs*/) override { return 0; }
  void socket_bound(bool /*serial*/) override { circuit->power_up(); }

  const std::shared_ptr<link> circuit;

 private:
  bool on_i2c() const { return circuit->wiring().kind != link_kind::hc595; }

  void end_byte(picoseconds now) {
    period_ = (now - first_bit_) / 7;
    if (bits_ == 8) {
      reading_ = (byte_ & 1) != 0;
      circuit->start(now, period_, byte_);
    } else if (!reading_) {
      circuit->write(in_turn(now), period_, byte_);
    }
    bits_ = 8;
    sending_ = false;
  }

  // An untimed master gives all its bytes one timestamp, so they are spread out as on a 1 MHz bus.
  picoseconds in_turn(picoseconds now) {
    constexpr picoseconds untimed_byte = 9us;
    const bool timed = now > latest_ && (period_.count() > 0 || !on_i2c());
    return latest_ = timed ? now : std::max(now, latest_ + untimed_byte);
  }

  std::optional<reporter> log_;
  bus_spec spec_;
  int bits_ = 0;  ///< The first eight bits of a frame are its address and direction.
  std::uint8_t byte_ = 0;
  bool reading_ = false;
  bool sending_ = false;  ///< `byte_` has been fetched from the expander.
  picoseconds first_bit_{};
  picoseconds period_{};
  picoseconds latest_{};
};

backpack_base::backpack_base(const sc_core::sc_module_name& module_name, controller& lcd,
                             const link_wiring& wiring)
    : sc_module{module_name},
      front_{std::make_unique<front>(board_of(device_of(lcd)).connect(wiring), lcd.log())} {
  if (lcd.bus().chips > 1 && !wiring.outputs.e2) {
    SC_REPORT_WARNING("/lcdvp/backpack",
                      "the board has two chips, but the wiring has no e2 to reach the second");
  }
}

backpack_base::backpack_base(const sc_core::sc_module_name& module_name, pin_decoder& pins,
                             const link_wiring& wiring)
    : sc_module{module_name} {
  validate(wiring, /*chips=*/1);
  front_ = std::make_unique<front>(std::make_shared<link>(wiring, pins), std::nullopt);
}

backpack_base::~backpack_base() = default;

std::uint8_t backpack_base::port() const { return front_->circuit->output_latch(); }

bool backpack_base::backlight() const { return front_->circuit->backlight(); }

socket_target& backpack_base::target() { return *front_; }

}  // namespace lcdvp::detail
