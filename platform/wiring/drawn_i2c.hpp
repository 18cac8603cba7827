// An I2C master that sends whole bytes: it brings the time to each, and draws its wires.
#pragma once

#include "models/seam/link.hpp"
#include "platform/session/time_keeper.hpp"

namespace lcdvp::platform {

/// Each byte is drawn so that its eighth clock falls at the time when it acts.
class drawn_i2c final : public i2c_target {
 public:
  /// The bytes go on to `bus`, which must outlive this. The listener may be empty.
  drawn_i2c(i2c_target& bus, time_keeper& time, detail::link_listener listener)
      : bus_{bus}, time_{time}, listener_{std::move(listener)} {}

  bool start(picoseconds now, picoseconds period, std::uint8_t address_byte) override;
  bool write(picoseconds now, picoseconds period, std::uint8_t byte) override;
  std::uint8_t read(picoseconds now, picoseconds period) override;
  void stop(picoseconds now) override;

 private:
  /// Moves on to where `clocks` periods end at `now`, unless it is past that.
  void begin(picoseconds now, picoseconds period, int clocks);
  void draw_byte(std::uint8_t byte);
  void draw_clock(bool sda);
  void end_read(bool goes_on);
  /// `quarters` counts quarter periods from `drawn_until_`.
  void draw(int quarters, bool scl, bool sda) const;

  i2c_target& bus_;
  time_keeper& time_;
  detail::link_listener listener_;
  picoseconds drawn_until_{};
  picoseconds period_ = 10us;
  bool in_frame_ = false;
  bool owes_acknowledge_ = false;  ///< Only the master's next step tells how it answered a read.
};

}  // namespace lcdvp::platform
