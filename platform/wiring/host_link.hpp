#pragma once

#include "platform/session/host.hpp"

namespace lcdvp::platform {

/// Call this during elaboration, and the link's `power_up` as the run begins.
detail::link& connect_host(host_context& context, const link_wiring& wiring,
                           detail::link_taps taps = {});

/// For `no-activity`: which I2C addresses got no answer, and where a device is. It may be empty.
std::string unanswered_text(const detail::link& link);

}  // namespace lcdvp::platform
