// Finds tail calls in the AVR's code afterwards, so that they cost a run nothing. A function that
// ends in a call jumps instead, and leaves no trace on the stack.
#pragma once

#include <cstdint>
#include <vector>

#include "platform/program/source_map.hpp"

namespace lcdvp::platform {

/// Adds the tail calls that must lie between the entries. Both stacks are innermost first.
std::vector<std::uint32_t> with_tail_calls(const std::vector<std::uint32_t>& call_stack,
                                           const std::vector<memory_segment>& image,
                                           const source_map& sources);

}  // namespace lcdvp::platform
