#pragma once

#include <algorithm>
#include <array>

#include <lcdvp/bus.hpp>

#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/state_list.hpp"
#include "tlm_sockets/wide_beats.hpp"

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

/// Tells initiators apart, by their process and by their binding to a socket.
using initiator_id = std::pair<const void*, const void*>;

/// A transaction of several cycles or bits, which the chip has taken all at once.
struct burst {
  picoseconds start{}, end{};
  initiator_id owner;
};

/// An initiator that runs ahead may make many bursts before another has its turn.
class recent_bursts {
 public:
  picoseconds end() const { return end_; }
  void add(const burst& made) {
    end_ = std::max(end_, made.end);
    kept_[count_++ % kept_.size()] = made;
  }
  /// Returns a burst that is under way at `time` and is not the `caller`'s own, or null.
  const burst* of_another(initiator_id caller, picoseconds time) const {
    const auto* const found = std::find_if(kept_.begin(), kept_.end(), [&](const burst& each) {
      return each.start <= time && time < each.end && each.owner != caller;
    });
    return found != kept_.end() ? found : nullptr;
  }

 private:
  picoseconds end_{};
  std::size_t count_ = 0;
  std::array<burst, 256> kept_{};
};

/// The I2C address of a chip with the `addressed` format: 01110, ID and an RS of 0.
constexpr unsigned i2c_address_of(const bus_spec& spec) { return 0x38U + 2 * spec.id; }
constexpr bool takes_i2c(const bus_spec& spec) {
  return spec.kind == bus_kind::serial && spec.format == serial_format::addressed;
}
constexpr bool is_own_i2c_address(const bus_spec& spec, std::uint64_t address) {
  return takes_i2c(spec) && address >> 1 == i2c_address_of(spec) >> 1;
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
    return is_own_i2c_address(bus(), address) && !bus().unpowered;
  }
  /// Holds a cycle or bit time that the master states against the AC limits. It must not be zero.
  virtual void check_period(picoseconds /*now*/, picoseconds /*period*/, bool /*chip_sends*/) {}
  /// Empty if the target only passes cycles on.
  virtual std::optional<reporter> findings() { return std::nullopt; }
  /// Returns what the data lines carry of a beat that is written.
  std::uint16_t cut(picoseconds now, const beat& given) {
    if (seldom(given.value >> data_lines(bus().kind) != 0)) judge_cut(now, given);
    return beats.last_sent = static_cast<std::uint16_t>(given.value);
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
  recent_bursts bursts;
  wide_beats beats;

 protected:
  /// The beat has bits above the data lines.
  virtual void judge_cut(picoseconds /*now*/, beat /*given*/) {}

  const bus_spec* bus_ = nullptr;
  std::array<bus_target*, 4> windows_{this, this, this, this};
};

}  // namespace lcdvp::detail
