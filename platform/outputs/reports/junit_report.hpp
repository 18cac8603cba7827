#pragma once

#include "platform/results/results.hpp"

namespace lcdvp::platform {

/// The report has one suite for each corner, with a case for its verdict and one for each finding.
std::string junit_report(const session_result& result);

}  // namespace lcdvp::platform
