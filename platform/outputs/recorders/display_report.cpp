// This `save_report` needs SystemC, so it stands apart from the one that goes into the C library.
#include <algorithm>

#include <lcdvp/display.hpp>
#include <lcdvp/files.hpp>

#include "models/seam/operations.hpp"
#include "tlm_sockets/systemc/kernel_time.hpp"

namespace lcdvp {

void save_report(const any_display& lcd, const std::filesystem::path& file) {
  // An initiator may have run ahead of the kernel.
  const device& inside = detail::device_of(lcd);
  save_report(inside, std::max(detail::kernel_time(), detail::latest_time(inside)), file);
}

}  // namespace lcdvp
