// Finds firmware that takes the data lines of a parallel bus when the chip has let go of them.
#pragma once

#include <lcdvp/hint.hpp>
#include <lcdvp/pins.hpp>

#include "platform/hosts/firmware/code_places.hpp"

namespace lcdvp::platform {

class late_samples {
 public:
  explicit late_samples(const code_places& places) : places_{places} {}

  void transferred(bool is_read, bool chip_is_ready);
  void strobe_ended(picoseconds now) { strobe_end_ = now; }
  /// The port of the highest data line has been read.
  void sampled(picoseconds now, const pin_levels& master, bool chip_drives);
  std::optional<hint> found(bool troubled) const;

 private:
  const code_places& places_;
  picoseconds strobe_end_{};
  bool in_read_ = false;  ///< The last transfer was a read, and has had no late sample.
  std::uint64_t reads_ = 0, reads_while_ready_ = 0, late_ = 0;
  bool has_sampled_in_time_ = false;
  bool has_written_since_ = false;  ///< Since the first read.
  picoseconds first_time_{};
  code_places::call_stack first_place_;
};

}  // namespace lcdvp::platform
