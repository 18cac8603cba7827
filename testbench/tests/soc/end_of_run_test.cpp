// What the place of the SoC's CPU at the end of a run says: a handler that hangs, or a first wait.
#include "testbench/tests/soc/soc_test.hpp"

namespace lcdvp::testing {
namespace {

const words short_and_unwired{"--waive", "no-activity", "--time", "50ms"};

// The handler's body is on line 3.
std::string with_timer_handler(const std::string& body, const std::string& set_up = "") {
  return R"(volatile uint32_t done, count; void lcdvp_lcd_handler(void) { done = 1; }
    void lcdvp_timer_handler(void) { LCDVP_TIMER->cancel = 1;
    )" + body +
         "\n}\nint main(void) {" + set_up +
         "lcdvp_irq_enable(LCDVP_IRQ_TIMER); LCDVP_TIMER->alarm_us = 5000; for (;;) {} }";
}

TEST_P(soc, a_handler_that_can_never_return_is_a_fault) {
  for (const char* body : {"while (!done) {}", "for (;;) count += LCDVP_TIMER->now_us;"}) {
    build(with_timer_handler(body));
    const auto failures = run(1, short_and_unwired).at("failures");
    ASSERT_EQ(failures.size(), 1U) << body;
    EXPECT_THAT(failures[0]["message"], HasSubstr("can never return"));
    EXPECT_EQ(failures[0]["where"], "main.c:3") << body;
  }
}

// Each length needs another form of branch.
TEST_P(soc, a_loop_of_any_length_is_endless_only_if_no_branch_leaves_it) {
  for (const int length : {10, 100, 1500}) {
    std::string work;
    for (int made = 0; made < length; ++made) work += "++count; ";
    build(with_timer_handler("for (;;) { ++count; if (done != 7) { " + work + "} done = 1; }"));
    EXPECT_EQ(run(1, short_and_unwired).at("failures").size(), 1U) << length;
    build(with_timer_handler("do { " + work + "} while (done != count);"));
    run(0, short_and_unwired);
  }
}

TEST_P(soc, a_handler_that_is_long_or_has_exited_is_no_fault) {
  for (const char* body :
       {"while (LCDVP_TIMER->now_us < 900000) {}", "while (++count < 100000000) {}",
        "LCDVP_SYSTEM->exit = 0; for (;;) {}", "lcdvp_irq_disable(LCDVP_IRQ_TIMER);"}) {
    build(with_timer_handler(body));
    run(0, short_and_unwired);
  }
}

TEST_P(soc, a_handler_that_waits_for_a_more_urgent_one_is_not_simulated) {
  if (!is_arm()) return;
  build(with_timer_handler(
      "*(volatile uint32_t*)0xE000E200 = LCDVP_IRQ_LCD; while (!done) {}",
      "*(volatile uint32_t*)0xE000E400 = 0x80; lcdvp_irq_enable(LCDVP_IRQ_LCD);"));
  const auto report = run(1, short_and_unwired);
  EXPECT_EQ(violation(report, "not-simulated")["symbol"], "NVIC");
  EXPECT_THAT(report["failures"], ::testing::IsEmpty());
}

TEST_P(soc, only_a_wait_that_has_never_finished_gets_a_hint) {
  const std::pair<std::string, bool> programs[] = {
      {R"(lcdvp_delay_us(100000); lcdvp_print("a");)", true},
      {R"(while (LCDVP_TIMER->now_us < 100000) {} lcdvp_print("a");)", true},
      {R"(for (;;) { lcdvp_delay_us(30000); lcdvp_print("a"); })", false},
      {"for (;;) lcdvp_sleep();", false},
      {"for (;;) {}", false},
      {"", false}};
  for (const auto& [body, is_hinted] : programs) {
    build("int main(void) { " + body + " return 0; }");
    EXPECT_EQ(hint_named(run(0, short_and_unwired), "ended-in-wait") != nullptr, is_hinted) << body;
  }
}

}  // namespace
}  // namespace lcdvp::testing
