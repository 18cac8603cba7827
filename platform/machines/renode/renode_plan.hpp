// Firmware on Renode, for a 32-bit part or the user's own platform. See docs/guides/renode.md.
#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

bool runs_on_renode(const firmware_options& options);

/// The `--mcu` that the registers' addresses in an image suggest. Empty if they suggest none.
std::string likely_renode_part(const std::vector<memory_segment>& image);

/// Throws input_error. Renode starts when the first CPU is made.
host_plan renode_plan(const std::shared_ptr<loaded_firmware>& firmware);

}  // namespace lcdvp::platform
