// The operations of a device that lcdvp's own hosts need, and users do not.
#pragma once

#include <array>

#include <lcdvp/device.hpp>

#include "models/seam/link.hpp"

namespace lcdvp::detail {

/// Throws std::invalid_argument unless a device can be at this time.
picoseconds checked_time(picoseconds now);
picoseconds latest_time(const device& lcd);
void let_time_pass(device& lcd, picoseconds now);

/// Replaces the device's link. The caller powers it up. Throws as `validate` and `link` do.
link& connect(device& lcd, const link_wiring& wiring, link_taps taps = {});
link& link_of(const device& lcd);
/// What lies behind the link. It takes any time, and any kind of cycle.
bus_target& chips_of(device& lcd);

/// Returns what the data lines carry of a store of `bytes`, and notes it if that loses data.
std::uint16_t cut_beat(device& lcd, picoseconds now, std::uint32_t value, unsigned bytes);
/// RESET* was pulsed before the run began, as it may have been before a recording.
void assume_reset_pulse(device& lcd);

/// Gives every chip the words, `repeats` times over, in no time and with no rule checked.
void preset(device& lcd, bool rs, const std::vector<std::uint16_t>& words, std::uint32_t repeats);

struct chip_pace {
  picoseconds free_at{};
  range<picoseconds> any_part_free_at;  ///< On the fastest and the slowest part, of any variant.
  picoseconds every_part_settled_at{};
  int transfer_bits = 0;
  std::uint16_t busy_flag = 0;  ///< Its bit in the status, if there is one.
};
chip_pace pace_of(const device& lcd, int place);
/// When the chip is free, and when the waits that go with a read of its flag are over.
std::array<picoseconds, 2> limits_of_next_cycle(const device& lcd, int place, bool polls);
/// A real part has shown that it was faster than the model.
void assume_free(device& lcd, int place, picoseconds now);

/// `listener` is told of each word or reset that keeps a chip busy for longer than
/// `longest_untold`.
void watch_busy_times(device& lcd, picoseconds longest_untold,
                      std::function<void(range<picoseconds>)> listener);

bool awaits_second_half(const device& lcd);
bool is_showing(const device& lcd);
/// Unlike a snapshot, it judges nothing.
exposure exposure_at(const device& lcd, picoseconds now);
/// Judges what is on the glass, but not what the next access may yet put right.
void look(device& lcd, picoseconds now);
/// Reports `nothing-shown`, if none of what was written has been on the glass.
void check_shown(device& lcd, picoseconds end, std::string_view master = "the firmware");
/// Whether a cycle or a word has come, even one that was lost.
bool was_accessed(const device& lcd);

struct board_usage {
  bool has_shown = false;
  bool seems_confused = false;    ///< A chip may have misread its master.
  bool needs_head_start = false;  ///< The first write came sooner than the chip's own reset lasts.
  std::map<std::string, std::uint64_t> instructions;  ///< Those that were not used have 0.
};
board_usage usage_of(const device& lcd);

/// A copy that gives the same report: it keeps the waiver, origins, wire faults and counts too.
device copy_for_report(const device& lcd);

}  // namespace lcdvp::detail
