#pragma once

#include <string>
#include <variant>
#include <vector>

namespace lcdvp::platform {

/// The view and the hosts of all corners share one panel.
struct control_panel {
  struct entry {
    std::string name;
    bool is_encoder = false;
    bool down = false;  ///< The hosts keep this and `position` up to date.
    int position = 0;
  };
  struct move {
    std::size_t control = 0;
    int by = 0;  ///< A button goes down with 1 and up with -1. An encoder turns by a step.
  };
  /// An event is a move, or text that was typed.
  using event = std::variant<move, std::string>;

  std::vector<entry> controls;
  bool takes_typing = false;
  /// The view adds to this list, and each host keeps its own place in it.
  std::vector<event> events;
};

}  // namespace lcdvp::platform
