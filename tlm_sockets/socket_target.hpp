#pragma once

#include <array>

#include <lcdvp/bus.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

class turn_queue;

class parallel_target : public bus_target {
 public:
  void select(picoseconds /*now*/, bool /*selected*/) final {}
  std::optional<bool> serial_output(picoseconds /*now*/) final { return {}; }
  std::optional<bool> shift(picoseconds /*now*/, bool /*input*/) final { return {}; }
};

/// Passes parallel cycles to those of a board's chips that are in `mask`.
class chip_selector final : public parallel_target {
 public:
  chip_selector(bus_target& board, unsigned mask) : board_{board}, mask_{mask} {}

  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override {
    board_.select_chips(mask_);
    board_.write_cycle(now, rs, data);
  }
  std::uint16_t read_cycle(picoseconds now, bool rs) override {
    board_.select_chips(mask_);
    return board_.read_cycle(now, rs);
  }

 private:
  bus_target& board_;
  unsigned mask_;
};

struct frame_state {
  bool selected = false;
  std::uint8_t start_byte = 0;  ///< 0 unless the `addressed` socket opened the frame.
  bool held = false;            ///< A call of `select` or `start` keeps frames open.

  void list_state(state_list& list) {
    list.add("selected", selected);
    list.add_bits("start_byte", start_byte);
    list.add("held", held);
  }
};

/// The I2C address of a chip with the `addressed` format: 01110, ID and an RS of 0.
constexpr unsigned i2c_address_of(const bus_spec& spec) { return 0x38U + 2 * spec.id; }
constexpr bool takes_i2c(const bus_spec& spec) {
  return spec.kind == bus_kind::serial && spec.format == serial_format::addressed;
}

class socket_target : public bus_target {
 public:
  /// `transport_dbg` finds the RAMs from this address up.
  static constexpr std::uint64_t ram_base = 0x1000;
  /// The two address bits above RS choose a window, and each window has a mask of chips.
  static constexpr std::array<unsigned, 4> chips_of_window{0b01, 0b10, 0b11, 0b11};

  socket_target() = default;
  socket_target(const socket_target&) = delete;
  socket_target& operator=(const socket_target&) = delete;

  const bus_spec& bus() const { return *bus_; }
  bus_target& window(std::uint64_t index) const { return *windows_[index % windows_.size()]; }

  virtual bool answers_to(std::uint64_t address) const {
    return takes_i2c(bus()) && address >> 1 == i2c_address_of(bus()) >> 1;
  }
  /// Each socket that has an initiator calls this at the end of elaboration.
  virtual void socket_bound(bool /*serial*/) {}
  /// What a read cycle would give, without its side effects.
  virtual std::uint16_t peek_cycle(picoseconds /*now*/, std::uint64_t /*window*/, bool /*rs*/) {
    return 0;
  }
  /// An empty result, or false, means that no RAM is at that debug address.
  virtual std::optional<std::uint8_t> peek_ram(std::uint64_t /*address*/) { return {}; }
  virtual bool poke_ram(picoseconds /*now*/, std::uint64_t /*address*/, std::uint8_t /*value*/) {
    return false;
  }
  /// A target whose cycles take kernel time has a queue, in which transactions wait their turn.
  virtual turn_queue* turns() { return nullptr; }

  frame_state open_frame;

 protected:
  const bus_spec* bus_ = nullptr;
  std::array<bus_target*, 4> windows_{this, this, this, this};
};

}  // namespace lcdvp::detail
