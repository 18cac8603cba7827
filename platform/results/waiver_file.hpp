// Files of the findings that a team has accepted. See docs/guides/verdicts.md.
#pragma once

#include "platform/input/text_file.hpp"
#include "platform/results/results.hpp"

namespace lcdvp::platform {

inline constexpr std::size_t largest_waiver_file = 4 * mebibyte;

/// It names no line, so that it holds after lines have moved.
struct finding_place {
  std::string rule;
  std::string symbol;
  std::string file;                    ///< Of the user's own innermost frame, or the capture.
  std::vector<std::string> functions;  ///< The user's own, innermost first.
  std::string statement;               ///< Of a script.
  /// The whole call path, for a finding that has neither a file nor functions.
  std::optional<std::vector<std::string>> addresses;
};

struct accepted_occurrence {
  std::string lost;
  std::string during;
  std::optional<detail::amount> at_least{};
  std::optional<detail::amount> at_most{};
};

/// What is empty, or 0, matches anything.
struct stored_waiver : finding_place {
  std::vector<std::string> variants;
  std::set<corner> corners;
  std::vector<accepted_occurrence> occurrences;
  int places = 0;  ///< How many origins it accepts in a run.
  int count = 0;   ///< How many occurrences it accepts at each.
  std::string reason;
  std::string given_at;
};

/// `text` is TOML. Both throw input_error, as "file:line: cause".
std::vector<stored_waiver> parse_waivers(std::string_view text, const std::string& file_name,
                                         const chip_info& chip);
std::vector<stored_waiver> load_waivers(const std::filesystem::path& path, const chip_info& chip);

std::string waivers_text(const std::vector<stored_waiver>& entries);

/// A time, a voltage or a frequency, by its unit. Throws input_error.
detail::amount parse_amount(std::string_view text);

}  // namespace lcdvp::platform
