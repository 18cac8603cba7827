// What a chip puts out. It follows a copy of the chip, so that it can stay behind the bus.
#pragma once

#include <boost/circular_buffer.hpp>

#include "models/core/bus/access_dispatcher.hpp"
#include "models/device/outputs/extension_signals.hpp"
#include "models/device/outputs/line_scan.hpp"

namespace lcdvp::detail {

class chip_outputs final : public chip_follower {
 public:
  /// A settling supply moves in a few steps.
  struct supply_step {
    supply_outputs levels;
    picoseconds next_change = picoseconds::min();
    std::uint64_t changes = 0;
  };

  explicit chip_outputs(const chip_core& chip);

  /// From now on a word takes effect only when `reach` comes to its time, so that a master may run
  /// ahead. `wake` is told of each time at which the outputs should then be looked at.
  void defer_words(std::function<void(picoseconds)> wake);
  /// Otherwise only the words that move the chip's revision wake.
  void wake_at_each_word() { wakes_at_each_word_ = true; }
  picoseconds next_wake() const { return wakes_.empty() ? never : wakes_.front(); }

  /// Returns the chip as it is at `now`. The functions below are about that time.
  const chip_core& reach(picoseconds now);
  /// Counts the words and other changes that have taken effect.
  std::uint64_t changes() const { return changes_; }

  /// Rows are latched from the first call of each on.
  const line_scan& scan();
  const extension_scan& extension();
  const supply_step& supply();
  digital_levels signals() { return signals_.follow(*copy_); }

  void word_taken(picoseconds time, bool write, bool rs, std::uint16_t word, bool revised) override;
  void chip_changed(const chip_core& core) override;
  void chip_replaced(const chip_core& core) override;
  void input_changed(picoseconds now, const std::function<void(chip_core&)>& change) override;

 private:
  struct pending {
    picoseconds time{};
    std::uint16_t word = 0;
    bool write = false;
    bool rs = false;
    std::unique_ptr<chip_core> state;  ///< Replaces the copy, unless null.
  };

  void push(pending next, bool wake);
  void apply(pending& due);
  void note_revision();

  std::unique_ptr<chip_core> copy_;
  std::uint64_t changes_ = 0;
  std::uint64_t revision_ = 0;
  picoseconds revised_at_{};
  std::optional<line_scan> scan_;
  std::optional<extension_scan> extension_;
  extension_signals signals_;
  supply_step supply_;

  std::function<void(picoseconds)> wake_;
  bool wakes_at_each_word_ = false;
  boost::circular_buffer<pending> queue_;
  boost::circular_buffer<picoseconds> wakes_;
};

}  // namespace lcdvp::detail
