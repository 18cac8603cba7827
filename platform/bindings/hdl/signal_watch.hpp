// The signals that stop a simulator: SIGINT, SIGTERM and SIGHUP.
#pragma once

namespace lcdvp::hdl {

/// A signal still goes to the simulator's own handler. If there is none, another thread calls
/// `last_words`, and the process then dies of the signal.
void watch_signals(void (*last_words)());
bool was_signalled();
/// Call this if the simulation has gone on after a signal.
void forget_signal();

}  // namespace lcdvp::hdl
