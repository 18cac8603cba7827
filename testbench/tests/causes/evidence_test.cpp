// A hint that blames the bus needs a replay that does better, and so does a finding that follows.
#include "platform/outputs/reports/findings.hpp"
#include "platform/results/make_result.hpp"
#include "testbench/tests/device/hinted_device.hpp"

namespace lcdvp::test {
namespace {

using names = std::vector<std::string>;

board with_bus(bus_kind bus, board module = boards::hd44780_16x2()) {
  module.bus = bus;
  return module;
}

/// Like "out-of-step" for a finding, and "bad-address < out-of-step" for one that follows.
names findings_of(paced_device& rig) {
  const picoseconds end = rig.now() + 300ms;
  platform::run_result run;
  detail::let_time_pass(rig.lcd, end);
  detail::check_shown(rig.lcd, end);
  platform::gather_findings(rig.lcd, rig.lcd.snapshot(end), run);
  names all;
  for (const auto& each : grouped_findings(platform::make_result(rig.lcd.board(), {run}), true)) {
    all.push_back(each.name);
    for (const auto& next : each.consequences) all.push_back(next.name + " < " + each.name);
  }
  return all;
}

void strobe_words(paced_device& rig, bool rs, std::string_view words, unsigned mask,
                  unsigned set = 0) {
  const bool in_halves = rig.lcd.bus().kind == bus_kind::m68_4;
  for (const unsigned char each : words) {
    if (in_halves) rig.master.strobe(rs, (each >> 4 & mask) | set);
    rig.master.strobe(rs, (each & mask & (in_halves ? 15 : 255)) | set);
  }
}

TEST(evidence, a_slip_is_blamed_while_the_screen_is_wrong_and_not_once_it_is_right) {
  started_device rig{with_bus(bus_kind::m68_4)};
  rig.master.strobe(false, 8);
  rig.print("Hello");
  EXPECT_THAT(hints_of(rig), ElementsAre("out-of-step"));
  rig.start_in_halves({3, 3, 3, 2});
  rig.cmd({0x28, 0x0C, 0x01, 0x06});
  rig.print("Hello");
  ASSERT_THAT(rig.text(), ElementsAre("Hello", ""));
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(evidence, a_slip_late_in_a_long_run_is_found_in_a_copy_too) {
  started_device rig{with_bus(bus_kind::m68_4)};
  const auto redraw = [&](int times) {
    for (int round = 0; round < times; ++round) {
      rig.cmd({0x80});
      rig.print("Round " + std::to_string(round));
      rig.master.wait(200ms);
    }
  };
  redraw(1000);
  rig.master.strobe(true, 4);
  redraw(1000);
  EXPECT_THAT(hints_of(rig), ElementsAre("out-of-step"));
  EXPECT_EQ(device{rig.lcd}.hints(rig.now()).at(0).name, "out-of-step");
}

TEST(evidence, rs_that_falls_between_the_halves_is_no_slip) {
  started_device rig{with_bus(bus_kind::m68_4)};
  for (const char each : std::string{"Hello"}) {
    rig.master.strobe(true, each >> 4);
    rig.master.strobe(false, each & 15);
  }
  EXPECT_THAT(rig.fired(), ::testing::Contains("transfer-mismatch"));
  EXPECT_THAT(hints_of(rig), ::testing::Not(::testing::Contains("out-of-step")));
}

TEST(evidence, halves_on_the_upper_lines_of_a_busy_port_are_no_wrong_width) {
  paced_device rig{with_bus(bus_kind::m68_8)};
  for (const unsigned half : {2, 2, 8, 0, 12}) rig.master.strobe(false, half << 4 | half % 3);
  for (const unsigned half : {4, 8, 6, 9}) rig.master.strobe(true, half << 4 | half % 3);
  ASSERT_THAT(rig.text(), ElementsAre("Hi", ""));
  EXPECT_THAT(hints_of(rig), IsEmpty());
}

TEST(evidence, a_wrong_width_that_a_lost_word_made_is_not_blamed) {
  paced_device rig{with_bus(bus_kind::m68_4)};
  rig.master.strobe(false, 3);
  rig.lcd.write(rig.now() + 5us, false, 2);
  rig.master.wait(1ms);
  strobe_words(rig, false, "\x0C\x06", 15);
  strobe_words(rig, true, "Hi", 15);
  EXPECT_THAT(hints_of(rig), ::testing::Not(::testing::Contains("bus-width")));
  EXPECT_EQ(findings_of(rig).at(0), "write-while-busy");
}

TEST(evidence, a_blank_glass_follows_from_a_lost_word_only_if_waiting_lights_it) {
  for (const bool turns_on : {true, false}) {
    paced_device rig{with_bus(bus_kind::m68_8)};
    rig.cmd({0x38, 0x01});
    rig.lcd.write(rig.now() + 100us, false, turns_on ? 0x0C : 0x06);
    rig.print("Hello");
    const names lost{"write-while-busy", "nothing-shown < write-while-busy"};
    const names off{"write-while-busy", "display-off", "nothing-shown < display-off"};
    EXPECT_EQ(findings_of(rig), turns_on ? lost : off);
  }
}

TEST(evidence, a_finding_that_stays_with_the_cause_mended_is_not_folded) {
  paced_device one_line{with_bus(bus_kind::m68_8)};
  one_line.cmd({0x30, 0x0C, 0x01});
  one_line.data({'H', 'i', 3});
  one_line.cmd({0xD0});
  EXPECT_THAT(findings_of(one_line), ::testing::Contains("uninitialised-ram"));

  paced_device second_row{with_bus(bus_kind::m68_8)};
  second_row.cmd({0x30, 0x0C, 0x01});
  second_row.print("Hi");
  second_row.cmd({0xD4});
  EXPECT_THAT(findings_of(second_row), ::testing::Contains("bad-address < lines-mismatch"));
}

TEST(evidence, a_line_that_never_moves_is_named_on_either_width) {
  for (const bus_kind bus : {bus_kind::m68_4, bus_kind::m68_8}) {
    const int lines = data_lines(bus);
    for (int line = 0; line < (lines == 4 ? 4 : 3); ++line) {
      for (const bool high : {false, true}) {
        paced_device rig{with_bus(bus)};
        const unsigned mask = ~(1U << line), set = high ? 1U << line : 0;
        if (lines == 4) strobe_words(rig, false, "\x33\x32\x28", mask, set);
        strobe_words(rig, false, lines == 4 ? "\x0C\x01\x06" : "\x38\x0C\x01\x06", mask, set);
        strobe_words(rig, true, "Battery 73% low", mask, set);
        EXPECT_THAT(only_hint(rig).message, HasSubstr("DB" + std::to_string(line + 8 - lines) +
                                                      " was " + (high ? "high" : "low")));
      }
    }
  }
}

TEST(evidence, a_line_that_the_words_do_not_need_is_not_stuck) {
  // DB7 and DB6 stay low for digits, and DB0 for these letters with no clear.
  for (const char* text : {"12:34:56", "HDLPTXbdfh"}) {
    paced_device rig{with_bus(bus_kind::m68_8)};
    rig.cmd({0x38, 0x0C, 0x06});
    rig.print(text);
    EXPECT_THAT(hints_of(rig), IsEmpty());
  }
  paced_device dark{with_bus(bus_kind::m68_8)};
  dark.cmd({0x38, 0x01, 0x06});
  dark.print("0123456789");
  EXPECT_THAT(hints_of(dark), ElementsAre("display-off"));
}

TEST(evidence, rs_that_never_moves_is_named_but_not_for_a_start_up_alone) {
  for (const bool rs : {false, true}) {
    paced_device rig{with_bus(bus_kind::m68_8)};
    strobe_words(rig, rs, "\x38\x0C\x01\x06", 255);
    if (!rs) {
      EXPECT_THAT(hints_of(rig), IsEmpty());
    }
    strobe_words(rig, rs, "Hello", 255);
    EXPECT_THAT(only_hint(rig).message, HasSubstr(rs ? "RS was high" : "RS was low"));
  }
}

TEST(evidence, a_strobe_that_outlasts_words_is_stuck_but_one_long_strobe_is_not) {
  const auto hints_after = [](const std::vector<std::uint32_t>& levels) {
    paced_device rig{with_bus(bus_kind::m68_8)};
    for (const std::uint32_t high : levels) {
      rig.master.wait(3ms);
      rig.lcd.pins().edge(rig.now(), {high, ~0U});
    }
    return hints_of(rig);
  };
  EXPECT_THAT(hints_after({0, pin::e | 0x38, pin::e | 0x0C, pin::e | 0x01}),
              ElementsAre("stuck-line"));
  EXPECT_THAT(hints_after({0, pin::e | 0x38}), IsEmpty());
  EXPECT_THAT(hints_after({pin::e, pin::e | 0x38, 0x38, pin::e | 0x38, pin::e | 0x0C}), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::test
