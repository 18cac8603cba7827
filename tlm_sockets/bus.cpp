#include <lcdvp/bus.hpp>

#include <algorithm>
#include <array>

namespace lcdvp {
namespace {

constexpr std::array<std::string_view, 7> bus_names{"serial", "68-4", "68-8", "68-16",
                                                    "80-4",   "80-8", "80-16"};

}  // namespace

std::string_view to_string(bus_kind bus) { return bus_names.at(static_cast<std::size_t>(bus)); }

std::optional<bus_kind> bus_named(std::string_view name) {
  const auto* found = std::find(bus_names.begin(), bus_names.end(), name);
  if (found == bus_names.end()) return std::nullopt;
  return static_cast<bus_kind>(found - bus_names.begin());
}

}  // namespace lcdvp
