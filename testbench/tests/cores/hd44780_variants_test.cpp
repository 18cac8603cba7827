// The chips of other makers, each held to the numbers of its own datasheet.
#include "hd44780_rig.hpp"

namespace lcdvp::test {
namespace {

using testing::StartsWith;

struct datasheet {
  const char *variant, *title;
  picoseconds clear, instruction, data;
  picoseconds reset_at_3v, reset_at_5v;
  /// The cycle; E high in a write and in a read; E low; the address's set-up and hold; the data's
  /// set-up and hold; a read's delay and hold.
  std::vector<int> ac_at_3v, ac_at_5v;
  volts vih_at_5v, drive_at_3v, drive_at_5v;
  hertz highest_clock;
};

// clang-format off
const datasheet sitronix{"st7066u", "ST7066U", 1520us, 37us, 37us, 40ms, 40ms,
    {1200, 460, 480, 0, 0, 10, 80, 10, 320, 10}, {1200, 140, 140, 0, 0, 10, 40, 10, 100, 10},
    3.5_V, 10_V, 10_V, 410_kHz};
const datasheet samsung{"ks0066u", "KS0066U", 1530us, 39us, 43us, 30ms, 30ms,
    {1000, 450, 450, 450, 60, 20, 195, 10, 360, 5}, {500, 230, 230, 230, 40, 10, 80, 10, 120, 5},
    2.2_V, 13_V, 13_V, 410_kHz};
const datasheet sunplus{"splc780d", "SPLC780D", 1520us, 38us, 38us, 40ms, 15ms,
    {1000, 450, 450, 0, 60, 20, 195, 10, 360, 5}, {500, 230, 230, 0, 40, 10, 80, 10, 120, 5},
    2.2_V, 9_V, 11_V, 350_kHz};
const datasheet i_core{"aip31066", "AIP31066", 1530us, 39us, 43us, 30ms, 30ms,
    samsung.ac_at_3v, samsung.ac_at_5v, 2.2_V, 13_V, 13_V, 410_kHz};
// clang-format on

board module_with(const char* variant, bus_kind bus = bus_kind::m68_8) {
  board module = hd44780_on(bus);
  module.variant = variant;
  return module;
}

class variant : public testing::TestWithParam<datasheet> {
 protected:
  const datasheet& sheet = GetParam();
  board module = module_with(sheet.variant);

  /// The findings of a display that is on, apart from those about its contrast.
  strings fired_when_on() const {
    rig lcd{module};
    lcd.cmd({0x38, 0x0C});
    lcd.wait(1s);
    strings fired = lcd.fired();
    fired.erase(std::remove(fired.begin(), fired.end(), "low-contrast"), fired.end());
    for (const violation& each : lcd.violations()) {
      EXPECT_TRUE(each.source.empty() || each.source.rfind(sheet.title, 0) == 0) << each.source;
    }
    return fired;
  }
};

TEST_P(variant, each_execution_time_passes_exactly_and_fails_1_ns_short) {
  const std::tuple<bool, std::uint16_t, picoseconds> firsts[] = {
      {false, 0x01, sheet.clear},       {false, 0x02, sheet.clear},
      {false, 0x06, sheet.instruction}, {false, 0x0C, sheet.instruction},
      {false, 0x14, sheet.instruction}, {false, 0x38, sheet.instruction},
      {false, 0x40, sheet.instruction}, {false, 0x80, sheet.instruction},
      {true, 'A', sheet.data}};
  for (const auto& [rs, word, time] : firsts) {
    for (const int less : {0, 1}) {
      rig lcd{module};
      lcd.cmd({0x38});
      rs ? lcd.data({word}) : lcd.cmd({word});
      lcd.next_cycle_at(lcd.now() + time - 1ns * less);
      lcd.cmd({0x80});
      ASSERT_EQ(lcd.fired(), strings(less, "write-while-busy")) << word;
      if (less == 0) continue;
      EXPECT_THAT(lcd.violations().front().source, StartsWith(sheet.title));
    }
  }
}

TEST_P(variant, a_ram_read_takes_as_long_as_a_write) {
  rig lcd{module};
  lcd.cmd({0x38, 0x80});
  lcd.read();
  EXPECT_LT(std::chrono::abs(lcd.core().ready_at() - lcd.now() - sheet.data), 1ns);
}

TEST_P(variant, the_reset_ends_on_time_at_both_supplies) {
  module.head_start = 0s;
  for (const auto& [vcc, time] : {std::pair{3_V, sheet.reset_at_3v}, {5_V, sheet.reset_at_5v}}) {
    for (const int less : {0, 1}) {
      module.vcc = vcc;
      rig lcd{module};
      lcd.next_cycle_at(time - 1ns * less);
      lcd.cmd({0x38});
      EXPECT_EQ(lcd.fired(), strings(less, "access-during-reset"));
    }
  }
}

// The tests of the AC limits hold the pins to these.
TEST_P(variant, has_both_ac_tables) {
  for (const auto& [vcc, nanoseconds] : {std::pair{3_V, sheet.ac_at_3v}, {5_V, sheet.ac_at_5v}}) {
    const auto bus = detail::type_of(module).bus(bus_kind::m68_8, vcc).parallel;
    std::vector<int> found;
    for (const auto& limit :
         {bus.read.cycle, bus.write.active, bus.read.active, bus.read.idle, bus.read.address_setup,
          bus.read.address_hold, bus.write_setup, bus.write_hold, bus.read_delay, bus.read_hold}) {
      found.push_back(static_cast<int>(limit.time / 1ns));
    }
    EXPECT_EQ(found, nanoseconds);
  }
}

TEST_P(variant, its_levels_pass_at_their_limits_and_fail_beyond) {
  for (const auto& [vcc, vih, drive] :
       {std::tuple{3_V, 2.1_V, sheet.drive_at_3v}, {5_V, sheet.vih_at_5v, sheet.drive_at_5v}}) {
    module.vcc = vcc;
    module.logic = vih;
    module.v0 = vcc - drive;
    EXPECT_THAT(fired_when_on(), IsEmpty());
    module.logic = vih - 0.01_V;
    EXPECT_THAT(fired_when_on(), ElementsAre("logic-level:VIH"));
    module.logic = vih;
    module.v0 = vcc - drive - 0.01_V;
    EXPECT_THAT(fired_when_on(), ElementsAre("supply-range:VCC-V5"));
  }
}

TEST_P(variant, its_clock_passes_at_its_limits_and_fails_beyond) {
  module.external_clock = true;
  for (const auto& [clock, beyond] :
       {std::pair{125_kHz, 124_kHz}, {sheet.highest_clock, sheet.highest_clock + 1_kHz}}) {
    module.fosc = clock;
    EXPECT_THAT(fired_when_on(), IsEmpty());
    module.fosc = beyond;
    EXPECT_THAT(fired_when_on(), ElementsAre("supply-range:fosc"));
  }
}

TEST_P(variant, a_paced_master_that_polls_breaks_no_rule) {
  for (const bus_kind bus : {bus_kind::m68_8, bus_kind::m68_4}) {
    rig lcd{module_with(sheet.variant, bus)};
    if (bus == bus_kind::m68_4) lcd.strobe(false, 0x2);
    lcd.cmd({bus == bus_kind::m68_4 ? std::uint16_t{0x28} : std::uint16_t{0x38}, 0x0C});
    lcd.print("A");
    EXPECT_EQ(lcd.status(), 0x01);
    lcd.print("B");
    EXPECT_THAT(lcd.fired(), IsEmpty());
  }
}

INSTANTIATE_TEST_SUITE_P(each, variant, testing::Values(sitronix, samsung, sunplus, i_core),
                         [](const auto& made) { return made.param.variant; });

/// Strobes that follow each other after `gap`, and then the wait that the flow chart asks for.
struct chart_step {
  words strobes;
  picoseconds wait;
};

strings start_up(const board& module, picoseconds first_wait, const std::vector<chart_step>& steps,
                 picoseconds gap = 2us) {
  board cold = module;
  cold.head_start = 0s;
  rig lcd{cold};
  picoseconds next = first_wait;
  for (const chart_step& each : steps) {
    for (const std::uint16_t value : each.strobes) {
      lcd.next_cycle_at(next);
      lcd.strobe(false, value);
      next += gap;
    }
    next += each.wait - gap;
  }
  lcd.pace(true);
  lcd.print("A");
  lcd.cmd({0xC0, 0x0C});
  lcd.print("B");
  EXPECT_THAT(lcd.text(), ElementsAre("A", "B")) << module.variant;
  return lcd.fired();
}

/// Each maker's flow charts are for a reset that may have failed.
void expect_clean_start(const char* variant, bus_kind bus, picoseconds first_wait,
                        const std::vector<chart_step>& steps, picoseconds gap = 2us) {
  for (const bool fails : {false, true}) {
    board module = module_with(variant, bus);
    module.internal_reset_fails = fails;
    module.unused_db = unused_pins::gnd;
    EXPECT_THAT(start_up(module, first_wait, steps, gap), IsEmpty()) << variant << ' ' << fails;
  }
}

const std::vector<chart_step> sitronix_4_bits{{{3}, 37us},      {{2, 8}, 37us},   {{2, 8}, 37us},
                                              {{0, 0xC}, 37us}, {{0, 1}, 1520us}, {{0, 6}, 37us}};
const std::vector<chart_step> samsung_4_bits{
    {{2, 2, 8}, 39us}, {{0, 0xC}, 39us}, {{0, 1}, 1530us}, {{0, 6}, 39us}};

TEST(makers_start_up, of_the_st7066u_passes) {
  expect_clean_start(
      "st7066u", bus_kind::m68_8, 40ms,
      {{{0x38}, 37us}, {{0x38}, 37us}, {{0x0C}, 37us}, {{0x01}, 1520us}, {{0x06}, 37us}});
  expect_clean_start("st7066u", bus_kind::m68_4, 40ms, sitronix_4_bits);
}

TEST(makers_start_up, of_the_ks0066u_and_aip31066_passes_at_any_speed) {
  for (const char* variant : {"ks0066u", "aip31066"}) {
    expect_clean_start(variant, bus_kind::m68_8, 30ms,
                       {{{0x38}, 39us}, {{0x0C}, 39us}, {{0x01}, 1530us}, {{0x06}, 39us}});
    for (const picoseconds gap : {1us, 25us, 100us})
      expect_clean_start(variant, bus_kind::m68_4, 30ms, samsung_4_bits, gap);
  }
}

TEST(makers_start_up, of_the_splc780d_passes) {
  expect_clean_start("splc780d", bus_kind::m68_8, 15ms,
                     {{{0x30}, 4100us},
                      {{0x30}, 100us},
                      {{0x30}, 38us},
                      {{0x38}, 38us},
                      {{0x08}, 38us},
                      {{0x01}, 1520us},
                      {{0x06}, 38us}});
  expect_clean_start("splc780d", bus_kind::m68_4, 15ms,
                     {{{3}, 4100us},
                      {{3}, 100us},
                      {{3}, 38us},
                      {{2}, 38us},
                      {{2, 8}, 38us},
                      {{0, 8}, 38us},
                      {{0, 1}, 1520us},
                      {{0, 6}, 38us}});
}

// The open DB3 sets N at the first strobe.
TEST(makers_start_up, loses_strobes_on_a_chip_whose_datasheet_does_not_have_it) {
  const auto slowed = [](std::vector<chart_step> steps) {
    for (chart_step& each : steps) each.wait = 2ms;
    return steps;
  };
  for (const char* variant : {"hd44780u", "ks0066u", "splc780d"}) {
    EXPECT_THAT(start_up(module_with(variant, bus_kind::m68_4), 50ms, slowed(sitronix_4_bits)),
                ElementsAre("write-while-busy"));
  }
  for (const char* variant : {"hd44780u", "st7066u", "splc780d"}) {
    EXPECT_THAT(start_up(module_with(variant, bus_kind::m68_4), 50ms, slowed(samsung_4_bits)),
                ElementsAre("write-while-busy"));
  }
}

TEST(makers_start_up, excuses_only_the_first_strobe_of_a_busy_st7066u) {
  rig lcd{module_with("st7066u", bus_kind::m68_4)};
  lcd.strobe(false, 0x3);
  lcd.cmd({0x28});
  EXPECT_THAT(lcd.fired(), IsEmpty());
  lcd.pace(false);
  lcd.cmd({0x0C});
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
}

TEST(makers_start_up, excuses_no_strobe_after_hitachis_on_an_st7066u) {
  rig lcd{module_with("st7066u", bus_kind::m68_4)};
  for (const std::uint16_t half : {3, 3, 3, 2}) lcd.strobe(false, half);
  lcd.pace(false);
  lcd.strobe(false, 0x0);
  EXPECT_THAT(lcd.fired(), ElementsAre("write-while-busy"));
}

TEST(makers_start_up, is_still_needed_after_a_failed_reset) {
  board module = module_with("ks0066u");
  module.internal_reset_fails = true;
  rig lcd{module};
  lcd.cmd({0x38, 0x0C, 0x01});
  lcd.print("A");
  EXPECT_THAT(lcd.fired(), ElementsAre("not-initialised:mode"));
}

TEST(busy_flag_waits, the_st7066u_asks_for_80_us_before_a_poll) {
  for (const bus_kind bus : {bus_kind::m68_8, bus_kind::m68_4}) {
    for (const auto& [variant, less] : {std::pair{"st7066u", 0}, {"st7066u", 1}, {"hd44780u", 1}}) {
      rig lcd{module_with(variant, bus)};
      if (bus == bus_kind::m68_4) lcd.strobe(false, 0x2);
      lcd.cmd({0x06});
      lcd.next_cycle_at(lcd.now() + 80us - 1ns * less);
      lcd.status();
      EXPECT_EQ(lcd.fired(), strings(variant == sitronix.variant ? less : 0, "early-poll"));
    }
  }
}

// Half a clock of 270 kHz is 1851.85 ns.
TEST(busy_flag_waits, the_ks0066u_and_aip31066_ask_for_half_a_clock_only_after_a_poll) {
  for (const char* variant : {"ks0066u", "aip31066"}) {
    for (const auto& [polls, pause] : {std::pair{true, 1852ns}, {true, 1851ns}, {false, 0ns}}) {
      rig lcd{module_with(variant)};
      lcd.cmd({0x38, 0x0C});
      const picoseconds flag_falls = lcd.now() + 39us;
      lcd.next_cycle_at(flag_falls - 1us);
      if (polls) lcd.status();
      lcd.next_cycle_at(flag_falls + pause);
      lcd.print("A");
      EXPECT_EQ(lcd.text().front(), "A");
      EXPECT_EQ(lcd.fired(), strings(pause == 1851ns ? 1 : 0, "bus-timing:1/2fosc"));
    }
  }
}

TEST(variant_rules, only_a_datasheet_that_fixes_the_lines_has_a_late_function_set) {
  for (const auto& [variant, count] :
       {std::pair{"st7066u", 0}, {"ks0066u", 0}, {"splc780d", 1}, {"aip31066", 0}}) {
    rig lcd{module_with(variant)};
    lcd.cmd({0x30, 0x0C, 0x38});
    EXPECT_EQ(lcd.fired(), strings(count, "late-function-set")) << variant;
  }
}

// tPOR is at most 100 ms from 0.2 to 0.8 of VCC, so a whole ramp may take 166.7 ms.
TEST(variant_rules, the_st7066u_resets_itself_if_vcc_rises_in_time) {
  for (const volts top : {3.3_V, 5_V}) {
    for (const auto& [variant, ramp, fails] :
         {std::tuple{"st7066u", 165, false}, {"st7066u", 169, true}, {"ks0066u", 500, false}}) {
      board module = module_with(variant);
      module.vcc = top;
      rig lcd{module};
      detail::supply_inputs inputs = lcd.core().inputs();
      for (int tenths = 0; tenths <= ramp * 10; ++tenths) {
        lcd.wait(100us);
        inputs.vcc = top * tenths / (ramp * 10);
        lcd.set_supply(inputs);
      }
      lcd.print("A");
      const strings fired = lcd.fired();
      EXPECT_EQ(std::count(fired.begin(), fired.end(), "not-initialised:mode"), fails ? 1 : 0)
          << ramp << " ms to " << top.value;
    }
  }
}

// With type B a line has one polarity, which turns at each frame.
TEST(variant_rules, the_st7066u_and_splc780d_have_the_type_b_waveform) {
  for (const auto& [variant, clocks] :
       {std::pair{"st7066u", 400}, {"ks0066u", 200}, {"splc780d", 400}, {"aip31066", 200}}) {
    rig lcd{module_with(variant)};
    const detail::chip_core& core = lcd.core();
    EXPECT_EQ(core.phase(core.position()).end - core.position().frame_start, clocks) << variant;
  }
}

}  // namespace
}  // namespace lcdvp::test
