#include <fmt/core.h>

#include <stdexcept>

#include "models/core/rules/rules.hpp"
#include "platform/bindings/c/handle.hpp"
#include "platform/input/input_error.hpp"
#include "platform/outputs/reports/reports.hpp"
#include "platform/results/make_result.hpp"
#include "platform/results/silence.hpp"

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
    {"html", platform::html_report},
};

platform::session_result result_at(lcdvp_device& self, picoseconds end) {
  platform::run_result run;
  run.reads = self.reads;
  run.strict = self.ended_strictly;
  if (self.interruption) {
    run.failures.push_back({platform::failure::kind::interruption,
                            end,
                            {},
                            *self.interruption + " ended the run early"});
  }
  return platform::result_so_far(self.device, end, std::move(run), what_the_pins_did(self));
}

severity failing_level(bool strict) { return strict ? severity::warning : severity::error; }

/// With the violations that only the end of a run shows, which the device does not keep.
std::vector<violation> as_if_ended(lcdvp_device& self, picoseconds now) {
  self.device.violations(now);
  device copy = detail::copy_for_report(self.device);
  platform::judge_silence(self.device, copy, now, what_the_pins_did(self));
  copy.finish(now);
  return copy.log().entries();
}

bool has_passed_so_far(const lcdvp_device& self, picoseconds now, bool strict) {
  return self.device.passed(now, failing_level(strict)) && !self.interruption;
}

std::string what_fails(lcdvp_device& self, picoseconds now, bool strict) {
  std::string text;
  for (const violation& broken : strict ? as_if_ended(self, now) : self.device.violations(now)) {
    if (!broken.waived && broken.level >= failing_level(strict)) text += to_string(broken) + '\n';
  }
  return self.interruption ? text + *self.interruption + " ended the run early\n" : text;
}

}  // namespace

lcdvp_violation bindings::to_c(const violation& broken, const std::string& text) {
  return {broken.rule.c_str(),
          to_string(broken.level).data(),
          broken.symbol.c_str(),
          broken.message.c_str(),
          broken.requirement.c_str(),
          broken.source.c_str(),
          broken.advice.c_str(),
          broken.origin.where.c_str(),
          text.c_str(),
          broken.time.count(),
          broken.count,
          broken.waived};
}

int lcdvp_passed(lcdvp_device* lcd, int64_t now, bool strict) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const picoseconds time = self.reach(now);
    return int{strict ? what_fails(self, time, strict).empty()
                      : has_passed_so_far(self, time, false)};
  });
}

const char* lcdvp_check(lcdvp_device* lcd, int64_t now, bool strict) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    return self.keep(what_fails(self, self.reach(now), strict));
  });
}

int lcdvp_finish(lcdvp_device* lcd, int64_t now, bool strict) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    platform::judge_silence(self.device, self.device, self.reach(now), what_the_pins_did(self));
    self.device.finish(picoseconds{now});
    self.ended_strictly = strict;
    return int{has_passed_so_far(self, picoseconds{now}, strict)};
  });
}

int64_t lcdvp_count(lcdvp_device* lcd, int64_t now, const char* rule) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    const std::string_view name = required(rule, "the rule");
    if (name.find('@') != std::string_view::npos)
      throw std::invalid_argument{"a count covers the whole run, so leave out the times"};
    platform::waiver wanted = platform::parse_waiver(name, self.device.chip());
    wanted.rules.resize(1);
    const picoseconds time = self.reach(now);
    const bool is_silence =
        wanted.rules[0] == &rules::no_activity || wanted.rules[0] == &rules::nothing_shown;
    int64_t count = 0;
    for (const violation& broken :
         is_silence ? as_if_ended(self, time) : self.device.violations(time)) {
      if (wanted.covers(broken.rule, broken.symbol, broken.time)) count += broken.count;
    }
    return count;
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
    self.keep(to_string(all[index]));
    self.returned.violation = to_c(all[index], self.returned.text);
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
    const bool is_page = report_formats[place].write == platform::html_report;
    if (is_page && !self.history)
      throw std::logic_error{"the page needs the run's history, so give the setting history=on"};
    platform::session_result result = result_at(self, self.reach(now));
    if (is_page) {
      result.runs.front().history = self.history->until(picoseconds{now});
      result.input = self.origins.describe_origin(self.origins.current_origin(), {}).where;
    }
    return self.keep(report_formats[place].write(result));
  });
}

int lcdvp_interrupt(lcdvp_device* lcd, const char* cause) {
  return with_handle(lcd,
                     [&](lcdvp_device& self) { self.interruption = required(cause, "the cause"); });
}

int lcdvp_set_locator(lcdvp_device* lcd, lcdvp_locator* locate, void* context) {
  return with_handle(lcd, [&](lcdvp_device& self) { self.origins.set_locator(locate, context); });
}
