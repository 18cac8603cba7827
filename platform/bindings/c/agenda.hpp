#pragma once

#include <functional>
#include <map>

#include <lcdvp/units.hpp>

namespace lcdvp::bindings {

/// With no kernel to wake it, what a device must do at a time is done when a call passes that time.
class agenda {
 public:
  void schedule(picoseconds time, std::function<void()> action) {
    actions_.emplace(time, std::move(action));
  }
  void reach(picoseconds now) {
    while (!actions_.empty() && actions_.begin()->first <= now)
      actions_.extract(actions_.begin()).mapped()();
  }

 private:
  std::multimap<picoseconds, std::function<void()>> actions_;
};

}  // namespace lcdvp::bindings
