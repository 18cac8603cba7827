// The verdict on a master that no host of ours runs, and that has given the glass nothing.
#pragma once

#include <lcdvp/device.hpp>

namespace lcdvp::platform {

/// Reports `no-activity` or `nothing-shown` on `judged`, which is `lcd` or a copy of it. `seen`
/// says what the master's pins did, if that is known.
void judge_silence(const device& lcd, device& judged, picoseconds end, const std::string& seen);

}  // namespace lcdvp::platform
