#include "platform/bindings/hdl/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>
#include <vector>

#include "platform/bindings/hdl/checked.hpp"

namespace lcdvp::hdl {
namespace {

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream stream{text};
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

lcdvp_device* open_device(const parameters& given) {
  std::vector<std::string> settings;
  for (const std::string& word : words_of(given.settings)) {
    // A value may hold a blank, as in "vcc=3.3 V".
    if (settings.empty() || word.find('=') != std::string::npos) {
      settings.push_back(word);
    } else {
      settings.back() += ' ' + word;
    }
  }
  if (!given.bus.empty()) settings.push_back("bus=" + given.bus);
  if (!given.report_files.back().empty()) settings.emplace_back("history=on");
  std::vector<const char*> texts(settings.size() + 1);
  std::transform(settings.begin(), settings.end(), texts.begin(),
                 [](const std::string& setting) { return setting.c_str(); });
  return checked(lcdvp_open(given.board.c_str(), texts.data()));
}

void name_instance(void* place, char* where, std::size_t size) {
  std::snprintf(where, size, "%s", static_cast<const std::string*>(place)->c_str());
}

}  // namespace

instance::instance(parameters given)
    : given_{std::move(given)},
      lcd_{open_device(given_), lcdvp_close},
      news_{lcd_.get(), given_.place, given_.trace},
      others_{lcd_.get(), given_} {
  const lcdvp_info& info = *checked(lcdvp_describe(lcd_.get()));
  if ((info.pins & LCDVP_DB) != 0 && info.data_lines != given_.lines) {
    throw std::runtime_error{fmt::format(R"(the bus has {} lines, but db has {}; give {})",
                                         info.data_lines, given_.lines,
                                         fmt::format(fmt::runtime(given_.bus_syntax), info.bus))};
  }
  for (const std::string& waiver : words_of(given_.waivers)) {
    checked(lcdvp_waive(lcd_.get(), waiver.c_str()));
  }
  checked(lcdvp_set_locator(lcd_.get(), name_instance, &given_.place));
}

double instance::follow(double now, const port_levels& ports) {
  const std::int64_t time = reach(now);
  const lcdvp_levels before = drive_;
  std::int64_t next = checked(lcdvp_follow_wires(device(), time, ports.wires, ports.weak, &drive_));
  // Without delays, the data go at once to where they would settle.
  while (!given_.has_delays && next != LCDVP_NEVER) {
    next = checked(lcdvp_get_pins(device(), next, &drive_));
  }
  if (drive_ != before) drive_moved_at_ = time;
  others_.set_inputs(time, ports.inputs);
  next = std::min(next, others_.follow(time, std::exchange(wires_, ports.wires) != ports.wires));
  if (next == LCDVP_NEVER || next == alarm_at_) return 0;
  alarm_at_ = next;
  return std::max(std::ceil(static_cast<double>(next - time) / LCDVP_NS), 1.0);
}

void instance::sample(double now, const port_levels& ports) {
  const std::int64_t time = reach(now);
  // The wires may not yet show a drive that has only just changed, nor their first levels.
  if (time == drive_moved_at_) return;
  lcdvp_levels own = drive_;
  checked(lcdvp_follow_wires(device(), time, ports.wires, ports.weak, &own));
}

std::int64_t instance::reach(double now) {
  constexpr double last = 79 * 24 * 3600 * 1e9;
  if (now <= last) return std::llround((latest_ = now) * LCDVP_NS);
  throw std::runtime_error{"the time is past 79 days; does the testbench lack a `timescale?"};
}

}  // namespace lcdvp::hdl
