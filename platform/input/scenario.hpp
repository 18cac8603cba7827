// Scenarios, read into plain data. See docs/guides/scenarios.md. What depends on the board or the
// MCU is checked once those are known: pins, rows, keys and rule names.
#pragma once

#include <map>

#include "platform/input/script.hpp"

namespace lcdvp::platform {

/// A button or an encoder.
struct control {
  enum class kind { to_ground, to_supply, ladder_key, encoder };

  int line = 0;
  std::string name;
  kind what = kind::to_ground;
  std::vector<std::string> pins{};
  volts pressed{};  ///< The voltage that a key of a ladder gives.
  picoseconds bounce = std::chrono::milliseconds{1};
};

/// How long a user holds a button down, and takes to turn an encoder by a step.
inline constexpr picoseconds usual_click = std::chrono::milliseconds{100};
inline constexpr picoseconds usual_turn = std::chrono::milliseconds{40};

namespace statements {

struct push {
  /// The place of a button among the controls, or else a key of the chip.
  std::variant<std::size_t, key> what;
  bool pressed = true;
  std::optional<picoseconds> click{};  ///< How long a click is down, before it is up again.
};
struct turn {
  std::size_t encoder = 0;
  int steps = 0;
  picoseconds each = usual_turn;
};
struct drive_pin {
  std::string pin;
  std::optional<bool> high;  ///< Without a level, the pin is let go.
};
struct drive_analog {
  std::string input;
  volts voltage;
};
struct send {
  std::string bytes;
};
struct reset_mcu {};
struct inject_fault {
  std::optional<std::string> text;  ///< Without a text, all faults are cleared.
};
struct wait_for {
  bool on_console = false;
  std::string text;
  picoseconds within = std::chrono::seconds{5};
};
struct expect_contains {
  bool on_console = false;
  std::string text;
};
struct expect_pin {
  std::string pin;
  bool high = false;
};
struct expect_picture {
  std::filesystem::path file;
};

}  // namespace statements

using scenario_action =
    std::variant<statements::wait, statements::push, statements::turn, statements::drive_pin,
                 statements::drive_analog, statements::send, statements::reset_mcu,
                 statements::inject_fault, statements::wait_for, statements::snapshot,
                 statements::expect_text, statements::expect_violation, statements::expect_contains,
                 statements::expect_pin, statements::expect_picture>;

struct scenario_step {
  int line = 0;
  std::string text;  ///< The step as it was written, without its comment.
  scenario_action action;

  /// A check is a step that can fail.
  bool is_check() const;
};

struct scenario : script_heading {
  /// The statements that stand for options, by the option's name, like "mcu".
  std::map<std::string, board_choice> options;
  std::vector<control> controls;
  std::vector<scenario_step> steps;
};

/// `text` is UTF-8 with LF line ends. Throws input_error, as "file:line: cause".
scenario parse_scenario(std::string_view text, const std::string& file_name);

scenario load_scenario(const std::filesystem::path& path);

}  // namespace lcdvp::platform
