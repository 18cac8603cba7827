// Faults, handlers that hang, and first waits, on Renode.
#include "testbench/tests/renode/renode_test.hpp"

namespace lcdvp::testing {
namespace {

class renode_end : public renode {
 protected:
  /// `handler` is the body of interrupt 1's, on line 5, and `rest` that of main, on line 11.
  /// SysTick counts `ticks`. Its priority is 0x40, and interrupt 1's is given.
  nlohmann::json run_with(int status, const std::string& handler, const std::string& rest,
                          const part& chosen = stm32f103) {
    build(chosen, R"(#include "text_lcd.h"
      volatile uint32_t ticks; static void tick(void) { ++ticks; } static void trap(void) { for (;;) {} }
      __attribute__((noinline)) void pause(uint32_t ms) { for (ms += ticks; ticks < ms;) {} }
      static void serve(void) {
      )" + handler + R"(
      }
      __attribute__((aligned(256))) static void (*const table[])(void) = {[3] = trap, trap, trap, trap, [15] = tick, [17] = serve};
      static void raise(int priority) { REGISTER(0xE000E400) = priority << 8; REGISTER(0xE000E100) = REGISTER(0xE000E200) = 2; }
      int main(void) { lcd_init(); lcd_print("Hi"); REGISTER(0xE000ED08) = (uint32_t)table; (void)raise;
      REGISTER(0xE000ED20) = 0x40 << 24; REGISTER(0xE000E014) = CLOCK_HZ / 1000; REGISTER(0xE000E010) = 7;
      )" + rest + "\n}");
    return run(status, wired() + words{"--time", "160ms"});
  }
};

TEST_F(renode_end, a_hard_fault_fails_at_the_instruction_that_made_it) {
  for (const part& each : {stm32f103, nrf52840}) {
    const auto fault = run_with(1, "", "__builtin_trap();", each)["failures"].at(0);
    EXPECT_THAT(fault["message"], HasSubstr("HardFault"));
    EXPECT_EQ(fault["where"], "main.c:11");
  }
}

TEST_F(renode_end, a_handler_that_waits_for_the_tick_hangs_only_if_it_keeps_the_tick_out) {
  const auto fault = run_with(1, "pause(1000);", "raise(0x40);")["failures"].at(0);
  EXPECT_THAT(fault["message"], AllOf(HasSubstr("can never return"), HasSubstr("main.c:5")));
  run_with(0, "pause(1000);", "raise(0x80);");
}

TEST_F(renode_end, an_endless_handler_is_a_fault_and_one_that_polls_a_pin_is_not) {
  EXPECT_EQ(run_with(1, "for (;;) pin_write(1, ticks & 64);", "raise(0x80);")["failures"].size(),
            1U);
  run_with(0, "while (!pin_read(1)) {}", "raise(0);");
}

TEST_F(renode_end, only_a_wait_that_has_never_finished_gets_a_hint) {
  const auto hint_after = [&](const std::string& rest) {
    return hint_named(run_with(0, "", rest), "ended-in-wait");
  };
  EXPECT_THAT(hint_after(R"(for (;;) { pause(2000); lcd_print("a"); })").dump(),
              HasSubstr("main.c:11"));
  EXPECT_EQ(hint_after(R"(for (;;) { pause(35); if (pin_read(1)) lcd_print("a"); })"), nullptr);
}

}  // namespace
}  // namespace lcdvp::testing
