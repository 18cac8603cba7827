#include <utility>

#include "platform/bindings/c/handle.hpp"
#include "platform/outputs/reports/reports.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

// A log's listeners hear of first occurrences, and only its watcher of repeats.
void hear_violations(lcdvp_device& self) {
  violation_log& log = self.device.log();
  const auto tell = [&self](const violation& broken) {
    if (self.listeners.violation) self.listeners.violation(broken);
  };
  log.add_listener(tell);
  detail::reporter{log}.watch(
      [&log, tell](std::size_t place, const detail::finding& /*words*/) {
        if (place < log.entries().size()) tell(log.entries()[place]);
      },
      violation_log::origin_limit);
}

void tell_word(lcdvp_word_listener* listen, void* context, const lcdvp::access& seen) {
  std::vector<const char*> names;
  std::vector<int> values;
  for (const auto& [name, value] : seen.fields) {
    names.push_back(name.c_str());
    values.push_back(value);
  }
  std::string line = platform::trace_line(seen);
  line.pop_back();
  const lcdvp_word word{seen.time.count(),
                        seen.write,
                        seen.rs,
                        seen.lost,
                        seen.chip,
                        seen.word,
                        seen.instruction.c_str(),
                        seen.meaning.c_str(),
                        line.c_str(),
                        names.size(),
                        names.data(),
                        values.data()};
  listen(context, &word);
}

}  // namespace

int lcdvp_on_violation(lcdvp_device* lcd, lcdvp_violation_listener* listen, void* context) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    self.listeners.violation = nullptr;
    if (listen == nullptr) return;
    self.listeners.violation = [listen, context](const violation& broken) {
      const std::string text = to_string(broken);
      const lcdvp_violation told = to_c(broken, text);
      listen(context, &told);
    };
    if (!std::exchange(self.listeners.hears_violations, true)) hear_violations(self);
  });
}

int lcdvp_on_word(lcdvp_device* lcd, lcdvp_word_listener* listen, void* context) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    self.listeners.word = nullptr;
    if (listen == nullptr) return;
    self.listeners.word = [listen, context](const auto& seen) { tell_word(listen, context, seen); };
    if (std::exchange(self.listeners.hears_words, true)) return;
    self.device.trace_accesses([&self](const lcdvp::access& seen) {
      if (self.listeners.word) self.listeners.word(seen);
    });
  });
}
