#include "platform/hosts/firmware/late_samples.hpp"

#include "models/core/rules/hints.hpp"

namespace lcdvp::platform {
namespace {

// Once R/W is low again, a later read of the port is for its other pins.
constexpr picoseconds end_of_a_read = 20us;
constexpr std::uint64_t reads_of_a_hang = 32;

}  // namespace

void late_samples::transferred(bool is_read, bool chip_is_ready) {
  in_read_ = is_read;
  reads_ += is_read ? 1 : 0;
  reads_while_ready_ += is_read && chip_is_ready ? 1 : 0;
  has_written_since_ = has_written_since_ || (!is_read && reads_ != 0);
}

void late_samples::sampled(picoseconds now, const pin_levels& master, bool chip_drives) {
  has_sampled_in_time_ = has_sampled_in_time_ || chip_drives;
  const bool still_reads = (master.high & pin::rw) != 0 || now - strobe_end_ <= end_of_a_read;
  if (chip_drives || !in_read_ || !still_reads || (master.driven & pin::data) != 0) return;
  in_read_ = false;
  if (late_++ != 0) return;
  first_time_ = now;
  places_.read(first_place_);
}

// Firmware may read in time as well, and throw that away. Its first poll then never ends.
std::optional<hint> late_samples::found(bool troubled) const {
  constexpr std::uint64_t halves = 2;
  const bool is_habit = late_ != 0 && (late_ + 1) * halves >= reads_;
  const bool hangs = troubled && !has_written_since_ && reads_while_ready_ >= reads_of_a_hang;
  if (!is_habit || (has_sampled_in_time_ && !hangs)) return std::nullopt;
  return hint_types::late_sample.at(
      first_time_,
      std::string{
          "the data lines are read here while the chip does not drive them, so each gives 1"} +
          (hangs ? ", and the busy flag never seems to clear" : ""),
      "Read the port during the strobe: after E rises or RD* falls, and before that edge is "
      "undone.",
      places_.describe(first_place_));
}

}  // namespace lcdvp::platform
