// Support for a capture that began after the firmware had initialised the display.
#pragma once

#include "platform/hosts/capture/read_check.hpp"
#include "platform/hosts/capture/replay_setup.hpp"

namespace lcdvp::platform {

/// Gives the chips the script's words, in no time and with no rule checked. Throws input_error if
/// the script does more than write and wait.
void initialise(device& lcd, const script& words);

/// Takes the place of the link's `power_up`. If the capture starts between the halves of a word,
/// it has `check` leave that half out, and warns.
void start_late(const replay_setup& setup, host_context& context, read_check& check);

}  // namespace lcdvp::platform
