#pragma once

#include "models/core/chip_type.hpp"

namespace lcdvp::rules {

inline constexpr rule_type key_read_on_parallel_bus{
    "key-read-on-parallel-bus", severity::warning,
    "a read with RS = 0 arrives on a parallel bus, where there is no key scan and no busy flag",
    "Use the serial bus for keys, and wait 85 clocks after a clear instead of polling."};

}  // namespace lcdvp::rules

namespace lcdvp::detail {

const chip_type& hd66726_type();

}  // namespace lcdvp::detail
