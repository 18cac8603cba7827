// What `--write-waivers` writes.
#pragma once

#include "platform/results/waiver_file.hpp"

namespace lcdvp::platform {

struct updated_waivers {
  std::string text;
  std::size_t unmet = 0;  ///< The earlier entries that the run did not meet, and that are kept.
};

/// A file that accepts the warnings and errors, and has every reason of `earlier`. A reason never
/// passes to a finding that its entry did not accept. Throws input_error if no file can do that.
updated_waivers update_waivers(const std::vector<stored_waiver>& earlier,
                               const session_result& result);

}  // namespace lcdvp::platform
