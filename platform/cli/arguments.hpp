// The words of the command line, sorted by option but not yet interpreted.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace lcdvp::platform {

enum class command { play, run, replay, demo, coverage, boards, rules, flags, help, version };

struct arguments {
  platform::command command = command::help;
  std::optional<std::string> operand;
  /// The options' values, by name without the dashes. A switch has one empty value.
  std::map<std::string, std::vector<std::string>> options;
  std::vector<std::string> operands{};  ///< All of them, for a command that takes several.

  bool has(const std::string& option) const { return options.count(option) != 0; }
  std::vector<std::string> all(const std::string& option) const;
  std::optional<std::string> one(const std::string& option) const;
};

/// Throws input_error unless the command exists, and has its operand and only its own options.
arguments parse_arguments(const std::vector<std::string>& words);

std::string help_text();

}  // namespace lcdvp::platform
