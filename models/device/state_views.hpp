#pragma once

#include <functional>
#include <iosfwd>

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

using register_visitor = std::function<void(std::string_view name, int value, int highest)>;

/// Visits the registers in an order that is always the same.
void for_each_register(const chip_core& core, const register_visitor& visit);

void dump(running_board& lcd, std::ostream& out);

}  // namespace lcdvp::detail
