// On some chips the first RAM read at an address gives no data, so another must follow it.
#pragma once

#include <optional>
#include <utility>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

class dummy_read {
 public:
  /// Call this at a read that gives no data.
  void note(const chip_core& chip) {
    if (chip.log()) unfollowed_ = chip.log()->mark(chip.now());
  }
  /// Call this when the fetched data are used.
  void follow() { unfollowed_.reset(); }
  /// Call this when it is clear that they will not be.
  void judge(const chip_core& chip) {
    if (unfollowed_) report(chip.log());
  }

  void list_state(state_list& list) {
    list.add_optional("dummy read", unfollowed_, [&](access_site& site) { list.add("at", site); });
  }

 private:
  [[gnu::cold, gnu::noinline]] void report(std::optional<reporter> log) {
    const auto site = std::exchange(unfollowed_, std::nullopt);
    if (!site || !log) return;
    log->report(rules::stale_read, "", *site, [] {
      return finding{"a RAM read was only a dummy read, and did not give the addressed data",
                     "valid data come only after the dummy reads", "RAM read instruction",
                     "Discard the dummy reads, and read once more."};
    });
  }

  std::optional<access_site> unfollowed_;
};

}  // namespace lcdvp::detail
