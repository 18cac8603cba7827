// The coverage of one chip, by one run or by many.
#pragma once

#include <map>

#include "models/seam/coverage.hpp"

namespace lcdvp::platform {

class coverage {
 public:
  coverage() = default;
  explicit coverage(const std::vector<detail::coverage_point>& points);

  /// A point that is new comes last. A count stops at the largest that there is.
  void add(const std::string& name, std::uint64_t hits);
  void add(const coverage& other);

  const std::vector<detail::coverage_point>& points() const { return points_; }
  bool has(const std::string& name) const { return places_.count(name) != 0; }
  std::size_t total() const { return points_.size(); }
  std::size_t covered() const;
  bool is_below(double percent) const;

  /// Like "12 of 39 points (30.7%)". The percentage is rounded down.
  std::string figure() const;
  /// A line for each instruction that has holes, like "entry mode set: I/D=0, S=1". A point that
  /// was never hit stands for its values too.
  std::vector<std::string> holes() const;

 private:
  std::vector<detail::coverage_point> points_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace lcdvp::platform
