// Judges what a decoder measured, and words the violations. It knows no bus protocol.
#pragma once

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

/// One end of a measured interval.
struct pin_event {
  enum class kind { rose, fell, changed };

  picoseconds time;
  std::uint32_t pins;
  kind what;
};

class pin_checker {
 public:
  pin_checker(const bus_spec& spec, violation_log& log) : spec_{spec}, log_{log} {}

  /// Whether `to` comes less than `limit` after `from`. Every AC limit is judged here.
  static bool too_soon(const ac_limit& limit, picoseconds from, picoseconds to) {
    return from > to - limit.time && !limit.symbol.empty();
  }

  /// `blame` returns the `occasion` to report, and is called only if the limit is broken.
  template <class Blame>
  void require(const ac_limit& limit, const pin_event& from, const pin_event& to, Blame blame) {
    if (too_soon(limit, from.time, to.time)) report_timing(limit, from, to, blame());
  }

  void report_contention(std::uint32_t pins, occasion when);
  void report_undefined(std::uint32_t pins, std::uint32_t driven, picoseconds now);
  void report_stray(std::uint32_t pins, picoseconds now);

 private:
  void report_timing(const ac_limit& limit, const pin_event& from, const pin_event& to,
                     occasion when);
  std::string names_of(std::uint32_t pins) const;
  std::string words_for(const pin_event& event) const;

  const bus_spec& spec_;
  violation_log& log_;
};

}  // namespace lcdvp::detail
