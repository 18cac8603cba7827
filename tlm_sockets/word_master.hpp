// Frames whole words for a chip's bus, at the fastest rate that its datasheet allows.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <lcdvp/bus.hpp>

#include "tlm_sockets/strobe_spacing.hpp"

namespace lcdvp {

/// Keeps its own time. Each cycle or bit takes its shortest legal time, and acts at its end.
class word_master {
 public:
  using words = std::vector<std::uint16_t>;

  /// The master keeps both references, so it follows changes of VCC.
  word_master(const bus_spec& spec, bus_target& target) : spec_{spec}, target_{target} {}

  /// Gives the earliest start of each word, raw strobe and serial frame, or `never` for no wait.
  void set_pacing(std::function<picoseconds()> ready_at) { ready_at_ = std::move(ready_at); }
  /// `hook` is told the time of each call to the target, just before the call.
  void set_access_hook(std::function<void(picoseconds)> hook) { before_access_ = std::move(hook); }

  picoseconds now() const { return now_; }
  void wait(picoseconds time) { now_ += time; }
  /// Does nothing if `time` has passed, or is `never`.
  void wait_until(picoseconds time);

  /// Chooses the chips for the following cycles, as `bus_target::select_chips` does.
  void select_chips(unsigned mask) { target_.select_chips(mask); }

  /// On a narrow bus the upper part of a word goes first. On the serial bus a call is one frame.
  void write(bool rs, const words& values);
  /// A `write` in three parts, so that the caller need not keep all the words.
  void begin_writing(bool rs);
  void write_more(bool rs, const words& values);
  void end_writing();
  words read(bool rs, std::size_t count);

  void strobe(bool rs, std::uint16_t data);
  /// Sends one raw serial frame, with each byte's bit 7 first.
  void shift(const std::vector<std::uint8_t>& bytes);

 private:
  void pace(picoseconds further = {});
  /// Lets `time` pass, and returns the time for the access that follows.
  picoseconds after(picoseconds time);

  /// Lets one parallel cycle pass, and returns the time of its end.
  picoseconds after_cycle(const detail::strobe_timing& timing);
  void write_parallel(bool rs, std::uint16_t word);
  std::uint16_t read_parallel(bool rs);

  void open_frame();
  void close_frame();
  void send_start_byte(bool rs, bool reading);
  void send_byte(std::uint8_t byte);
  std::uint8_t receive_byte();
  void write_serial(std::uint16_t word);
  std::uint16_t read_serial();

  const bus_spec& spec_;
  bus_target& target_;
  std::function<picoseconds()> ready_at_;
  std::function<void(picoseconds)> before_access_;
  picoseconds now_{};
  detail::strobe_spacing strobes_;
};

}  // namespace lcdvp
