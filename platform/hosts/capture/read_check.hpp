#pragma once

#include <lcdvp/access.hpp>
#include <lcdvp/pins.hpp>

#include "models/seam/operations.hpp"

namespace lcdvp::platform {

/// Stands between a capture's decoder and the chip. Also counts a word as on time if it is early by
/// less than a sample period.
class read_check final : public bus_target {
 public:
  /// In a simulation there is no real chip: the reads have what the testbench put on the bus.
  read_check(device& lcd, picoseconds sample_period, bool simulated)
      : lcd_{lcd}, sample_period_{sample_period}, simulated_{simulated} {}

  /// Call this with each sample, before the decoder sees it.
  void on_sample(picoseconds now, const pin_levels& levels);
  void on_model_word(const access& word);
  /// Call this if the capture starts between the halves of a word.
  void skip_first_cycle() { skipping_ = true; }

  void select_chips(unsigned mask) override;
  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override;
  std::uint16_t read_cycle(picoseconds now, bool rs) override;
  void select(picoseconds now, bool selected) override;
  std::optional<bool> serial_output(picoseconds now) override;
  std::optional<bool> shift(picoseconds now, bool input) override;

 private:
  picoseconds adjusted_time(picoseconds now, bool polls = false);
  void assume_missed_status_was_free();
  void note_gaps(std::uint32_t lines);
  void collect(unsigned value, int bits);
  void compare(const access& model, unsigned captured, unsigned known);

  detail::chip_pace pace() const { return detail::pace_of(lcd_, chip_); }

  device& lcd_;
  const bus_spec& spec_ = lcd_.bus();
  bus_target& bus_ = detail::chips_of(lcd_);
  int chip_ = 0;  ///< The place of the chip that the last strobe was for.
  picoseconds sample_period_;
  bool simulated_;

  picoseconds latest_{};
  pin_levels before_, present_;
  bool in_read_ = false;
  bool skipping_ = false;
  bool status_missed_ = false;  ///< The last word read was a status that the capture missed.
  picoseconds cycle_began_{};
  picoseconds word_began_{};
  unsigned word_ = 0;
  int word_bits_ = 0;
  bool has_gaps_ = false;             ///< Part of the word was Z, X or not captured.
  std::optional<access> model_word_;  ///< The model's word, kept until the captured word is whole.
};

}  // namespace lcdvp::platform
