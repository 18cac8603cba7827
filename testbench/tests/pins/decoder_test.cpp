#include <algorithm>

#include <lcdvp/pins.hpp>

#include "testbench/tests/pins/decoder_bench.hpp"
#include "tlm_sockets/pins/pin_names.hpp"
#include "tlm_sockets/reporter.hpp"

namespace lcdvp::test {
namespace {

using pin::cs;
using pin::e;
using pin::rs;
using pin::rw;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using names = std::vector<std::string>;

TEST(parallel_decoder, latches_the_wired_lines_as_e_falls) {
  for (const auto& [kind, cycle] : {std::pair{bus_kind::m68_4, "data 04 at 500"},
                                    {bus_kind::m68_8, "data 34 at 500"},
                                    {bus_kind::m68_16, "data 1234 at 500"}}) {
    bench bus{bus_at_5v(kind)};
    bus.started().play({{0, rs, '1'}, {100, e, '1'}, {300, 0x1234, '1'}, {500, e, '0'}});
    EXPECT_THAT(bus.chip.cycles, ElementsAre(cycle));
    EXPECT_THAT(bus.rules(), IsEmpty());
    EXPECT_EQ(bus.decoder->cycles(), 2U);
  }
}

TEST(parallel_decoder, drives_x_then_data_then_lets_go) {
  bench bus;
  const pin_decoder& decoder = *bus.ready_to_read().play({{0, e, '1'}}).decoder;
  EXPECT_THAT(bus.chip.cycles, ElementsAre("status at 0"));
  EXPECT_EQ(decoder.chip_levels(159ns), (pin_levels{0x5A, db, db}));
  EXPECT_EQ(decoder.next_change(0ns), 160ns);
  EXPECT_EQ(decoder.chip_levels(160ns), (pin_levels{0xA5, db, 0}));
  EXPECT_EQ(decoder.next_change(160ns), never);
  bus.play({{300, e, '0'}});
  EXPECT_EQ(decoder.chip_levels(304ns), (pin_levels{0xA5, db, 0}));
  EXPECT_EQ(decoder.next_change(300ns), 305ns);
  EXPECT_EQ(decoder.chip_levels(305ns), pin_levels{});
  EXPECT_EQ(bus.chip.cycles.size(), 1U);
  EXPECT_THAT(bus.rules(), IsEmpty());
}

TEST(control_pins, must_have_a_level_once_the_master_has_started) {
  bus_spec with_reset = bus_at_5v();
  with_reset.reset = detail::reset_input::plain;
  const std::pair<std::uint32_t, std::string> pins[] = {
      {e, "E"}, {cs, "CS*"}, {pin::reset, "RESET*"}};
  for (const auto& [which, name] : pins) {
    for (const char level : {'X', 'Z'}) {
      const auto fired_by = [&](const waveform& steps) {
        return bench{with_reset}.started().play(steps).rules();
      };
      EXPECT_THAT(fired_by({{0, which, level}, {1000, which, '0'}}),
                  ElementsAre("undefined-input:" + name));
      EXPECT_THAT(fired_by({{0, which, level}, {0, which, '0'}, {9, db, '1'}}), IsEmpty())
          << "for no time";
      EXPECT_THAT(bench{with_reset}.play({{-20000, which, level}}).started().rules(), IsEmpty())
          << "before the start";
    }
  }
}

TEST(control_pins, may_float_while_the_chip_has_no_power_and_until_the_master_starts_again) {
  bench bus;
  bus.started().spec.unpowered = true;
  bus.play({{0, e, 'Z'}}).spec.unpowered = false;
  EXPECT_THAT(bus.play({{1000, db, '1'}, {2000, e, '0'}}).rules(), IsEmpty());
}

TEST(control_pins, a_strobe_may_float_while_deselected_and_reset_if_it_has_a_pull_up) {
  bus_spec pulled_up = bus_at_5v();
  pulled_up.reset = detail::reset_input::pulled_up;
  bench bus{pulled_up};
  bus.started().play({{0, cs, '1'}, {100, e | pin::reset, 'Z'}, {900, e, '0'}, {1000, cs, '0'}});
  EXPECT_THAT(bus.rules(), IsEmpty());
}

TEST(parallel_decoder, sees_no_strobe_in_deselected_floating_or_timeless_pulses) {
  bench bus;
  bus.started().play({{0, cs, '1'}, {100, e, '1'}, {101, e, '0'}, {200, cs, '0'}});
  bus.play({{300, e, 'Z'}, {400, e, 'X'}, {500, e, '0'}, {600, e, '1'}, {600, e, '0'}});
  bus.play({{1000, e, '1'}, {1300, e, 'Z'}, {1400, e, 'X'}, {1500, e, '0'}});
  EXPECT_THAT(bus.chip.cycles, ElementsAre("cmd 00 at 1500"));
  EXPECT_THAT(bus.rules(), ElementsAre("undefined-input:E", "undefined-input:E"));
}

TEST(parallel_decoder, takes_wr_and_rd_and_reports_both_low) {
  bench bus{bus_at_5v(bus_kind::i80_8)};
  bus.play({{0, rs | cs | db, '0'},
            {0, pin::wr | pin::rd, '1'},
            {100, pin::wr, '0'},
            {400, pin::wr, '1'}});
  bus.play({{600, db, 'Z'}, {700, pin::rd, '0'}, {1000, pin::rd, '1'}});
  EXPECT_THAT(bus.chip.cycles, ElementsAre("cmd 00 at 400", "status at 700"));
  EXPECT_THAT(bus.rules(), IsEmpty());
  bus.play({{2000, pin::rd, '0'}, {2100, pin::wr, '0'}, {2400, pin::wr | pin::rd, '1'}});
  EXPECT_THAT(bus.rules(), ElementsAre("bus-contention:WR*"));
}

TEST(parallel_decoder, judges_sampled_pins_only_where_it_is_certain) {
  struct outcome {
    int sample_ns, pulse_ns;
    bool fires, judged;
  };
  // PWEH is 230 ns, and a sampled pulse may be up to one period longer or shorter.
  for (const outcome& each : {outcome{115, 115, true, true},
                              {120, 120, false, false},
                              {100, 300, false, false},
                              {100, 400, false, true}}) {
    bench bus;
    bus.decoder->set_sample_period(1ns * each.sample_ns);
    bus.started().play({{0, e, '1'}, {each.pulse_ns, e, '0'}});
    EXPECT_EQ(bus.rules(), names(each.fires, "bus-timing:PWEH")) << each.pulse_ns;
    const timing_margin worst = bus.decoder->margins().at(1);
    EXPECT_EQ(worst.symbol, "PWEH");
    EXPECT_EQ(worst.margin(), 1ns * (each.pulse_ns - 230));
    EXPECT_EQ(worst.judged, each.judged) << each.pulse_ns;
  }
}

TEST(parallel_decoder, words_a_timing_violation_with_both_times) {
  bench bus;
  bus.started().play({{0, e, '1'}, {125, e, '0'}});
  EXPECT_EQ(bus.log.entries().at(0).message,
            "PWEH is 125 ns, but must be at least 230 ns: E fell 125 ns after E rose");
}

TEST(parallel_decoder, charges_an_address_move_inside_a_pulse_to_the_nearer_edge) {
  EXPECT_THAT(bench{}.started().play({{0, e, '1'}, {100, rs, '1'}, {500, e, '0'}}).rules(),
              ElementsAre("bus-timing:tAS"));
  EXPECT_THAT(bench{}.started().play({{0, e, '1'}, {400, rs, '1'}, {500, e, '0'}}).rules(),
              ElementsAre("bus-timing:tAH"));
}

TEST(parallel_decoder, gives_one_result_for_every_order_within_an_instant) {
  struct instant {
    waveform before, together, after;
    names cycles, rules;
  };
  const instant instants[] = {
      {{{0, e, '1'}},
       {{500, e, '0'}, {500, rs, '1'}, {500, 1, '1'}, {500, 2, '1'}},
       {},
       {"cmd 00 at 500"},
       {"bus-timing:tAH", "bus-timing:tH"}},
      {{}, {{0, e, '1'}, {0, rs, '1'}}, {{500, e, '0'}}, {"data 00 at 500"}, {"bus-timing:tAS"}},
      {{},
       {{0, e, '1'}, {0, rw, '1'}, {0, db, 'Z'}},
       {{500, e, '0'}},
       {"status at 0"},
       {"bus-timing:tAS"}},
      {{{-99, rw, '1'}}, {{0, e, '1'}, {0, db, 'Z'}}, {{500, e, '0'}}, {"status at 0"}, {}},
      {{{-99, rw, '1'}, {-99, db, 'Z'}, {0, e, '1'}},
       {{500, e, '0'}, {500, db, '1'}},
       {{502, db, '0'}},
       {"status at 0"},
       {}}};
  const auto by_pins = [](const step& a, const step& b) { return a.pins < b.pins; };
  for (instant each : instants) {
    std::sort(each.together.begin(), each.together.end(), by_pins);
    do {
      bench bus;
      bus.started().play(each.before).play(each.together).play(each.after);
      EXPECT_EQ(bus.chip.cycles, each.cycles);
      EXPECT_THAT(bus.rules(), testing::UnorderedElementsAreArray(each.rules));
    } while (std::next_permutation(each.together.begin(), each.together.end(), by_pins));
  }
}

TEST(parallel_decoder, reports_contention_from_the_rise_to_the_end_of_the_read_hold) {
  const auto rules_for = [](const waveform& steps) {
    return bench{}.ready_to_read().play(steps).rules();
  };
  const names clash{"bus-contention"};
  EXPECT_EQ(rules_for({{-99, 1, '0'}, {0, e, '1'}, {1, 1, 'Z'}, {500, e, '0'}}), clash);
  EXPECT_EQ(rules_for({{0, e, '1'}, {499, 1, '1'}, {500, e, '0'}}), clash);
  EXPECT_EQ(rules_for({{0, e, '1'}, {500, e, '0'}, {504, 1, '1'}}), clash);
  EXPECT_EQ(rules_for({{0, e, '1'}, {500, e, '0'}, {505, 1, '1'}}), names{});
  EXPECT_EQ(rules_for({{0, e, '1'}, {100, 0x100, '1'}, {500, e, '0'}}),
            names{});  // The line is not wired.
}

TEST(parallel_decoder, reads_open_lines_as_1_and_reports_those_that_may_not_float) {
  bench bus;
  bus.spec.may_float = 0x0F;
  bus.started().play({{0, 0x0F, 'Z'}, {100, e, '1'}, {500, e, '0'}});
  EXPECT_THAT(bus.rules(), IsEmpty());
  bus.play({{900, 0x10 | rs, 'Z'}, {900, 0x80, 'X'}, {1000, e, '1'}, {1500, e, '0'}});
  EXPECT_THAT(bus.chip.cycles, ElementsAre("cmd 0F at 500", "data 1F at 1500"));
  ASSERT_THAT(bus.rules(), ElementsAre("undefined-input:RS", "undefined-input:DB"));
  EXPECT_EQ(bus.log.entries()[1].message, "a strobe found DB4 undriven, DB7 at X");
}

TEST(parallel_decoder, an_x_on_a_line_that_may_float_counts_once_the_master_uses_such_lines) {
  bench bus;
  bus.spec.may_float = 0x0F;
  bus.started().play({{0, 0x0F, 'X'}, {100, e, '1'}, {500, e, '0'}});
  EXPECT_THAT(bus.rules(), IsEmpty());
  bus.play({{900, 0x08, '1'}, {1000, e, '1'}, {1500, e, '0'}});
  ASSERT_THAT(bus.rules(), ElementsAre("undefined-input:DB"));
  EXPECT_EQ(bus.log.entries()[0].message, "a strobe found DB0, DB1, DB2 at X");
  EXPECT_THAT(bus.log.entries()[0].advice, testing::HasSubstr("second driver"));
}

TEST(parallel_decoder, a_first_strobe_is_judged_if_registers_go_from_x_to_0_with_it) {
  const auto rules_after = [](char first_level) {
    bench bus;
    bus.play({{0, cs | e, '0'}, {0, rs | rw | db, first_level}, {100, e, '1'}});
    return bus.play({{100, rs | rw | db, '0'}, {120, e, '0'}}).rules();
  };
  EXPECT_THAT(rules_after('X'), testing::Contains("bus-timing:PWEH"));
  EXPECT_THAT(rules_after('X'), testing::Not(testing::Contains("bus-timing:tAS")));
  EXPECT_THAT(rules_after('Z'), ElementsAre("stray-strobe"));
}

TEST(parallel_decoder, executes_a_stray_first_strobe_and_fires_no_other_rule) {
  static constexpr detail::rule_type chip_rule{"chip-rule", severity::error, "", ""};
  const waveform starts[] = {
      {{0, rw | cs, '0'}, {0, e | rs, '1'}, {90, rs, '0'}, {100, e, '0'}},  // A capture starts so.
      {{0, rw | cs, '0'}, {50, e, '1'}, {90, rs, '0'}, {100, e, '0'}},      // An AVR starts so.
      {{0, cs, '0'}, {50, e | rs | rw, '1'}, {90, rs | rw, '0'}, {100, e, '0'}}};
  for (const waveform& start : starts) {
    bench bus;
    bus.chip.on_write = [&](picoseconds now) {
      detail::reporter{bus.log}.report(chip_rule, {}, now, [] { return detail::finding{}; });
    };
    bus.play(start).play({{101, db, '0'}});
    EXPECT_THAT(bus.chip.cycles, ElementsAre("cmd FF at 100"));
    EXPECT_THAT(bus.rules(), ElementsAre("stray-strobe"));
    bus.play({{150, e, '1'}, {200, rs, '1'}, {600, e, '0'}});
    EXPECT_THAT(bus.rules(), ElementsAre("stray-strobe", "bus-timing:tAS", "chip-rule"));
  }
}

TEST(parallel_decoder, judges_a_steady_first_strobe_only_by_edges_that_it_saw) {
  EXPECT_THAT(bench{}.play({{0, ~0U, '0'}, {10, e, '1'}, {20, e, '0'}}).rules(),
              ElementsAre("bus-timing:PWEH"));
  bench bus;
  EXPECT_THAT(bus.play({{0, ~0U, '0'}, {0, e, '1'}, {20, e, '0'}}).rules(), IsEmpty());
  EXPECT_THAT(bus.chip.cycles, ElementsAre("cmd 00 at 20"));
}

TEST(parallel_decoder, blames_the_edge_that_came_too_soon_and_asks_for_no_other_origin) {
  struct : origin_source {
    id line = 0;
    int questions = 0;
    id current_origin() override { return ++questions, line; }
    origin describe_origin(id which, picoseconds) override {
      return {std::to_string(which), {}, {}};
    }
  } firmware;
  bench bus;
  bus.log.set_origin_source(&firmware);
  bus.ready_to_read().play({{0, e, '1'}, {500, e, '0'}, {990, rs, '1'}});
  EXPECT_EQ(firmware.questions, 0);
  firmware.line = 7;
  bus.play({{1000, e, '1'}});
  firmware.line = 8;
  bus.play({{1500, e, '0'}});
  EXPECT_EQ(bus.log.entries().at(0).origin.where, "7");
}

}  // namespace
}  // namespace lcdvp::test
