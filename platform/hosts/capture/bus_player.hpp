#pragma once

#include "platform/hosts/capture/replay_setup.hpp"

namespace lcdvp::platform {

/// A player is made during elaboration. Its setup and its context must outlive it.
class bus_player {
 public:
  virtual ~bus_player() = default;

  /// Called at time zero, after the chip has had the words of `--init`.
  virtual void start() = 0;
  virtual void play(picoseconds now, pin_levels levels) = 0;
  /// Warns of faults of the recording. `troubled` is true if the run went wrong.
  virtual void explain(bool troubled) = 0;
  virtual void add_wiring_hints(std::vector<hint>& hints) const = 0;
};

std::unique_ptr<bus_player> make_pin_player(const replay_setup& setup, host_context& context);
/// A link is I2C, to a backpack or to the chip, or the three wires of a 74HC595.
std::unique_ptr<bus_player> make_link_player(const replay_setup& setup, host_context& context);

}  // namespace lcdvp::platform
