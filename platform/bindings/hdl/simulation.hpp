#pragma once

#include <exception>
#include <mutex>
#include <optional>

#include "platform/bindings/hdl/instance.hpp"

namespace lcdvp::hdl {

/// Returns a handle, which is never 0.
int open_instance(const parameters& given);
instance& instance_of(int handle);
/// Prints a display's report, or all if `handle` is 0. After the last, writes the reports' files.
/// With no time, each ends at the last that any display has seen.
void end_instance(int handle, std::optional<double> now);
/// A display has ended with a failure. The process exits with status 1 where it would give 0.
bool has_failed();

/// Ends the process with status 2, as the program does for unusable input.
[[noreturn]] void give_up(const std::string& place, const std::exception& error);

/// A signal may have another thread end the displays.
std::unique_lock<std::recursive_mutex> lock_simulation();

/// No exception may reach a simulator, so all its calls go through here.
template <class Action>
void with_instance(int handle, const Action& action) {
  const auto lock = lock_simulation();
  std::string_view place = "lcdvp_display";
  try {
    instance& display = instance_of(handle);
    place = display.given().place;
    action(display);
  } catch (const std::exception& error) {
    give_up(std::string{place}, error);
  }
}

}  // namespace lcdvp::hdl
