#include <lcdvp/violation.hpp>

#include <algorithm>

#include "tlm_sockets/wording.hpp"

namespace lcdvp {

using detail::concat;

namespace {

std::size_t colon_before_line(const std::string& where) {
  const std::size_t colon = where.find_last_not_of("0123456789");
  const bool has_line = colon != std::string::npos && where[colon] == ':' &&
                        colon + 1 < where.size() && where.size() - colon < 10;
  return has_line ? colon : 0;
}

}  // namespace

std::string source_frame::file() const { return where.substr(0, colon_before_line(where)); }

int source_frame::line() const {
  const std::size_t colon = colon_before_line(where);
  return colon == 0 ? 0 : std::stoi(where.substr(colon + 1));
}

std::string_view to_string(severity level) {
  constexpr std::string_view names[] = {"note", "warning", "error"};
  return names[static_cast<int>(level)];
}

std::string to_string(const violation& broken) {
  const origin& from = broken.change_at ? *broken.change_at : broken.origin;
  std::string text = concat(from.where, from.where.empty() ? "" : ": ", to_string(broken.level),
                            ": ", broken.message, " [", broken.rule, "]\n    at ", broken.time);
  if (broken.count > 1) text += concat(", and ", broken.count - 1, " more");
  if (!from.function.empty()) text += concat(", in ", from.function);
  for (const auto& caller : from.callers) text += concat("\n    called from ", caller);
  if (broken.change_at) {
    const origin& access = broken.origin;
    text += concat("\n    the access is at ", access.where);
    if (!access.function.empty()) text += concat(", in ", access.function);
    for (const auto& caller : access.callers) text += concat("\n    called from ", caller);
  }
  if (!broken.requirement.empty()) {
    text +=
        concat("\n    ", broken.source.empty() ? "why" : broken.source, ": ", broken.requirement);
  }
  if (!broken.advice.empty()) text += concat("\n    fix: ", broken.advice);
  return text;
}

void violation_log::add_listener(sink listener) {
  if (!listener) return listeners_.clear();
  listeners_.push_back(std::make_shared<sink>(std::move(listener)));
}

bool violation_log::passed(severity failing) const {
  return std::all_of(entries_.begin(), entries_.end(), [failing](const violation& broken) {
    return broken.waived || broken.level < failing;
  });
}

void violation_log::clear() {
  entries_.clear();
  entry_origins_.clear();
  entry_of_.clear();
  ++clearings_;
}

}  // namespace lcdvp
