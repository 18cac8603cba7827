// The circuit on an MCU's inputs: buttons that bounce, encoders, voltages and a serial terminal.
#pragma once

#include <functional>
#include <map>

#include "platform/input/scenario.hpp"
#include "platform/session/control_panel.hpp"
#include "platform/wiring/mcu_pins.hpp"

namespace lcdvp::platform {

/// Returns the legs that a control is wired to. Throws input_error.
std::vector<mcu_leg> legs_of(const control& wired, const mcu_pins& pins);

/// A change is queued for its time, and reaches the CPU with the next `apply`.
class mcu_inputs {
 public:
  mcu_inputs(const std::vector<control>& wired, control_panel& panel, const mcu_pins& pins,
             volts supply, cpu& processor, std::function<void()> reset);

  void push(picoseconds time, std::size_t button, bool pressed);
  /// One step is a whole cycle of both contacts. Going `forward`, the first pin falls first.
  void turn(picoseconds time, std::size_t encoder, bool forward, picoseconds length);
  /// Without a voltage, the leg is left to its controls.
  void force(picoseconds time, const mcu_leg& leg, std::optional<volts> voltage);
  void type(picoseconds time, const std::string& bytes);
  void reset_mcu(picoseconds time) { queue_.emplace(time, reset_); }

  /// Makes the changes that are due, and those of the window's user.
  void apply(picoseconds now);
  picoseconds next_time() const { return queue_.empty() ? never : queue_.begin()->first; }

  volts supply() const { return supply_; }
  port_levels levels(int port) const;

 private:
  struct contact {
    mcu_leg leg;
    volts open, closed;
    bool is_closed = false;
  };
  struct control_state {
    std::size_t first_contact = 0;
    bool pressed = false;
    unsigned moves = 0;
    int position = 0;
    picoseconds free_at{};  ///< The window's next move waits until this time.
  };

  void take(picoseconds now, const control_panel::event& event);
  void set_contact(std::size_t which, bool closed);
  void update(const mcu_leg& leg);

  const std::vector<control>& wired_;
  control_panel& panel_;
  cpu& cpu_;
  std::function<void()> reset_;
  volts supply_;
  std::vector<contact> contacts_;
  std::vector<control_state> controls_;
  std::map<mcu_leg, volts> forced_;
  std::map<int, port_levels> ports_;
  std::multimap<picoseconds, std::function<void()>> queue_;
  std::size_t events_taken_ = 0;
};

}  // namespace lcdvp::platform
