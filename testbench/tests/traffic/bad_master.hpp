// A master that does everything wrong, in an order that its seed decides.
#pragma once

#include <memory>
#include <random>
#include <vector>

#include <lcdvp/board.hpp>
#include <lcdvp/pins.hpp>

#include "models/device/running_board.hpp"
#include "tlm_sockets/pins/pin_encoder.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp::test {

/// Gives numbers that are the same with every standard library, unlike those of its distributions.
class random_source {
 public:
  explicit random_source(unsigned seed) : engine_{seed} {}

  std::uint32_t bits() { return static_cast<std::uint32_t>(engine_()); }
  int below(int limit) { return static_cast<int>(bits() % limit); }
  bool one_in(int count) { return below(count) == 0; }
  template <class Item>
  Item among(std::initializer_list<Item> items) {
    return items.begin()[below(static_cast<int>(items.size()))];
  }

 private:
  std::mt19937 engine_;
};

/// Returns the board with a random corner, head start, ID and wiring.
board varied(board module, random_source& random);

/// Traffic reaches the chip as a socket's cycles and bits, or through a pin decoder.
enum class entry { cycles, pins };

class bad_master {
 public:
  bad_master(detail::running_board& lcd, entry way, unsigned seed);

  /// A step is one burst of words, one wrong access or one wait.
  void step();

  picoseconds now() const { return words_.now(); }
  /// Returns all that the chip has answered.
  const std::vector<std::uint32_t>& answers() const { return answers_; }

 private:
  void send_words();
  void send_raw();
  void toggle_pins();
  void use_debug_access();
  void wait();
  void maybe_change_reset_or_supply();
  void change_supply();
  void drive(picoseconds time, pin_levels levels);
  /// A timestamp is mostly the present, but sometimes in the past, as a second initiator's is.
  picoseconds stamp();

  detail::running_board& lcd_;
  detail::chip_on_bus& chip_ = lcd_.chips().front();
  random_source random_;
  detail::supply_inputs good_supply_;
  std::unique_ptr<pin_decoder> decoder_;  ///< Null unless the entry is `pins`.

  /// Drops the encoder's cycles, since the chip gets them from the decoder.
  struct null_target final : bus_target {
    void write_cycle(picoseconds /*now*/, bool /*rs*/, std::uint16_t /*data*/) override {}
    std::uint16_t read_cycle(picoseconds /*now*/, bool /*rs*/) override { return 0; }
    void select(picoseconds /*now*/, bool /*selected*/) override {}
    std::optional<bool> serial_output(picoseconds /*now*/) override { return {}; }
    std::optional<bool> shift(picoseconds /*now*/, bool /*input*/) override { return {}; }
  } null_target_;
  detail::pin_encoder encoder_;
  word_master words_;

  pin_levels levels_;
  picoseconds last_edge_{};
  bool paced_ = true;
  bool in_reset_ = false;
  bool badly_supplied_ = false;
  std::vector<std::uint32_t> answers_;
};

}  // namespace lcdvp::test
