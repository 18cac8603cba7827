#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/chips.hpp>

#include "tlm_sockets/rule_type.hpp"

namespace lcdvp::platform {

struct waiver {
  std::vector<const rule*> rules;
  std::string symbol;  ///< In lower case. An empty one covers all.
  picoseconds from = picoseconds::min();
  picoseconds to = never;

  bool covers(std::string_view broken_rule, std::string_view broken_symbol, picoseconds time) const;
};

bool any_covers(const std::vector<waiver>& waivers, std::string_view broken_rule,
                std::string_view broken_symbol, picoseconds time);

/// Throws input_error, listing the chip's rules, if it has none of that name.
const detail::rule_type& rule_named(const chip_info& chip, std::string_view name);

/// Returns a symbol as the rule's violations spell it, or throws input_error.
std::string symbol_named(const detail::rule_type& broken, const chip_info& chip,
                         std::string_view name);

/// "RULE[:SYMBOL][@FROM..TO]", where either time may be left out. Throws input_error.
waiver parse_waiver(std::string_view text, const chip_info& chip);

}  // namespace lcdvp::platform
