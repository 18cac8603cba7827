// What firmware has printed, as far as a scenario asks about it.
#pragma once

#include <set>

#include "platform/input/scenario.hpp"

namespace lcdvp::platform {

/// Keeps at most 16 MiB, but for a longer sought text. Before it drops any, it looks there for all
/// that the steps to come will ask.
class console_search {
 public:
  /// Keeps the reference to `steps`.
  explicit console_search(const std::vector<scenario_step>& steps);

  /// `next_step` is the place of the first step that has not ended.
  void add(char byte, std::size_t next_step);
  /// For `expect console`.
  bool has_printed(const std::string& text) const;
  /// For each `wait console` in turn, until it holds. Looks after what the last one found.
  bool finds_next(const std::string& text);
  /// No wait will find what has been printed so far.
  void pass_over_all() { unsearched_ = text_.size(); }
  std::string_view newest() const { return text_; }

 private:
  void look_ahead(std::size_t next_step);
  bool search_on(const std::string& text);

  const std::vector<scenario_step>& steps_;
  std::size_t least_kept_;
  std::string text_;
  std::size_t unsearched_ = 0;
  std::size_t waits_met_early_ = 0;
  std::set<std::string> printed_earlier_;
};

}  // namespace lcdvp::platform
