#pragma once

#include "platform/bindings/c/handle.hpp"

namespace lcdvp::bindings {

/// Reports `no-activity` or `nothing-shown` on `judged`, which is the handle's device or a copy.
void judge_silence(const lcdvp_device& self, device& judged, picoseconds end);

}  // namespace lcdvp::bindings
