#pragma once

#include <lcdvp/glass.hpp>

#include "models/device/hints/hint_list.hpp"

namespace lcdvp::detail {

/// The glass must be illegible. The advice is a setting that has worked on a copy of the chip.
void add_contrast_hint(const chip_core& core, const glass& sheet, access_site first_content,
                       hint_list& found);

}  // namespace lcdvp::detail
