#pragma once

#include "platform/machines/avr/plugin/clocks.hpp"
#include "platform/machines/avr/plugin/io_space.hpp"

namespace lcdvp::platform::simavr {

/// A unit may set a pin's direction, its level while it is an output, or both.
struct pin_override {
  std::optional<bool> output;
  std::optional<bool> high;
};

/// A pin of a port that the part lacks is low, and nothing changes it.
class ports {
 public:
  /// A listener is told of a pin's new level, and the cycle at which it took it.
  using listener = std::function<void(bool, std::uint64_t)>;

  ports(core& avr, io_space& io, const clock_tree& clocks, io_field pull_up_disable,
        cpu_connections& outside);
  ports(const ports&) = delete;
  ports& operator=(const ports&) = delete;

  void override_pin(std::uint64_t cycle, port_pin pin, const std::string& unit,
                    pin_override by_unit);
  void drive(std::uint64_t cycle, int number, port_levels from_outside);
  void reset(std::uint64_t cycle);
  void watch(port_pin pin, listener on_change);

  /// The level leaves out what a display or backpack drives.
  bool is_high(port_pin pin) const { return (ports_[pin.port].level & pin.mask()) != 0; }
  bool is_driven(port_pin pin) const {
    return ((ports_[pin.port].own.driven | ports_[pin.port].own.high |
             ports_[pin.port].inputs.driven) &
            pin.mask()) != 0;
  }
  bool is_output(port_pin pin) const { return (ports_[pin.port].own.driven & pin.mask()) != 0; }
  bool is_taken_over(port_pin pin) const {
    return (ports_[pin.port].unit_levels.driven & pin.mask()) != 0;
  }

  /// Changes wait for `publish`, since the outside may block or throw and an instruction may not.
  bool has_changes() const { return !changes_.empty(); }
  void publish();

 private:
  struct port {
    io_address pin_register = 0, direction = 0, data = 0;
    port_levels unit_directions;  ///< `driven` marks the pins that are taken over.
    port_levels unit_levels;
    std::uint32_t taken = 0;  ///< This and `asked` are as the outside last heard of them.
    port_levels asked;
    port_levels own;
    port_levels inputs;
    std::uint32_t level = 0;
    std::uint32_t watched = 0;
    std::uint32_t read_floating = 0;
    std::array<std::vector<listener>, 8> listeners;
  };
  struct change {
    std::uint64_t source_cycle;
    int port;
    port_levels levels;
  };

  void connect(int number);
  void update(std::uint64_t cycle, int number);
  void tell_of_overruling(int number);
  std::uint8_t read_pins(std::uint64_t cycle, int number);
  unsigned tested_bits() const;

  core& avr_;
  io_space& io_;
  const clock_tree& clocks_;
  io_field pull_up_disable_;
  cpu_connections& outside_;
  std::array<port, 'L' - 'A' + 1> ports_;
  std::vector<change> changes_;
  std::uint64_t published_until_ = 0;
};

}  // namespace lcdvp::platform::simavr
