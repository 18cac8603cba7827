#pragma once

namespace lcdvp::platform {

/// After this call, the first signal asks the session to stop, and a second one kills the program.
void stop_on_signals();

/// If a signal came, ends the program by it, so that a shell's loop or `make` stops.
void pass_on_signal();

}  // namespace lcdvp::platform
