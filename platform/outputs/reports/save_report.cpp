#include <lcdvp/files.hpp>

#include "platform/outputs/output_file.hpp"
#include "platform/outputs/reports/reports.hpp"
#include "platform/results/make_result.hpp"

namespace lcdvp {

void save_report(const device& lcd, picoseconds now, const std::filesystem::path& file) {
  const std::string report = platform::json_report(platform::result_so_far(lcd, now));
  platform::save_file(report, file);
}

}  // namespace lcdvp
