// The data register of the chips that fetch a RAM read ahead, when the address is set.
#pragma once

#include <optional>
#include <utility>

#include "models/core/rules/checks.hpp"

namespace lcdvp::detail {

class data_register {
 public:
  /// While the chip is busy, the fetch has not yet happened.
  read_answer answer(bool busy, const ram& memory, int address) const {
    return {busy ? earlier_ : value_, !stale_ && memory.written_at_address(address) ? 0xFFU : 0};
  }
  /// The register does not hold the addressed byte.
  bool stale() const { return stale_; }

  void fetched(std::uint8_t value) {
    earlier_ = std::exchange(value_, value);
    stale_ = false;
  }
  void written(unsigned value) {
    earlier_ = value_ = value;
    stale_ = true;
  }
  /// Call this when the address moves without a fetch.
  void outdate() { stale_ = true; }

  /// Checks a read. A stale one is the datasheet's dummy read if another read follows it.
  /// Returns whether it gives the addressed byte.
  bool check_read(const chip_core& chip, const ram& memory, int address) {
    stale_read_.reset();
    if (stale_) {
      if (chip.log()) stale_read_ = chip.log()->mark(chip.now());
      return false;
    }
    if (!check_address(chip, memory, address, "read")) return false;
    if (!memory.written_at_address(address)) report_unwritten_read(chip, memory, address);
    return true;
  }

  /// Call this when it is clear that no further read follows.
  void judge_stale_read(std::optional<reporter> log) {
    if (seldom(stale_read_.has_value()) && log) report_stale_read(*log);
  }

  void list_state(state_list& list) {
    list.add_register("DR", value_, 0xFF);
    list.add("DR before the fetch", earlier_, 0, 0xFF);
    list.add("DR stale", stale_);
    list.add_optional("stale read", stale_read_, [&](access_site& site) { list.add("at", site); });
  }

 private:
  [[gnu::cold, gnu::noinline]] void report_stale_read(reporter log) {
    log.report(rules::stale_read, "", *std::exchange(stale_read_, std::nullopt), [] {
      return finding{"a RAM read gave the data register's old content, not the addressed byte",
                     "only an address set or an earlier read fetches the data for a read",
                     "RAM read instruction"};
    });
  }

  unsigned value_ = 0;
  unsigned earlier_ = 0;
  bool stale_ = false;
  std::optional<access_site> stale_read_;
};

}  // namespace lcdvp::detail
