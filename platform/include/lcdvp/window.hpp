// A live window on a display, for platforms of your own.
#pragma once

#include <memory>
#include <string>

#include <lcdvp/display.hpp>

namespace lcdvp {

struct window_options {
  std::string title;             ///< An empty title stands for the display's name.
  bool paced = true;             ///< A paced window holds the simulation back to real time.
  bool stops_simulation = true;  ///< Closing the window calls sc_stop().
};

/// Shows the glass, and any keypad. While it is open, the kernel never runs out of events.
class window : public sc_core::sc_module {
 public:
  /// `lcd` must outlive the window. Throws std::runtime_error if there is no desktop or no SDL2.
  window(const sc_core::sc_module_name& module_name, any_display& lcd,
         const window_options& options = {});
  ~window() override;

  bool is_open() const;
  /// Call this after `sc_start`. It shows the last picture until the user closes the window.
  void wait_until_closed();

 private:
  class implementation;
  std::unique_ptr<implementation> self_;
};

}  // namespace lcdvp
