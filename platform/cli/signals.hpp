// Ctrl-C, SIGTERM and SIGHUP.
#pragma once

namespace lcdvp::platform {

/// From now on the first signal asks the session to stop, and a second one kills the program.
void stop_on_signals();

/// Dies of the signal that came, if one did, so that a shell's loop or `make` stops too.
void pass_on_signal();

}  // namespace lcdvp::platform
