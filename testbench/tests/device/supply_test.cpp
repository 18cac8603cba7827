// VCC that dips, ramps and goes off, on every chip.
#include <cmath>
#include <random>

#include "paced_device.hpp"
#include "testbench/benchmarks/lit_boards.hpp"

namespace lcdvp::test {
namespace {

using benchmarks::lit_board;
using ::testing::Contains;
using ::testing::Not;

/// From each DC Characteristics table.
const std::map<std::string, double> lowest_vcc{{"hd44780", 2.7}, {"hd66704", 1.8},
                                               {"hd66712", 2.7}, {"hd66726", 1.8},
                                               {"hd66730", 2.4}, {"hd66751s", 1.7}};

struct supplied_device : paced_device {
  explicit supplied_device(lit_board chosen, unsigned seed = 0)
      : paced_device{chosen.module}, lit{std::move(chosen)}, random{seed} {
    if (!resets_itself()) pulse_reset();
    light();
  }

  bool resets_itself() const { return chip == "hd44780" || chip == "hd66712"; }
  void pulse_reset() {
    lcd.set_reset(now(), true);
    master.wait(20ms);
    lcd.set_reset(now(), false);
  }
  void light() {
    for (const auto [rs, value] : lit.start) {
      master.write(rs, {value});
      master.wait(10us);
    }
    master.wait(20ms);
  }
  void step(double level) { lcd.set_vcc(now(), volts{vcc = level}); }
  /// The first step is at once, and the last after `time`.
  void ramp(double level, picoseconds time, int steps) {
    const double from = vcc;
    for (int made = 1; made <= steps; ++made) {
      if (made > 1) master.wait(time / (steps - 1));
      const double noise = made < steps ? between(-ripple, ripple) : 0;
      step(made == steps ? level : std::max(0.0, from + (level - from) * made / steps + noise));
      if (is_watched) lcd.passed(now());
    }
  }

  double between(double least, double most) {
    return std::uniform_real_distribution{least, most}(random);
  }
  picoseconds time_between(picoseconds least, picoseconds most) {
    return picoseconds{
        std::llround(std::exp(between(std::log(least.count()), std::log(most.count()))))};
  }
  int some_steps() { return random() % 3 == 0 ? 1 : 2 + static_cast<int>(random() % 60); }

  std::vector<std::string> findings() {
    lcd.finish(now());
    std::vector<std::string> all;
    for (const violation& broken : lcd.violations(now()))
      all.push_back(broken.rule + ':' + broken.symbol + ": " + broken.message + ' ' +
                    broken.requirement);
    return all;
  }

  lit_board lit;
  std::mt19937 random;
  const std::string chip = lit.module.chip;
  const double nominal = lit.module.vcc.value, lowest = lowest_vcc.at(chip);
  double vcc = nominal, ripple = 0;
  bool is_watched = false;  ///< A monitor asks for the verdict after each step of a ramp.
};

void for_each_chip(unsigned seeds, const std::function<void(supplied_device&)>& test) {
  for (const lit_board& lit : benchmarks::lit_boards()) {
    for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
      SCOPED_TRACE(lit.module.chip + ", seed " + std::to_string(seed));
      supplied_device lcd{lit, seed};
      test(lcd);
    }
  }
}

auto names(const char* start) { return Contains(::testing::StartsWith(start)); }

TEST(random_supplies, no_dip_loses_state_or_leaves_the_range_without_a_finding) {
  for_each_chip(60, [](supplied_device& lcd) {
    const chip_state before = lcd.lcd.state(lcd.now());
    // No dip here is a power cycle, which needs 1 ms at 0.2 V or less, or a pulse on RESET*.
    const double bottom = lcd.random() % 4 == 0 ? 0 : lcd.between(0.3, lcd.nominal);
    const picoseconds longest = bottom == 0 && lcd.resets_itself() ? 300us : 300ms;
    lcd.ramp(bottom, lcd.time_between(100ns, longest), lcd.some_steps());
    lcd.master.wait(lcd.time_between(1ns, longest));
    lcd.ramp(lcd.nominal, lcd.time_between(100ns, longest), lcd.some_steps());
    lcd.master.wait(400ms);

    const auto found = lcd.findings();
    if (bottom < lcd.lowest) {
      EXPECT_THAT(found, names("supply-range:VCC:")) << bottom;
    } else {
      EXPECT_THAT(found, Not(names("supply-range:VCC:"))) << bottom;
    }
    EXPECT_TRUE(bottom < 1 || lcd.lcd.state(lcd.now()) == before) << bottom;
  });
}

TEST(random_supplies, no_legal_power_cycle_has_a_finding) {
  for_each_chip(40, [](supplied_device& lcd) {
    const std::vector<std::string> shown = lcd.text();
    for (int cycle = 0; cycle < 2; ++cycle) {
      if (lcd.chip == "hd66751s") {
        for (const std::uint16_t index : {7, 3}) {
          lcd.cmd({index});
          lcd.data({0});
        }
      }
      lcd.ramp(0, lcd.time_between(1us, 2s), lcd.some_steps());
      lcd.master.wait(lcd.time_between(1ms, 2s));
      if (!lcd.resets_itself()) lcd.lcd.set_reset(lcd.now(), true);
      lcd.ramp(lcd.nominal, lcd.time_between(100us, lcd.resets_itself() ? 10ms : 2s),
               lcd.some_steps());
      if (!lcd.resets_itself()) lcd.pulse_reset();
      lcd.light();
      EXPECT_EQ(lcd.text(), shown);
    }
    EXPECT_THAT(lcd.findings(), IsEmpty());
  });
}

TEST(random_supplies, nor_has_one_with_ripple_or_with_a_monitor_that_looks_on) {
  for_each_chip(12, [](supplied_device& lcd) {
    lcd.ripple = lcd.random() % 2 == 0 ? 0.03 : 0;
    lcd.is_watched = lcd.random() % 3 != 0;
    const bool has_supervisor = lcd.chip == "hd66751s" || lcd.random() % 2 == 0;
    if (!lcd.resets_itself() && has_supervisor) lcd.lcd.set_reset(lcd.now(), true);
    lcd.ramp(0, lcd.time_between(1ms, 2s), 500);
    lcd.master.wait(10ms);
    if (!lcd.resets_itself()) lcd.lcd.set_reset(lcd.now(), true);
    lcd.ramp(lcd.nominal, lcd.resets_itself() ? 5ms : lcd.time_between(1ms, 2s), 500);
    if (!lcd.resets_itself()) lcd.pulse_reset();
    lcd.light();
    EXPECT_THAT(lcd.findings(), IsEmpty());
  });
}

TEST(a_supply, that_sags_for_ever_more_slowly_has_come_to_rest) {
  for_each_chip(1, [](supplied_device& lcd) {
    for (int ms = 0; ms < 3000; ++ms) {
      lcd.master.wait(1ms);
      lcd.step(lcd.vcc - (lcd.vcc - (lcd.lowest - 0.3)) / 100);
    }
    EXPECT_THAT(lcd.fired(), Contains("supply-range"));
  });
}

TEST(a_supply, keeps_its_own_time_while_the_chip_is_ahead_of_it) {
  for (const double level : {0.0, 7.0}) {
    supplied_device lcd{benchmarks::lit_hd44780()};
    const picoseconds start = lcd.now();
    lcd.master.wait(5ms);
    lcd.print("A");
    lcd.lcd.set_vcc(start, volts{level});
    lcd.lcd.set_vcc(start + 1ms, 5_V);
    lcd.light();
    EXPECT_EQ(lcd.fired(), std::vector<std::string>(level > 0 ? 1 : 0, "supply-range"));
  }
}

TEST(a_dip, is_legal_if_a_supervisor_resets_the_chip) {
  for_each_chip(5, [](supplied_device& lcd) {
    if (lcd.chip == "hd44780") return;
    lcd.ramp(lcd.lowest - 0.3, 1ms, lcd.some_steps());
    lcd.lcd.set_reset(lcd.now(), true);
    lcd.ramp(lcd.nominal, 1ms, lcd.some_steps());
    lcd.pulse_reset();
    lcd.light();
    EXPECT_THAT(lcd.findings(), IsEmpty());
  });
}

TEST(a_dip, is_a_violation_if_the_chip_is_written_to_meanwhile_even_if_a_reset_follows) {
  for_each_chip(1, [](supplied_device& lcd) {
    lcd.step(lcd.lowest - 0.3);
    lcd.data({0});
    lcd.step(lcd.nominal);
    if (lcd.chip != "hd44780") lcd.pulse_reset();
    EXPECT_THAT(lcd.findings(), names("supply-range:VCC:"));
  });
}

TEST(a_dead_chip, drives_no_line_and_draws_no_current) {
  for_each_chip(1, [](supplied_device& lcd) {
    lcd.step(0);
    lcd.master.wait(1s);
    const unsigned undriven = (1U << data_lines(lcd.lcd.bus().kind)) - 1;
    EXPECT_TRUE(lcd.lcd.bus().write_only || lcd.lcd.read(lcd.now(), false) == undriven);
    const snapshot seen = lcd.lcd.snapshot(lcd.now());
    EXPECT_EQ(seen.exposure.rms(1, 0), 0_V);
    EXPECT_EQ(seen.current.present.value, 0);
  });
}

// Power Supply Conditions Using Internal Reset Circuit: tRCC is at most 10 ms, tOFF at least 1 ms.
TEST(the_internal_reset, works_at_the_limits_of_the_supply_and_fails_beyond_them) {
  const struct {
    double bottom;
    picoseconds off, rise;
    const char* fault;
  } cases[] = {{0.2, 1ms, 10ms, nullptr},
               {0.2, 1ms, 10ms + 1us, "tRCC"},
               {0.2, 1ms - 1us, 1ms, "tOFF"},
               {0.21, 1s, 1ms, "tOFF"}};
  for (const lit_board& lit : {benchmarks::lit_hd44780(), benchmarks::lit_hd66712()}) {
    for (const auto& [bottom, off, rise, fault] : cases) {
      supplied_device lcd{lit};
      lcd.step(bottom);
      lcd.master.wait(off);
      lcd.step(0.3);
      lcd.master.wait(rise);
      lcd.step(5);
      lcd.master.wait(50ms);
      lcd.light();
      lcd.print("Hi");
      const auto found = lcd.findings();
      if (fault == nullptr) {
        EXPECT_THAT(found, IsEmpty());
      } else {
        EXPECT_THAT(found,
                    Contains(::testing::AllOf(HasSubstr("not-initialised"), HasSubstr(fault))));
      }
    }
  }
}

TEST(a_reset_pin, that_is_connected_must_be_pulsed_at_some_time) {
  for (const lit_board& lit : benchmarks::lit_boards()) {
    if (lit.module.chip == "hd44780" || lit.module.chip == "hd66712") continue;
    for (const bool pulsed : {false, true}) {
      paced_device lcd{lit.module};
      lcd.lcd.set_reset(0s, false);
      for (const std::size_t word : {0, 1})
        lcd.master.write(lit.start[word].rs, {lit.start[word].value});
      lcd.master.wait(1s);
      lcd.lcd.set_reset(lcd.now(), pulsed);
      lcd.lcd.set_vcc(lcd.now() + 1s, 0_V);
      EXPECT_THAT(lcd.fired(), Contains("missing-reset").Times(pulsed ? 0 : 1)) << lit.module.chip;
    }
  }
}

}  // namespace
}  // namespace lcdvp::test
