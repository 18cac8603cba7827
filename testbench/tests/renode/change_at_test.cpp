#include "testbench/tests/renode/renode_test.hpp"

namespace lcdvp::testing {
namespace {

TEST_F(renode, the_line_to_change_is_the_short_wait_or_else_the_slow_instruction) {
  build(stm32f103, R"(#include "text_lcd.h"
    int main(void) { lcd_init(); lcd_send(false, 1);
      delay_us(800);
      lcd_send(true, 'x'); delay_us(3000);
      lcd_send(false, 2);
      lcd_send(true, 'y'); })");
  const auto found = run(1, wired() + words{"--time", "30ms"})["violations"];
  EXPECT_EQ(found.at(0)["change_at"]["where"], "main.c:3");
  EXPECT_EQ(found.at(1)["change_at"]["where"], "main.c:5");
}

}  // namespace
}  // namespace lcdvp::testing
