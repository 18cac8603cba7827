// An X server of a test's own, and what a user would see and do on it.
#pragma once

#include <lcdvp/picture.hpp>

#include "testbench/tests/support/background.hpp"

namespace lcdvp::testing {

/// Sets DISPLAY for this process and its children.
class desktop {
 public:
  explicit desktop(const workspace& folder);

  /// Waits for a window whose title matches, and makes it the subject of the other members.
  void find(const std::string& title);
  std::string title() const;
  picture screenshot() const;

  /// Runs xdotool, with the window's number in place of "WINDOW".
  void act(std::vector<std::string> words) const;
  void move_mouse(point to) const;
  /// As a window manager does for the close button.
  void close() const;

 private:
  const workspace& folder_;
  background server_;
  std::string window_;
};

}  // namespace lcdvp::testing
