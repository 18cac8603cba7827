#pragma once

#include "platform/hosts/capture/capture.hpp"
#include "platform/input/lcd_pins.hpp"

namespace lcdvp::platform {

std::string full_name(const channel& wire);
/// Counts the scopes that are round a channel, also in a name like "top/lcd/rs".
std::size_t depth_of(const channel& wire);

/// `name` may have any letter case, and as much of the scope as the user likes.
bool has_name(const channel& wire, const std::string& name);
/// Like `has_name`, but leaves out what a tool has added, like " (V)" or "_OBUF".
bool has_bare_name(const channel& wire, const std::string& name);

/// A channel in a scope "lcd" counts as prefixed.
std::optional<usual_name> usual_pin_of(const channel& wire);
/// Returns "scl", "sda", "latch", another pin's name, or empty.
std::string usual_link_pin_of(const channel& wire);

}  // namespace lcdvp::platform
