// A rig drives any board's chip without SystemC, in the terms of a bus script.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/board.hpp>

#include "models/device/running_board.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp::test {

using words = word_master::words;
using strings = std::vector<std::string>;

class rig {
 public:
  /// A rig starts at time zero with pacing on, and its rules watch the board's glass.
  explicit rig(const board& module);

  void cmd(const words& values) { master_.write(false, values); }
  void data(const words& values) { master_.write(true, values); }
  /// Writes UTF-8 text, encoded for the chip's ROM.
  void print(std::string_view text);
  words read(std::size_t count = 1) { return master_.read(true, count); }
  std::uint16_t status() { return master_.read(false, 1).front(); }
  void strobe(bool rs, std::uint16_t value) { master_.strobe(rs, value); }
  void shift(const std::vector<std::uint8_t>& bytes) { master_.shift(bytes); }

  picoseconds now() const { return master_.now(); }
  void wait(picoseconds time) { master_.wait(time); }
  void wait_until(picoseconds time) { master_.wait_until(time); }
  void wait_until_ready() { wait_until(chip_.core().ready_at()); }
  /// Turns pacing off, and waits so that the next parallel write acts at exactly `time`. A read
  /// acts then too, if the chip's two cycles are equally long.
  void next_cycle_at(picoseconds time);
  /// With pacing on, each word waits until the chip is ready.
  void pace(bool on);

  /// Makes the shortest legal RESET* pulse, and waits until the chip is ready.
  void reset();
  /// Returns as RESET* rises.
  void pulse_reset(picoseconds length);
  void set_supply(const detail::supply_inputs& inputs) { chip_.set_supply(now(), inputs); }

  /// Returns the glass's rows, without trailing blanks.
  strings text();
  /// Returns a `#` or `.` for each SEG pin from `first_seg`, which counts from 0.
  std::string dots(std::string_view com, std::size_t first_seg = 0,
                   std::size_t count = std::string::npos);
  drive_pattern pattern();
  double frame_hz() { return 1 / in_seconds(pattern().frame_period); }
  detail::supply_outputs supply() { return core().supply(now()); }

  /// Returns "rule" or "rule:symbol" for each violation so far. Any look at the violations ends the
  /// grace of the conditions that hold now.
  strings fired();
  const std::vector<violation>& violations() { return board_.violations(now()); }

  words encode(std::string_view text);
  void trace(std::function<void(const access&)> listener) {
    board_.observers().accesses.add(std::move(listener));
  }
  /// The offset counts from the start of the first RAM.
  std::optional<std::uint8_t> peek_ram(std::uint64_t offset) {
    return board_.peek_ram(board_.ram_base + offset);
  }
  bool poke_ram(picoseconds time, std::uint64_t offset, std::uint8_t value) {
    return board_.poke_ram(time, board_.ram_base + offset, value);
  }
  violation_log& log() { return board_.log(); }
  detail::chip_on_bus& chip() { return chip_; }
  const detail::chip_core& core() { return chip_.core_at(now()); }

 private:
  detail::running_board board_;
  detail::chip_on_bus& chip_ = board_.chips().front();
  word_master master_{chip_.bus(), chip_};
};

}  // namespace lcdvp::test
