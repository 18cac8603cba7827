// step_player FILE BOARD BUS END_NS: the twin of step_player.v, through a plain device.
#include <fstream>
#include <iostream>
#include <lcdvp/device.hpp>
#include <lcdvp/files.hpp>
#include <lcdvp/settings.hpp>

namespace {

using namespace lcdvp;

std::string bits_of(pin_levels levels, std::uint32_t highest, std::uint32_t lowest) {
  std::string text;
  for (std::uint32_t bit = highest; bit >= lowest; bit >>= 1) {
    text += (levels.driven & bit) == 0    ? 'z'
            : (levels.unknown & bit) != 0 ? 'x'
            : (levels.high & bit) != 0    ? '1'
                                          : '0';
  }
  return text;
}

void act(device& lcd, picoseconds now, int action, pin_levels master, const std::string& name) {
  if (action == 1) {
    const pin_levels chip = lcd.pins().chip_levels(now);
    const pin_levels both{master.high | chip.high, master.driven | chip.driven, chip.unknown};
    const int lines = data_lines(lcd.bus().kind);
    std::cout << name << " db=" << bits_of(both, 1U << (lines == 0 ? 7 : lines - 1), 1)
              << " sda=" << bits_of(both, pin::sda, pin::sda)
              << " sod=" << bits_of(both, pin::sod, pin::sod) << '\n';
  } else if (action == 2) {
    std::cout << name << " volts";
    for (const char* wire : {"COM2", "SEG1", "SEG7", "V1"})
      std::cout << ' ' << static_cast<int>(1e6 * lcd.voltage(now, wire).value);
    std::cout << '\n';
  } else if (action == 3 || action == 4) {
    action == 3 ? lcd.press(now, 1, 4) : lcd.release(now, 1, 4);
  } else if (action == 5) {
    std::cout << name << " irq_n=" << lcd.snapshot(now).pins.at("irq_n") << '\n';
  } else if (action != 0) {
    lcd.set_vcc(now, {action / 1000.0});
  }
}

void play(const std::vector<std::string>& words) {
  board module = load_board(words.at(2));
  apply_setting(module, "bus=" + words.at(3));
  device lcd{module};
  std::ifstream steps{words[1]};
  picoseconds now{};
  std::optional<bool> in_reset;
  for (int controls = 0, data = 0, sda = 0, pause = 0, action = 0;
       steps >> controls >> data >> sda >> pause >> action;) {
    if (in_reset != (controls < 0x80)) lcd.set_reset(now, in_reset.emplace(controls < 0x80));
    // The controls are in the order of their bits in pin_levels.
    pin_levels master{(controls & 0x7FU) << 16, 0x7F << 16};
    if (data >= 0) master = {master.high | data, master.driven | pin::data};
    if (sda >= 0) master = {master.high | sda * pin::sda, master.driven | pin::sda};
    lcd.pins().edge(now, master);
    act(lcd, now += 1ns * pause, action, master, words[1]);
    if (action != 0) now += 1ns;
  }
  const picoseconds end = 1ns * std::stoll(words.at(4));
  lcd.finish(end);
  for (const violation& each : lcd.violations(end)) {
    std::cout << each.rule << '|' << each.symbol << '|' << each.time / 1ns << '|' << each.count
              << '|' << each.message << '\n';
  }
}

}  // namespace

int main(int argc, char* argv[]) {
  try {
    play({argv, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
