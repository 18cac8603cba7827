#pragma once

#include <lcdvp/chips.hpp>

#include "tlm_sockets/rule_type.hpp"

namespace lcdvp::detail {

/// A violation from a saved state may be of a rule that the chip lacks. Its kind is `usage`.
rule_kind kind_of(const violation& broken, const chip_info& chip);

/// Empty if the rule has no symbols. A waiver may name those that only another chip has.
std::vector<std::string> symbols_of(const rule_type& broken, const chip_info& chip);

}  // namespace lcdvp::detail
