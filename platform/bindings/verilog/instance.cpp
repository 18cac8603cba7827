#include "platform/bindings/verilog/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "platform/bindings/verilog/files.hpp"

namespace lcdvp::verilog {
namespace {

template <class Result>
Result checked(Result result) {
  if constexpr (std::is_pointer_v<Result>) {
    if (result != nullptr) return result;
  } else {
    if (result != -1) return result;
  }
  throw std::runtime_error{lcdvp_error()};
}

std::int64_t in_picoseconds(double nanoseconds) {
  constexpr double latest = 79 * 24 * 3600 * 1e9;
  if (nanoseconds <= latest) return std::llround(nanoseconds * LCDVP_NS);
  throw std::runtime_error{"the time is past 79 days; does the testbench lack a `timescale?"};
}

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
    : given_{std::move(given)}, lcd_{open_device(given_), lcdvp_close} {
  const lcdvp_info& info = *checked(lcdvp_describe(lcd_.get()));
  if ((info.pins & LCDVP_DB) != 0 && info.data_lines != given_.lines) {
    throw std::runtime_error{fmt::format(R"(the bus has {} lines, but db has {}; give .BUS("{}"))",
                                         info.data_lines, given_.lines, info.bus)};
  }
  for (const std::string& waiver : words_of(given_.waivers)) {
    checked(lcdvp_waive(lcd_.get(), waiver.c_str()));
  }
  checked(lcdvp_set_locator(lcd_.get(), name_instance, &given_.place));
}

double instance::follow(double now, lcdvp_levels wires, std::uint32_t weak) {
  const std::int64_t time = reach(now);
  std::int64_t next = checked(lcdvp_follow_wires(lcd_.get(), time, wires, weak, &drive_));
  print_new_findings();
  // Without delays, the outputs go at once to where they would settle.
  while (!given_.has_delays && next != LCDVP_NEVER) {
    next = checked(lcdvp_get_pins(lcd_.get(), next, &drive_));
  }
  if (next == LCDVP_NEVER || next == alarm_at_) return 0;
  alarm_at_ = next;
  return std::ceil(static_cast<double>(next - time) / LCDVP_NS);
}

int instance::errors() const {
  return static_cast<int>(std::min<std::int64_t>(checked(lcdvp_error_count(lcd_.get())), INT_MAX));
}

bool instance::judge(double now) {
  const bool passed = checked(lcdvp_passed(lcd_.get(), reach(now), false)) == 1;
  print_new_findings();
  return passed;
}

const std::string& instance::text(double now, int row) {
  std::istringstream rows{checked(lcdvp_text(lcd_.get(), reach(now)))};
  int count = 0;
  while (std::getline(rows, row_)) {
    if (++count == row) return row_.erase(row_.find_last_not_of(' ') + 1);
  }
  throw std::runtime_error{
      fmt::format("the glass has no row {}; it has {}, counted from 1", row, count)};
}

void instance::save_png(double now, const std::string& file) {
  std::size_t size = 0;
  const std::uint8_t* bytes = checked(lcdvp_png(lcd_.get(), reach(now), 0, &size));
  write_files({{file, {reinterpret_cast<const char*>(bytes), size}}}, png_kind);
}

void instance::set_key(double now, int kst, int kin, bool pressed) {
  checked(lcdvp_set_key(lcd_.get(), reach(now), kst, kin, pressed));
}

std::string instance::report(double now, const char* format) {
  return checked(lcdvp_report(lcd_.get(), reach(now), format));
}

void instance::interrupt() { checked(lcdvp_interrupt(lcd_.get(), "a signal")); }

std::int64_t instance::reach(double now) { return in_picoseconds(latest_ = now); }

void instance::print_new_findings() {
  for (; printed_ < checked(lcdvp_violation_count(lcd_.get())); ++printed_) {
    const lcdvp_violation& broken = *checked(lcdvp_violation_at(lcd_.get(), printed_));
    print(fmt::format("[{}.{:03} ns] {}\n{}", broken.time / LCDVP_NS, broken.time % LCDVP_NS,
                      broken.text, broken.waived ? "    waived\n" : ""));
  }
}

}  // namespace lcdvp::verilog
