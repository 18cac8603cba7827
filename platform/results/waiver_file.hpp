// Files of the findings that a team has accepted. See docs/guides/verdicts.md.
#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// It names no line, so that it holds after lines have moved. What is empty matches anything.
struct stored_waiver {
  std::string rule;
  std::string symbol;
  std::string file;                    ///< The file of the user's own innermost frame.
  std::vector<std::string> functions;  ///< The user's own, innermost first.
  int places = 0;                      ///< How many origins it accepts; 0 for any number.
  std::string reason;
  std::string given_at;
};

/// `text` is TOML. Both throw input_error, as "file:line: cause".
std::vector<stored_waiver> parse_waivers(std::string_view text, const std::string& file_name,
                                         const chip_info& chip);
std::vector<stored_waiver> load_waivers(const std::filesystem::path& path, const chip_info& chip);

/// Marks the violations that the entries accept, and warns of each that accepts none.
void apply_waivers(const std::vector<stored_waiver>& entries, session_result& result);

/// A file that accepts the warnings and errors. An entry among `earlier` keeps its reason.
std::string waivers_for(const session_result& result, const std::vector<stored_waiver>& earlier);

}  // namespace lcdvp::platform
