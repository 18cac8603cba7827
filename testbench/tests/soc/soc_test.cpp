// Builds small programs for each CPU of the reference SoC, and runs them.
#include "testbench/tests/soc/soc_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Not;
using ::testing::StartsWith;

const words unseen{"--waive", "nothing-shown"};

INSTANTIATE_TEST_SUITE_P(on, soc, ::testing::Bool(),
                         [](const auto& arm) { return arm.param ? "cortex_m" : "rv32"; });

TEST_P(soc, each_store_has_the_time_of_its_own_instruction) {
  const std::string store = is_arm() ? "str %0, [%1]\\n" : "sw %0, 0(%1)\\n";
  build("int main(void) { __asm__ volatile(\"" + store + store + "nop\\nnop\\nnop\\n" + store +
        "\" : : \"r\"(0x12), \"r\"(LCDVP_PARALLEL)); return 0; }");
  // A store takes its own microsecond, and one more to wait out the bus cycle.
  const auto times = access_times(graphics + words{"--clock", "1MHz"});
  ASSERT_EQ(times.size(), 3U);
  EXPECT_NEAR(times[1] - times[0], 2, 1e-4);
  EXPECT_NEAR(times[2] - times[1], 5, 1e-4);
}

// The HD66751S's write cycle is 380 ns at 2.7 V, which the port keeps exactly.
TEST_P(soc, the_parallel_port_has_margins_and_says_when_it_cuts_a_store) {
  build(
      "int main(void) { LCDVP_PARALLEL->command = 0x12;\n"
      "*(volatile uint32_t*)&LCDVP_PARALLEL->data = 0x12345678; return 0; }");
  const auto report = run(0, graphics + unseen);
  EXPECT_EQ(report.at("margins").at(0).at("measured_ns"), 380);
  EXPECT_THAT(report.at("hints").dump(), AllOf(HasSubstr("beats-cut"), HasSubstr("main.c:2")));
}

TEST_P(soc, a_word_that_is_stored_in_two_halves_loses_nothing) {
  build(R"(static void put(volatile void* to, uint32_t word) {
    *(volatile uint32_t*)to = word >> 8; *(volatile uint32_t*)to = word; }
  int main(void) { put(&LCDVP_PARALLEL->command, 0x12); put(&LCDVP_PARALLEL->data, 0x1234); return 0; })");
  EXPECT_THAT(run(0, graphics + unseen + words{"--set", "bus=80-8"}).at("hints").dump(),
              Not(HasSubstr("beats-cut")));
}

TEST_P(soc, no_store_is_lost_or_doubled_when_the_cpu_is_stopped_or_interrupted) {
  build(R"(void lcdvp_timer_handler(void) { LCDVP_TIMER->alarm_us = LCDVP_TIMER->now_us + 7; }
  static void seek(void) {
    LCDVP_PARALLEL->command = 0x11; LCDVP_PARALLEL->data = 0; LCDVP_PARALLEL->command = 0x12;
  }
  int main(void) {
    lcdvp_timer_handler();
    lcdvp_irq_enable(LCDVP_IRQ_TIMER);
    seek();
    for (int word = 0; word < 2048; ++word) LCDVP_PARALLEL->data = word;
    for (int word = 0; word < 2048; ++word) {
      LCDVP_PARALLEL->command = 0x11; LCDVP_PARALLEL->data = word; LCDVP_PARALLEL->command = 0x12;
      (void)LCDVP_PARALLEL->data;
      if (LCDVP_PARALLEL->data != word) return word + 1;
    }
    lcdvp_print("whole");
    return 0;
  })");
  EXPECT_EQ(run(0, graphics + unseen).at("console"), "whole");
}

// On Arm the loop compiles to IT blocks, whose state and flags an interrupt must not disturb.
TEST_P(soc, interrupts_leave_a_calculation_alone) {
  std::uint32_t expected = 1;
  for (std::uint32_t step = 0; step < 20000; ++step) {
    expected = expected < 0x8000'0000 ? expected * 5 + step : (expected >> 1) ^ 0x1234567;
  }
  build(R"(static volatile uint32_t calls, steps = 20000;
  void lcdvp_timer_handler(void) { LCDVP_TIMER->alarm_us = LCDVP_TIMER->now_us + 5 + ++calls % 3; }
  int main(void) {
    LCDVP_PARALLEL->command = 0;
    lcdvp_timer_handler();
    lcdvp_irq_enable(LCDVP_IRQ_TIMER);
    uint32_t sum = 1;
    for (uint32_t step = 0; step < steps; ++step) {
      sum = sum < 0x80000000 ? sum * 5 + step : (sum >> 1) ^ 0x1234567;
    }
    lcdvp_print(sum == )" +
        std::to_string(expected) + R"(U ? "right" : "wrong");
    return calls < 1000;
  })");
  EXPECT_EQ(run(0, graphics).at("console"), "right");
}

TEST_P(soc, a_masked_interrupt_waits_and_is_taken_as_soon_as_it_is_unmasked) {
  build(R"(void lcdvp_timer_handler(void) { LCDVP_TIMER->cancel = 1; LCDVP_SYSTEM->console = 'i'; }
  int main(void) {
    LCDVP_PARALLEL->command = 0;
    lcdvp_interrupts_off();
    lcdvp_irq_enable(LCDVP_IRQ_TIMER);
    LCDVP_TIMER->alarm_us = LCDVP_TIMER->now_us + 50;
    lcdvp_sleep();
    LCDVP_SYSTEM->console = 'a';
    lcdvp_interrupts_on();
    LCDVP_SYSTEM->console = 'b';
    return 0;
  })");
  EXPECT_EQ(run(0, graphics).at("console"), "aib");
}

TEST_P(soc, the_cpus_own_registers_show_a_pending_alarm) {
  build(R"(#ifdef __riscv
  #define CSR(name) ({ uint32_t value; __asm__ volatile("csrr %0, " name : "=r"(value)); value; })
  #define PENDING (CSR("mip") == 0x80)
  #define NOW_US (CSR("cycle") / 16 + CSR("mcycleh"))
  #else
  #define PENDING (*(volatile uint32_t*)0xE000E200 == 1)
  #define NOW_US LCDVP_TIMER->now_us
  #endif
  int main(void) {
    LCDVP_PARALLEL->command = 0;
    LCDVP_TIMER->alarm_us = 12345;
    while (!PENDING) {}
    lcdvp_print(NOW_US == 12345 ? "on time" : "off");
    return 0;
  })");
  EXPECT_EQ(run(0, graphics).at("console"), "on time");
}

TEST_P(soc, the_quantum_changes_nothing) {
  const auto report = [&](const std::string& quantum) {
    return lcdvp({"demo", "keypad", "--mcu", is_arm() ? "cortex-m3" : "rv32imc", "--key",
                  "1,1@0.5s..0.6s", "--trace", "--quantum", quantum})
        .out;
  };
  const std::string usual = report("1ms");
  EXPECT_THAT(usual, HasSubstr("SCAN1"));
  EXPECT_EQ(report("3us"), usual);
  EXPECT_EQ(report("1s"), usual);
}

TEST_P(soc, a_sleep_of_ten_minutes_ends_on_time) {
  build(R"(int main(void) {
    LCDVP_PARALLEL->command = 0;
    lcdvp_delay_us(600000000);
    LCDVP_PARALLEL->command = 0;
    return 0;
  })");
  const auto times = access_times(graphics + words{"--time", "601s"});
  ASSERT_EQ(times.size(), 2U);
  EXPECT_NEAR(times[1] - times[0], 600e6 + 3, 3);
}

TEST_P(soc, a_key_interrupts_a_busy_cpu_and_wakes_a_sleeping_one) {
  for (const std::string idle : {"", "lcdvp_sleep()"}) {
    SCOPED_TRACE(idle);
    build(R"(#include "hd66726.h"
    void lcdvp_lcd_handler(void) {
      LCDVP_SYSTEM->console = '0' + LCDVP_TIMER->now_us / 100000;
      lcdvp_irq_disable(LCDVP_IRQ_LCD);
    }
    int main(void) {
      hd66726_init(0x10);
      lcdvp_irq_enable(LCDVP_IRQ_LCD);
      for (;;) )" +
              idle + "; }",
          {"drivers/hd66726.c", "buses/spi.c", "buses/reset_and_delay.c"});
    const words briefly = keypad + words{"--time", "400ms"};
    EXPECT_EQ(run(0, briefly).at("console"), "");
    EXPECT_EQ(run(0, briefly + words{"--key", "2,5@310ms..390ms"}).at("console"), "3");
  }
}

TEST_P(soc, a_wild_access_ends_the_run_at_its_source_line) {
  EXPECT_THAT(fault_of("(void)*(volatile int*)0x60000004"),
              StartsWith("read of 0x60000004, where nothing answers, at address 0x"));
  EXPECT_THAT(fault_of("*(volatile int*)0x40002010 = 1"),
              StartsWith("write to 0x40002010, where nothing answers"));
  EXPECT_THAT(fault_of("*(volatile int*)0x1000 = 1"),
              StartsWith("write to 0x00001000, which is in the ROM"));
  EXPECT_THAT(fault_of("((void (*)(void))0x10000001)()"), StartsWith("jump to 0x10000000"));
}

TEST_P(soc, an_illegal_instruction_ends_the_run_at_its_source_line) {
  const std::string code = is_arm() ? "0xde07" : "0x0000";
  EXPECT_THAT(fault_of("__asm__ volatile(\".short " + code + "\")"),
              StartsWith("illegal instruction " + code));
  const std::string call = is_arm() ? "svc" : "ecall";
  EXPECT_THAT(fault_of("__asm__ volatile(\"" + call + (is_arm() ? " 0" : "") + "\")"),
              StartsWith(call + ", which nothing serves"));
}

TEST_P(soc, an_exit_code_fails_the_run) {
  build("int main(void) { LCDVP_PARALLEL->command = 0x0C; return 3; }");
  EXPECT_THAT(run(1).at("failures").at(0).at("message"), StartsWith("the firmware exited with 3"));
}

TEST_P(soc, a_violation_names_its_line_and_callers) {
  build(R"(__attribute__((noinline)) void put(char letter) {
    LCDVP_PARALLEL->data = letter;
  }
  int main(void) {
    LCDVP_PARALLEL->command = 1;
    put('A');
    return 0;
  })");
  const auto lost = violation(run(1), "write-while-busy");
  EXPECT_EQ(lost.at("where"), "main.c:2");
  EXPECT_EQ(lost.at("callers").at(0), "main.c:6 (main)");
}

TEST_P(soc, spi_shifts_a_bit_a_clock_and_is_held_to_the_chips_rate) {
  const auto at = [&](const std::string& rate) {
    build("int main(void) { LCDVP_SPI->rate_hz = " + rate + R"(;
      LCDVP_SPI->select = 1;
      LCDVP_SPI->data = 0x70; LCDVP_SPI->data = 0x20; LCDVP_SPI->data = 0x20;
      LCDVP_SPI->select = 0;
      return 0; })");
  };
  at("50000");
  run(0, keypad);
  const auto times = access_times(keypad);
  ASSERT_EQ(times.size(), 2U);
  EXPECT_NEAR(times[1] - times[0], 8 * 20, 0.5);

  at("8000000");
  EXPECT_THAT(violation(run(1, keypad), "bus-timing").at("message"), HasSubstr("8 MHz"));
}

TEST_P(soc, i2c_is_answered_only_at_the_chips_own_addresses) {
  build(R"(int main(void) {
    for (int address = 0x37; address <= 0x3C; ++address) {
      LCDVP_I2C->start = address << 1;
      LCDVP_SYSTEM->console = '0' + LCDVP_I2C->acknowledged;
      LCDVP_I2C->stop = 1;
    }
    return 0;
  })");
  for (const std::string board : {"hd66704-16x2", "hd66726-16x5"}) {
    EXPECT_EQ(run(0, {"--board", board}).at("console"), "011000");
    EXPECT_EQ(run(0, {"--board", board, "--set", "id=1"}).at("console"), "000110");
  }
  EXPECT_THAT(violation(run(1, {"--backpack", "27"}), "no-activity").at("message"),
              HasSubstr("the backpack is at 27"));
}

TEST_P(soc, the_parallel_port_reaches_either_chip_or_both) {
  build(R"(static void send(volatile uint32_t* to, uint32_t word) {
    *to = word;
    while ((LCDVP_PARALLEL->command | LCDVP_PARALLEL->second_command) & 0x80) {}
  }
  int main(void) {
    send(&LCDVP_PARALLEL->both_command, 0x38);
    send(&LCDVP_PARALLEL->both_command, 0x0C);
    send(&LCDVP_PARALLEL->data, '1');
    send(&LCDVP_PARALLEL->second_data, '2');
    send(&LCDVP_PARALLEL->both_data, '!');
    return 0;
  })");
  const auto report = run(0, {"--board", "hd44780-40x4"});
  EXPECT_EQ(row(report, 1), "1!");
  EXPECT_EQ(row(report, 3), "2!");
  EXPECT_THAT(run(1, {"--board", "hd44780-16x2"}).at("failures").at(0).at("message"),
              HasSubstr("40002010"));
}

TEST_P(soc, an_mcp23008_is_on_the_i2c_master_and_a_74hc595_on_the_spi_master) {
  build(R"(static void set(uint32_t reg, uint32_t value) {
    LCDVP_I2C->start = 0x20 << 1;
    LCDVP_I2C->data = reg;
    LCDVP_I2C->data = value;
    LCDVP_I2C->stop = 1;
  }
  static void port(uint32_t pins) {
    set(9, pins);
    LCDVP_SPI->select = 1;
    LCDVP_SPI->data = pins;
    LCDVP_SPI->select = 0;
  }
  int main(void) {
    static const uint8_t nibbles[] = {0x20, 0x20, 0x80, 0x00, 0xC0, 0x41, 0x11};
    set(0, 0);
    for (int n = 0; n < 7; ++n) port(nibbles[n]), port(nibbles[n] | 4), port(nibbles[n]);
    return 0;
  })");
  for (const std::string expander : {"mcp23008:20", "74hc595"}) {
    const words wiring{"--board", "hd44780-16x2",    "--backpack",
                       expander,  "--backpack-pins", "rs=P0,e=P2,d4=P4,d5=P5,d6=P6,d7=P7"};
    EXPECT_EQ(row(run(0, wiring + words{"--vcd", "own.vcd"}), 1), "A") << expander;
    const outcome replayed =
        lcdvp(words{"replay", "own.vcd", "--strict", "--expect-text", "1=A"} + wiring);
    EXPECT_EQ(replayed.status, 0) << replayed.out << replayed.err;
  }
}

TEST_P(soc, i2c_reads_the_hd66726s_ram_back) {
  build(R"(#include "lcd_bus.h"
  int main(void) {
    uint8_t bytes[4];
    lcd_bus_init();
    lcd_bus_write(lcd_data, 'o');
    lcd_bus_write(lcd_data, 'k');
    lcd_bus_write(lcd_instruction, 0x80);
    lcd_bus_write(lcd_instruction, 0xC0);
    lcd_bus_read(lcd_data, bytes, 4);  // The first two bytes are dummies.
    LCDVP_SYSTEM->console = bytes[2];
    LCDVP_SYSTEM->console = bytes[3];
    return 0;
  })",
        {"buses/i2c.c"});
  EXPECT_EQ(run(0, keypad + unseen + words{"--vcd", "own.vcd"}).at("console"), "ok");
  EXPECT_THAT(lcdvp(words{"replay", "own.vcd", "--trace"} + keypad).out,
              AllOf(HasSubstr("'o'"), HasSubstr("'k'")));
}

TEST_P(soc, firmware_on_the_wrong_master_is_told_which_is_wired) {
  build("int main(void) { LCDVP_PARALLEL->command = 1; return 0; }");
  const auto idle = violation(run(1, keypad), "no-activity");
  EXPECT_THAT(idle.dump(), AllOf(HasSubstr("it used the parallel port"), HasSubstr("is serial")));
}

TEST_P(soc, console_text_cannot_steer_the_terminal) {
  build(R"(int main(void) {
    LCDVP_PARALLEL->command = 0x0C;
    lcdvp_print("a\033[2Jb\nlast");
    return 0;
  })");
  EXPECT_THAT(lcdvp({"run", "main.elf"}).out,
              AllOf(StartsWith("a"), HasSubstr("b\nlast\n"), Not(HasSubstr("\033"))));
  EXPECT_EQ(run(0).at("console"), "a\033[2Jb\nlast");
}

TEST_P(soc, options_for_another_cpu_are_refused) {
  build("int main(void) { return 0; }");
  const auto refusal = [&](const words& options) {
    const outcome result = lcdvp(words{"run", "main.elf"} + options);
    EXPECT_EQ(result.status, 2);
    return result.err;
  };
  EXPECT_THAT(refusal({"--mcu", "atmega328p"}), HasSubstr(is_arm() ? "cortex-m3" : "rv32imc"));
  EXPECT_THAT(refusal({"--pins", "rs=PB4"}), HasSubstr("--pins is for AVR"));
  EXPECT_THAT(refusal({"--backpack", "50"}), HasSubstr("20 to 27"));
  EXPECT_THAT(refusal(graphics + words{"--backpack", "27"}), HasSubstr("--backpack"));
}

}  // namespace
}  // namespace lcdvp::testing
