#pragma once

#include <memory>

#include <lcdvp/pins.hpp>

namespace lcdvp::detail {

/// `make_pin_decoder` for the pins behind an expander. It differs in two ways.
/// - A line that moves with an edge of E gets `backpack-race`, once, in place of `bus-timing`.
/// - Until the first write, a strobe that begins with every line high fires no rule. Such a strobe
///   is the expander's power-up state, or a driver that lets go of the port to probe it.
///
/// Throws std::invalid_argument unless the bus is `m68_4`.
std::unique_ptr<pin_decoder> make_backpack_decoder(const bus_spec& spec, bus_target& target,
                                                   violation_log& log);

}  // namespace lcdvp::detail
