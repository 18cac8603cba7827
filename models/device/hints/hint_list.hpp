#pragma once

#include <algorithm>

#include "models/core/chip_core.hpp"
#include "models/core/rules/hints.hpp"

namespace lcdvp::detail {

class hint_list {
 public:
  explicit hint_list(const chip_core& core) : core_{core} {}

  void add(const hint_type& type, access_site when, std::string message, std::string advice) {
    if (when.muted) return;
    hints.push_back(type.at(when.time, core_.placed({std::move(message), {}}).message,
                            std::move(advice), core_.log()->describe(when)));
  }

  /// For what the chip shows now, though nobody heard it being written.
  void add_unplaced(const hint_type& type, std::string message, std::string advice) {
    hints.push_back(
        type.at(core_.now(), core_.placed({std::move(message), {}}).message, std::move(advice)));
  }

  std::vector<hint> hints;

 private:
  const chip_core& core_;
};

inline access_site site_of(const chip_core& core) { return core.log()->mark(core.now()); }

inline void list_site(state_list& list, std::string_view name, std::optional<access_site>& site) {
  list.add_optional(name, site, [&](access_site& present) { list.add("at", present); });
}

}  // namespace lcdvp::detail
