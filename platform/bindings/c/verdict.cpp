#include <fmt/core.h>

#include <stdexcept>

#include "platform/bindings/c/handle.hpp"
#include "platform/input/input_error.hpp"
#include "platform/outputs/reports/reports.hpp"
#include "platform/results/make_result.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

struct report_format {
  std::string_view name;
  std::string (*write)(const platform::session_result& result);
};

constexpr report_format report_formats[] = {
    {"text",
     [](const platform::session_result& result) {
       std::string text;
       platform::write_text_report(result, {}, /*full=*/true,
                                   [&](std::string_view piece) { text += piece; });
       return text;
     }},
    {"json", platform::json_report},
    {"junit", platform::junit_report},
};

// Some rules are judged only when a run ends. A copy is ended, so that the device can go on.
platform::session_result result_at(lcdvp_device& self, picoseconds end) {
  device ended = detail::copy_for_report(self.device);
  platform::run_result run;
  run.reads = self.reads;
  if (self.interruption) {
    run.failures.push_back({platform::failure::kind::interruption,
                            end,
                            {},
                            *self.interruption + " ended the run early"});
  }
  platform::gather_findings(ended, ended.snapshot(end), run);
  return platform::make_result(ended.board(), {std::move(run)});
}

}  // namespace

int lcdvp_passed(lcdvp_device* lcd, int64_t now, bool strict) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const severity failing = strict ? severity::warning : severity::error;
    return self.device.passed(picoseconds{now}, failing) && !self.interruption ? 1 : 0;
  });
}

int64_t lcdvp_violation_count(lcdvp_device* lcd) {
  return with_handle(lcd, [](lcdvp_device& self) {
    return static_cast<int64_t>(self.device.log().entries().size());
  });
}

const lcdvp_violation* lcdvp_violation_at(lcdvp_device* lcd, size_t index) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const std::vector<violation>& all = self.device.log().entries();
    if (index >= all.size()) {
      throw std::out_of_range{
          fmt::format("the index is {}, but the count of violations is {}", index, all.size())};
    }
    const violation& broken = all[index];
    self.returned.violation = {broken.rule.c_str(),
                               to_string(broken.level).data(),
                               broken.symbol.c_str(),
                               broken.message.c_str(),
                               broken.requirement.c_str(),
                               broken.source.c_str(),
                               broken.advice.c_str(),
                               broken.origin.where.c_str(),
                               self.keep(to_string(broken)),
                               broken.time.count(),
                               broken.count,
                               broken.waived};
    return &self.returned.violation;
  });
}

int64_t lcdvp_error_count(lcdvp_device* lcd) {
  return with_handle(lcd, [](lcdvp_device& self) {
    int64_t count = 0;
    for (const violation& broken : self.device.log().entries()) {
      if (broken.level == severity::error && !broken.waived) count += broken.count;
    }
    return count;
  });
}

int lcdvp_waive(lcdvp_device* lcd, const char* waiver) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    self.waivers.push_back(
        platform::parse_waiver(required(waiver, "the waiver"), self.device.chip()));
  });
}

const char* lcdvp_report(lcdvp_device* lcd, int64_t now, const char* format) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const std::size_t place = platform::choose("format", required(format, "the format"),
                                               platform::names_of(report_formats));
    return self.keep(report_formats[place].write(result_at(self, checked_time(now))));
  });
}

int lcdvp_interrupt(lcdvp_device* lcd, const char* cause) {
  return with_handle(lcd,
                     [&](lcdvp_device& self) { self.interruption = required(cause, "the cause"); });
}

int lcdvp_set_locator(lcdvp_device* lcd, lcdvp_locator* locate, void* context) {
  return with_handle(lcd, [&](lcdvp_device& self) { self.origins.set_locator(locate, context); });
}
