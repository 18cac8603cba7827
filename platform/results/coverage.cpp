#include "platform/results/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace lcdvp::platform {
namespace {

// Splits "function set DL=0" before its value. Any other name has none.
std::pair<std::string, std::string> instruction_and_value(const std::string& name) {
  const std::size_t blank = name.rfind(' ');
  if (blank == std::string::npos || name.find('=', blank) == std::string::npos) return {name, ""};
  return {name.substr(0, blank), name.substr(blank + 1)};
}

}  // namespace

coverage::coverage(const std::vector<detail::coverage_point>& points) {
  for (const auto& [name, hits] : points) add(name, hits);
}

void coverage::add(const std::string& name, std::uint64_t hits) {
  const auto [known, is_new] = places_.try_emplace(name, points_.size());
  if (is_new) points_.push_back({name});
  std::uint64_t& sum = points_[known->second].hits;
  sum += std::min(hits, std::numeric_limits<std::uint64_t>::max() - sum);
}

void coverage::add(const coverage& other) {
  for (const auto& [name, hits] : other.points_) add(name, hits);
}

std::size_t coverage::covered() const {
  return std::count_if(points_.begin(), points_.end(), [](auto& each) { return each.hits != 0; });
}

bool coverage::is_below(double percent) const {
  // One division rounds as reading the same number from text does, so a tie is never below.
  return static_cast<double>(100 * covered()) / static_cast<double>(total()) < percent;
}

std::string coverage::figure() const {
  const std::size_t tenths = 1000 * covered() / std::max<std::size_t>(total(), 1);
  return fmt::format("{} of {} points ({:g}%)", covered(), total(),
                     static_cast<double>(tenths) / 10);
}

std::vector<std::string> coverage::holes() const {
  std::vector<std::string> lines;
  std::map<std::string, std::size_t> line_of;
  for (const auto& [name, hits] : points_) {
    if (hits != 0) continue;
    const auto [instruction, value] = instruction_and_value(name);
    const bool is_unused = has(instruction) && points_[places_.at(instruction)].hits == 0;
    const auto [line, is_new] = line_of.try_emplace(instruction, lines.size());
    if (is_new) lines.push_back(instruction + (is_unused ? ": never" : ": "));
    if (!is_unused) lines[line->second] += (is_new ? "" : ", ") + value;
  }
  return lines;
}

}  // namespace lcdvp::platform
