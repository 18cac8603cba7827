// What `lcdvp coverage` needs of a JSON report, by this release or an earlier one.
#pragma once

#include <filesystem>

#include "platform/results/coverage.hpp"

namespace lcdvp::platform {

/// The runs of a report are added up.
struct stored_report {
  std::string chip;
  coverage points;        ///< Empty if an earlier release wrote it.
  coverage instructions;  ///< Only of the runs that have no points.
};

/// Both throw input_error. Only the second names the file.
stored_report parse_report(std::string_view text);
stored_report load_report(const std::filesystem::path& file);

}  // namespace lcdvp::platform
