// A device with a master that sends it whole words, and waits for it to be ready.
#pragma once

#include <gmock/gmock.h>

#include <lcdvp/device.hpp>

#include "models/seam/operations.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp::test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::IsSupersetOf;
using ::testing::Pair;
using ::testing::ThrowsMessage;

struct paced_device {
  explicit paced_device(const board& module = boards::hd66712_16x2()) : lcd{module} {
    master.set_pacing([this] { return lcd.ready_at(); });
  }

  void cmd(const word_master::words& values) { master.write(false, values); }
  void data(const word_master::words& values) { master.write(true, values); }
  void print(std::string_view text) { data(lcd.encode(text)); }
  picoseconds now() const { return master.now(); }

  std::vector<std::string> text() const {
    std::vector<std::string> rows = lcd.text(now());
    for (std::string& row : rows) row.erase(row.find_last_not_of(' ') + 1);
    return rows;
  }
  std::vector<std::string> fired() const {
    std::vector<std::string> rules;
    for (const violation& broken : lcd.violations(now())) rules.push_back(broken.rule);
    return rules;
  }

  device lcd;
  word_master master{lcd.bus(), detail::chips_of(lcd)};
};

/// Returns the first stock board of each chip, once for each of the chip's buses.
inline std::vector<board> every_chip_and_bus() {
  std::vector<board> all;
  for (board& module : boards::all()) {
    if (!all.empty() && all.back().chip == module.chip) continue;
    for (const bus_kind bus : chip_named(module.chip).buses) {
      module.bus = bus;
      all.push_back(module);
    }
  }
  return all;
}

}  // namespace lcdvp::test
