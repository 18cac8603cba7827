// Puts a backpack on the display of a host's context.
#pragma once

#include "models/device/backpack/backpack.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

/// The result is null without a spec. A host calls this during elaboration, and the backpack's
/// `power_up` as its run begins. `target` is, or leads to, the context's sockets.
std::unique_ptr<detail::backpack> fit_backpack(host_context& context,
                                               const std::optional<detail::backpack_spec>& spec,
                                               bus_target& target);

/// This function returns the wires that lead to a backpack, or to an I2C chip if it is null.
std::uint32_t link_pins(detail::backpack* backpack);

}  // namespace lcdvp::platform
