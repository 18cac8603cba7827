// Reports a habit of a driver once, however many places it is called from.
#pragma once

#include <utility>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// Counts every occurrence against the first one's origin and symbol. Silent without a log.
class single_report {
 public:
  explicit single_report(std::optional<reporter> log) : log_{log} {}

  template <class Describe>
  void report(const rule_type& broken, std::string_view symbol, picoseconds now,
              Describe describe) {
    if (!log_) return;
    follow_cleared_log();
    if (!first_) first_ = {log_->mark(now).origin, symbol};
    log_->report(broken, first_->second, access_site{now, first_->first}, describe);
  }

  void list_state(state_list& list, std::string_view name) {
    follow_cleared_log();
    list.add_optional(name, first_, [&](auto& first) {
      list.add_bits("origin", first.first);
      list.add("symbol", first.second);
    });
  }

 private:
  void follow_cleared_log() {
    if (log_ && std::exchange(clearings_, log_->clearings()) != log_->clearings()) first_.reset();
  }

  std::optional<reporter> log_;
  std::optional<std::pair<origin_source::id, std::string_view>> first_;
  std::uint64_t clearings_ = 0;
};

}  // namespace lcdvp::detail
