// Bus scripts, read into plain data. See docs/reference/scripts.md. What depends on the board is
// checked when a script is played: word width, the kind of bus, rows, keys, rule names and the
// ROM's characters.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

/// The most words that a script may write, read and expect, with its repeats counted.
inline constexpr std::uint64_t most_script_words = 100'000'000;
/// The most words that a script may read. The report keeps each of them.
inline constexpr std::uint64_t most_script_reads = 1'000'000;

/// A bus word, or UTF-8 text for the chip to encode, `repeat` times over.
struct script_value {
  std::variant<std::uint16_t, std::string> content;
  std::uint32_t repeat = 1;
};
using script_values = std::vector<script_value>;

namespace statements {

struct reset {};
struct wait {
  picoseconds time{};
};
/// The statements `cmd` and `data`. A `reg` is read as one of each, on the same line.
struct write {
  bool rs = false;
  script_values values;
};
struct read {
  bool rs = false;
  std::uint32_t count = 1;
};
struct strobe {
  bool rs = false;
  std::uint16_t value = 0;
};
struct shift {
  script_values bytes;  ///< Never text, and none is above FF.
};
struct pace {
  bool automatic = true;
};
struct key {
  bool pressed = false;
  int kst = 0;
  int kin = 0;
};
struct select {
  unsigned chips = 1;  ///< Bit 0 stands for the first chip, and bit 1 for the second.
};
struct snapshot {};
struct expect_text {
  int row = 1;  ///< From 1.
  std::string text;
};
struct expect_read {
  script_values values;
};
struct expect_violation {
  std::string rule;  ///< In lower case.
};

}  // namespace statements

using script_action =
    std::variant<statements::reset, statements::wait, statements::write, statements::read,
                 statements::strobe, statements::shift, statements::pace, statements::key,
                 statements::snapshot, statements::expect_text, statements::expect_read,
                 statements::expect_violation, statements::select>;

struct statement {
  int line = 0;
  script_action action;
  std::string text{};  ///< As it was written, without its comment.
};

template <class... Kinds, class Statement>
bool is_one_of(const Statement& step) {
  return (std::holds_alternative<Kinds>(step.action) || ...);
}

/// The argument of `board`, for `load_board`, or one "KEY=VALUE" of `set`, for `apply_setting`.
struct board_choice {
  int line = 0;
  std::string text;
};

/// What a bus script or a scenario says of its board.
struct script_heading {
  std::string file_name;
  std::filesystem::path folder;  ///< Where the script's relative paths start from.
  std::optional<board_choice> board;
  std::vector<board_choice> settings;
};

struct script : script_heading {
  std::vector<statement> statements;
};

/// `text` is UTF-8 with LF line ends. Throws input_error, as "file:line: cause".
script parse_script(std::string_view text, const std::string& file_name);

script load_script(const std::filesystem::path& path);

}  // namespace lcdvp::platform
