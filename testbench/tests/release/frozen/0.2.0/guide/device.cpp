#include <iostream>
#include <lcdvp/device.hpp>
using namespace lcdvp::literals;

int main() {
  lcdvp::device lcd{lcdvp::boards::hd66712_16x2()};
  lcdvp::picoseconds now{};
  for (int instruction : {0x38, 0x0C}) lcd.write(now += 50us, false, instruction);
  for (char letter : {'H', 'i'}) lcd.write(now += 50us, true, letter);

  lcdvp::device hurried = lcd;
  hurried.write(now + 10us, true, '!');  // The chip is still busy with the i.

  std::cout << lcd.text(now)[0] << "AC=" << lcd.state(now).at("AC") << '\n';
  std::cout << hurried.violations(now + 10us)[0].rule << '\n';
  return lcd.passed(now) ? 0 : 1;
}
