#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/pins.hpp>

#include "platform/hosts/capture/capture_source.hpp"

namespace lcdvp::platform {

/// A channel is one wire. A vector has a channel for each bit.
struct channel {
  std::string name;      ///< Like "RS", "Channel 3" or "db[4]".
  std::string scope{};   ///< Like "top.dut".
  std::string source{};  ///< Channels with the same `source` are the same wire, unless it is empty.
  bool analogue = false;
};

struct capture_sample {
  picoseconds time{};  ///< From the first sample.
  pin_levels levels;
};

struct capture_options {
  std::optional<hertz> rate;
  /// The heading of a CSV's times, or "none".
  std::optional<std::string> time_column;
  std::optional<picoseconds> time_unit;
  bool times_count_samples = false;
  /// Volts are judged by VIL and VIH. The default suits CMOS at 5 V.
  range<volts> input_levels{volts{1.5}, volts{3.5}};
  volts highest_input{5.3};
};

/// A wire in volts whose high level is outside the input's limits.
struct wrong_high {
  std::string channel;
  picoseconds time{};
  volts peak{};
};

/// All the functions of a capture throw input_error, naming the file, the line and the cause.
class capture {
 public:
  virtual ~capture() = default;

  std::vector<channel> channels;
  std::optional<hertz> stated_rate;
  /// The time between rows, if the file's first rows are evenly spaced.
  std::optional<picoseconds> row_period;
  bool simulated = false;  ///< A simulated capture has exact times.
  /// The channels of a simulation or an FPGA include the design's own signals.
  bool inside_design = false;
  /// Both are complete once `next` has returned false.
  std::vector<std::string> warnings;
  std::vector<wrong_high> weak_highs;
  /// These two hold what has been read so far.
  std::vector<wrong_high> overvoltages;
  std::vector<range<picoseconds>> gaps;  ///< One that has not yet ended lasts until `never`.
  /// Gets values from 0 to 1. May be empty.
  std::function<void(double)> on_progress;

  /// Ties a channel to a pin. Call it before the first `next`.
  virtual void assign(std::size_t channel_index, std::uint32_t pin) = 0;

  /// Gives the first sample, and then each in which an assigned pin has changed. At the end it
  /// returns false, with the time of the last sample.
  bool next(capture_sample& sample);

 protected:
  virtual double progress() const = 0;
  /// Like `next`, but may give samples with no change, and several for one time.
  virtual bool read(capture_sample& sample) = 0;

 private:
  capture_sample ahead_;
  unsigned reads_ = 0;
  bool started_ = false;
  bool more_ = false;
};

/// The content decides the format.
std::unique_ptr<capture> open_capture(const capture_source& source, const capture_options& options);

}  // namespace lcdvp::platform
