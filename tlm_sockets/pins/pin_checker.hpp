// Judges what a decoder measured, and words the violations. It knows no bus protocol.
#pragma once

#include <algorithm>
#include <array>

#include <lcdvp/pins.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

inline constexpr picoseconds longest_interval = never / 4;

/// Returns `to - from`, limited to `longest_interval` either way. It cannot overflow.
constexpr picoseconds time_between(picoseconds from, picoseconds to) {
  std::int64_t count = 0;
  if (__builtin_sub_overflow(to.count(), from.count(), &count)) {
    return to > from ? longest_interval : -longest_interval;
  }
  return std::clamp(picoseconds{count}, -longest_interval, longest_interval);
}

/// The limits that a master must keep on this bus.
std::vector<const ac_limit*> measured_limits(const bus_spec& spec);

struct pin_event {
  enum class kind { rose, fell, changed };

  picoseconds time;
  std::uint32_t pins;
  kind what;
};

/// Every limit that a checker is given must be a member of its `spec`.
class pin_checker {
 public:
  pin_checker(const bus_spec& spec, violation_log& log) : spec_{spec}, log_{log} {}

  const bus_spec& spec() const { return spec_; }
  reporter log() const { return log_; }
  void set_sample_period(picoseconds period) { sample_period_ = std::max(period, picoseconds{}); }
  bool sampled() const { return sample_period_.count() != 0; }
  std::vector<timing_margin> margins() const { return margins_with(*this); }
  std::vector<timing_margin> margins_with(const pin_checker& other) const;
  void list_state(state_list& list);

  static bool too_soon(const ac_limit& limit, picoseconds from, picoseconds to) {
    return from > to - limit.time && !limit.symbol.empty();
  }

  /// `blame` returns the `access_site` to report, and is called only if the limit is broken.
  template <class Blame>
  void require(const ac_limit& limit, const pin_event& from, const pin_event& to, Blame blame) {
    // A margin that is too wide for this sum wraps round, and `note` then works it out exactly.
    const picoseconds margin{static_cast<std::int64_t>(static_cast<std::uint64_t>(to.time.count()) -
                                                       from.time.count() - limit.time.count())};
    if (margin < worth_noting_[slot_of(limit)] && note(limit, from.time, to.time)) {
      report_timing(limit, from, to, blame());
    }
  }
  void require(const ac_limit& limit, const pin_event& from, const pin_event& to) {
    require(limit, from, to, [&] { return log_.mark(to.time); });
  }
  void require_at_most(const ac_limit& limit, const pin_event& from, const pin_event& to);
  /// Judges a master that shows no edges, and states the `period` of its cycle or serial clock.
  void require_period(picoseconds now, picoseconds period, bool chip_sends);

  void report_contention(std::uint32_t pins, access_site when);
  void report_both_strobes(picoseconds now);
  void report_both_chips(access_site when);
  void report_undefined(std::uint32_t pins, std::uint32_t driven, picoseconds now);
  void report_undefined_controls(std::uint32_t pins, std::uint32_t driven, access_site when);
  void report_stray(std::uint32_t pins, picoseconds now);
  void report_i2c(unsigned address, picoseconds now);

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the limits lie among other members
  static constexpr std::size_t slots = sizeof(bus_spec) / sizeof(ac_limit);
  /// Margins as wide as this were measured from an edge before the first levels.
  static constexpr picoseconds unmeasured = never / 8;

  std::size_t slot_of(const ac_limit& limit) const {
    return (reinterpret_cast<const char*>(&limit) - reinterpret_cast<const char*>(&spec_)) /
           sizeof limit;
  }
  /// Keeps the margin if it is the worst yet, and says whether the limit is broken for certain.
  bool note(const ac_limit& limit, picoseconds from, picoseconds to);
  /// Fills in the fields that depend only on which limit it is.
  void describe(timing_margin& worst, const ac_limit& limit) const;
  void report_timing(const ac_limit& limit, const pin_event& from, const pin_event& to,
                     access_site when);
  [[gnu::cold]] void report_period(const ac_limit& limit, picoseconds length, picoseconds period,
                                   picoseconds now);
  std::string names_of(std::uint32_t pins) const;
  std::string words_for(const pin_event& event) const;

  const bus_spec& spec_;
  reporter log_;
  picoseconds sample_period_{};
  std::array<timing_margin, slots> worst_{};
  /// Margins below these are the worst yet, or negative.
  std::vector<picoseconds> worth_noting_ = std::vector<picoseconds>(slots, unmeasured);
};

}  // namespace lcdvp::detail
