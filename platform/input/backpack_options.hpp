// Reads the values of `--backpack` and `--backpack-pins`.
#pragma once

#include <optional>
#include <string>

#include "models/device/backpack/backpack.hpp"

namespace lcdvp::platform {

/// `expander` is like "27", "mcp23008:20" or "74hc595", and `wiring` like "rs=P4,e=P7,…". The
/// function throws input_error, which names the option.
detail::backpack_spec parse_backpack(const std::string& expander,
                                     const std::optional<std::string>& wiring);

/// This function returns a wiring as `--backpack-pins` would give it.
std::string wiring_text(const backpack_wiring& wiring);

}  // namespace lcdvp::platform
