#pragma once

#include <lcdvp/sockets.hpp>

namespace lcdvp::detail {

/// Saves the call into a shared library that `sc_time_stamp` is. Needs a simulation context, which
/// exists as soon as a module does.
inline const sc_core::sc_time& kernel_stamp() { return sc_core::sc_curr_simcontext->time_stamp(); }

inline picoseconds time_after(const sc_core::sc_time& delay) {
  return to_picoseconds(kernel_stamp() + delay);
}

inline picoseconds kernel_time() { return to_picoseconds(kernel_stamp()); }

/// Returns the annotation of a transaction at `time`, which is zero if that time has passed.
inline sc_core::sc_time delay_until(picoseconds time) { return to_sc_time(time - kernel_time()); }

/// Converts times for one socket. It remembers enough to make no call at a resolution of 1 ps.
class time_converter {
 public:
  picoseconds time_after(const sc_core::sc_time& delay);
  sc_core::sc_time delay_until(picoseconds time);
  /// Gives the same result as `to_sc_time`.
  const sc_core::sc_time& as_delay(picoseconds length);

 private:
  [[gnu::cold]] picoseconds convert(const sc_core::sc_time& delay);
  [[gnu::cold]] void remember(picoseconds length);

  /// A count of ticks below this limit is a count of picoseconds. The limit is zero at any other
  /// resolution, and until the resolution is known.
  std::uint64_t picosecond_limit_ = 0;
  picoseconds last_length_{};
  sc_core::sc_time last_delay_;
};

inline picoseconds time_converter::time_after(const sc_core::sc_time& delay) {
  const std::uint64_t ticks = kernel_stamp().value() + delay.value();
  return ticks < picosecond_limit_ ? picoseconds{ticks} : convert(delay);
}

inline sc_core::sc_time time_converter::delay_until(picoseconds time) {
  const picoseconds ahead = time - time_after({});
  if (ahead.count() <= 0) return {};
  return picosecond_limit_ != 0 ? sc_core::sc_time::from_value(ahead.count()) : to_sc_time(ahead);
}

inline const sc_core::sc_time& time_converter::as_delay(picoseconds length) {
  if (length != last_length_) remember(length);
  return last_delay_;
}

}  // namespace lcdvp::detail
