#pragma once

#include "paced_device.hpp"
#include "testbench/benchmarks/lit_boards.hpp"

namespace lcdvp::test {

struct started_device : paced_device {
  explicit started_device(const board& module = boards::hd44780_16x2()) : paced_device{module} {
    if (module.bus == bus_kind::m68_4) start_in_halves();
    cmd({module.bus == bus_kind::m68_4 ? std::uint16_t{0x28} : std::uint16_t{0x38}, 0x0C, 0x01,
         0x06});
  }
  void start_in_halves(const word_master::words& halves = {3, 3, 3, 2}) {
    for (const std::uint16_t half : halves) {
      master.wait(5ms);
      master.strobe(false, half);
    }
  }
};

inline std::vector<std::string> hints_of(const paced_device& rig) {
  std::vector<std::string> names;
  for (const hint& each : rig.lcd.hints(rig.now())) names.push_back(each.name);
  return names;
}

inline hint only_hint(const paced_device& rig) {
  const auto all = rig.lcd.hints(rig.now());
  EXPECT_EQ(all.size(), 1U);
  return all.at(0);
}

inline void play(paced_device& rig, const std::vector<benchmarks::bus_word>& words) {
  for (const auto& [rs, value] : words) rig.master.write(rs, {value});
}

inline void send_bytes(paced_device& rig, std::string_view bytes) {
  for (const unsigned char each : bytes) rig.data({each});
}

}  // namespace lcdvp::test
