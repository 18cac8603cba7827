// The one table of board settings, behind --set, a script's `set` and a board file's top level.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/board.hpp>
#include <lcdvp/chips.hpp>

namespace lcdvp::platform {

struct setting_value {
  std::string_view text;
  std::filesystem::path folder;  ///< Where a relative path starts from.
};

struct board_setting {
  std::string_view name;
  std::string_view meaning;
  void (*set)(board&, const setting_value&);
  /// `get` returns text that `set` reads as the same value.
  std::string (*get)(const board&);
  /// Of a setting that only some chips have: their flag, and the message for the others.
  struct scope {
    bool (*flag)(const chip_info&) = nullptr;
    std::string_view others;

    bool holds(const chip_info& chip) const { return flag == nullptr || flag(chip); }
  } only{}, and_only{};

  bool applies_to(const board& lcd_board) const;
  /// Calls `set` and then `validate`. Throws if the setting does not apply.
  void apply(board& lcd_board, const setting_value& given) const;
};

const std::vector<board_setting>& board_settings();

bool names_a_file(std::string_view word, const std::filesystem::path& folder);

}  // namespace lcdvp::platform
