// Fails a whole run of the core tests if there is a rule that none of them fired.
#pragma once

#include <lcdvp/violation.hpp>

namespace lcdvp::test {

/// Counts what this log reports from now on.
void count_fired_rules(violation_log& log);

}  // namespace lcdvp::test
