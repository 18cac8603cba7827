// Takes each rule of the HD66726 to its limit, and just past it.
#include "hd66726_rig.hpp"

namespace lcdvp::test::hd66726 {
namespace {

const board parallel = on_bus(bus_kind::m68_8);
const strings nothing;

strings only_if(bool broken, const char* rule) { return broken ? strings{rule} : nothing; }

/// The parameter tells whether to step over the limit.
struct hd66726_rule : testing::TestWithParam<bool> {
  const bool over = GetParam();
  const picoseconds early = over ? 1ns : 0ns;

  strings if_over(const char* rule) const { return only_if(over, rule); }
};

INSTANTIATE_TEST_SUITE_P(limit, hd66726_rule, testing::Bool(),
                         [](const auto& run) { return run.param ? "broken" : "kept"; });

TEST_P(hd66726_rule, a_write_waits_until_the_chip_is_free) {
  started_rig lcd{parallel};
  lcd.op(0x01);
  lcd.next_cycle_at(lcd.now() + 85 * one_clock - early);
  lcd.print("A");
  EXPECT_EQ(lcd.fired(), if_over("write-while-busy"));
  EXPECT_EQ(lcd.text()[0], over ? "" : "A");
}

TEST_P(hd66726_rule, a_serial_word_is_judged_at_its_last_bit) {
  started_rig lcd;
  lcd.op(0x01);
  lcd.pace(false);
  // The write takes the chip select's set-up time and 16 bits.
  lcd.wait_until(lcd.core().ready_at() - 60ns - 16 * 200ns - early);
  lcd.print("A");
  EXPECT_EQ(lcd.fired(), if_over("write-while-busy"));
}

TEST_P(hd66726_rule, a_ram_read_waits_until_the_chip_is_free) {
  hd66726_rig lcd{parallel};
  lcd.op(0x01);
  lcd.pace(false);
  lcd.wait(85 * one_clock - 500ns - early);
  lcd.read();
  lcd.read(2);
  EXPECT_EQ(lcd.fired(), if_over("read-while-busy"));
}

TEST_P(hd66726_rule, an_access_waits_until_the_reset_is_over) {
  hd66726_rig lcd{parallel};
  lcd.wait(1ms);
  lcd.pulse_reset(1ms);
  lcd.next_cycle_at(lcd.now() + 1000 * one_clock - early);
  lcd.op(0x71);
  EXPECT_EQ(lcd.fired(), if_over("access-during-reset"));
  EXPECT_EQ(lcd.key_scan().ports(), over ? 0 : 1);
}

TEST_P(hd66726_rule, the_reset_pulse_lasts_1_ms) {
  hd66726_rig lcd;
  lcd.wait(1ms);
  lcd.pulse_reset(1ms - early);
  EXPECT_EQ(lcd.fired(), if_over("bus-timing:tRES"));
}

TEST_P(hd66726_rule, a_reset_comes_before_the_first_write) {
  board module = boards::hd66726_16x5();
  module.head_start = 0ms;
  hd66726_rig lcd{module};
  lcd.chip().set_reset(lcd.now(), false);
  lcd.wait(30ms);
  if (!over) lcd.reset();
  lcd.op(0x0C);
  EXPECT_EQ(lcd.fired(), if_over("missing-reset"));
}

TEST_P(hd66726_rule, a_write_waits_10_ms_after_start_oscillation) {
  hd66726_rig lcd{parallel};
  lcd.cmd({0x09, 0x03});
  lcd.next_cycle_at(lcd.now() + 10ms - early);
  lcd.op(0x08);
  EXPECT_EQ(lcd.fired(), if_over("oscillator-not-stable:wait"));
}

TEST_P(hd66726_rule, standby_ends_with_start_oscillation) {
  hd66726_rig lcd;
  lcd.cmd(over ? words{0x09, 0x08} : words{0x09, 0x03, 0x08});
  EXPECT_EQ(lcd.fired(), if_over("oscillator-not-stable:STB"));
}

TEST_P(hd66726_rule, shown_ram_is_written_again_after_standby) {
  for (const memory short_one : {ddram, cgram_1, segram}) {
    started_rig lcd;
    lcd.cmd({0x0D, 0x03, 0x0C});
    // The glass shows 80 characters, here all user character 0, and icons as far as SEG34.
    for (const auto& [ram, shown] : {std::pair{segram, 34}, {cgram_1, 6}, {ddram, 80}}) {
      lcd.put(ram, 0, words(shown - (over && ram == short_one ? 1 : 0)));
    }
    EXPECT_EQ(lcd.fired(), if_over("not-restored-after-standby")) << short_one;
  }
}

TEST_P(hd66726_rule, a_prohibited_line_count_is_ignored) {
  started_rig lcd;
  lcd.op(over ? 0x3E : 0x3D);
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:NL"));
  EXPECT_EQ(lcd.pattern().lines, 42);
}

TEST_P(hd66726_rule, a_prohibited_start_line_is_ignored) {
  started_rig lcd;
  lcd.number_lines();
  lcd.op(over ? 0x4D : 0x4C);
  EXPECT_EQ(lcd.fired(), if_over("prohibited-value:SN"));
  EXPECT_EQ(lcd.text()[0], over ? "1" : "5");
}

TEST_P(hd66726_rule, only_the_codes_of_table_30_are_allowed) {
  hd66726_rig lcd;
  lcd.cmd(over ? words{0x5C, 0x78} : words{0x5B, 0x77});
  EXPECT_EQ(lcd.fired(), (over ? strings{"prohibited-value:DB2 of CGROM bank control 1",
                                         "prohibited-value:an instruction code"}
                               : nothing));
}

TEST_P(hd66726_rule, an_address_is_in_the_map) {
  const struct {
    memory ram;
    int last;
    const char* rule;
  } ends[] = {{ddram, 0x4F, "bad-address:DDRAM"},
              {cgram_1, 0x05F, "bad-address:CGRAM (1)"},
              {cgram_1, 0x35F, "bad-address:CGRAM (1)"},
              {cgram_2, 0x5F, "bad-address:CGRAM (2)"},
              {segram, 0x5F, "bad-address:SEGRAM"}};
  for (const auto& end : ends) {
    hd66726_rig lcd;
    lcd.seek(ddram, 0x3F);  // The next upper half alone then points outside the map.
    lcd.seek(end.ram, end.last + (over ? 1 : 0));
    EXPECT_EQ(lcd.fired(), if_over(end.rule));
  }
}

TEST_P(hd66726_rule, ram_is_written_before_it_is_read) {
  hd66726_rig lcd;
  lcd.put(cgram_2, 0, {1});
  lcd.get(cgram_2, 0, over ? 2 : 1);
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:CGRAM (2)"));
}

TEST_P(hd66726_rule, ram_is_written_before_it_shows) {
  hd66726_rig lcd;
  lcd.set_drive(2, 1, 0x10);
  lcd.put(segram, 0, words(over ? 33 : 34));  // The glass's last icon is on SEG34.
  lcd.cmd({0x0C, 0x34});
  EXPECT_EQ(lcd.fired(), if_over("uninitialised-ram:SEGRAM"));
}

TEST_P(hd66726_rule, low_contrast_may_last_250_ms) {
  started_rig lcd;
  lcd.op(0x08);
  lcd.wait(over ? 250ms : 249ms);
  EXPECT_EQ(lcd.fired(), if_over("low-contrast"));
}

TEST_P(hd66726_rule, the_supplies_stay_in_their_ranges) {
  const double step = over ? 0.01 : 0;
  const struct {
    detail::supply_inputs inputs;
    int bt, bs, ct;
    const char* rule;
  } cases[] = {
      {{volts{1.8 - step}, {}, 9_V, {}}, 2, 1, 16, "supply-range:VCC"},
      {{volts{5.5 + step}, 3_V, {}, {}}, 2, 1, 16, "supply-range:VCC"},
      {{3_V, volts{3 + step}, {}, {}}, 2, 1, 16, "supply-range:Vci"},
      {{5_V, volts{4 + step}, {}, {}}, 1, 1, 16, "supply-range:Vci"},
      // VLOUT is 3 Vci - 0.1 V.
      {{5_V, volts{1.7 - step}, {}, {}}, 2, 1, 16, "supply-range:VLOUT"},
      {{5_V, volts{3.3 + step}, {}, {}}, 3, 1, 16, "supply-range:VLCD"},
      {{3_V, {}, volts{4.5 - step}, {}}, 2, 1, 16, "supply-range:VLCD"},
      {{3_V, {}, volts{13 + step}, {}}, 2, 1, 16, "supply-range:VLCD"},
      {{3_V, {}, volts{7.1 - step}, {}}, 2, 1, 31, "supply-range:VLCD-V1"},  // It is VLCD / 71.
  };
  for (const auto& each : cases) {
    started_rig lcd;
    lcd.set_drive(each.bt, each.bs, each.ct);
    lcd.set_supply(each.inputs);
    EXPECT_EQ(lcd.fired(), if_over(each.rule));
  }
}

TEST_P(hd66726_rule, vci_is_at_least_1_volt) {
  hd66726_rig lcd;
  lcd.set_supply({3_V, over ? 0.99_V : 1_V, {}, {}});
  lcd.op(0x0C);
  EXPECT_EQ(lcd.fired(), if_over("supply-range:Vci"));
}

TEST_P(hd66726_rule, the_clock_stays_in_its_range) {
  for (const double fosc : {over ? 14.9e3 : 15e3, over ? 100.1e3 : 100e3}) {
    board module = boards::hd66726_16x5();
    module.fosc = hertz{fosc};
    EXPECT_EQ(hd66726_rig{module}.fired(), if_over("supply-range:fosc"));
  }
}

TEST_P(hd66726_rule, both_halves_of_a_word_have_the_same_rs) {
  hd66726_rig lcd{on_bus(bus_kind::i80_4)};
  lcd.strobe(!over, 0x4);
  lcd.strobe(true, 0x1);
  EXPECT_EQ(lcd.fired(), if_over("transfer-mismatch"));
}

TEST_P(hd66726_rule, a_start_byte_has_the_device_code) {
  hd66726_rig lcd;
  lcd.shift({static_cast<std::uint8_t>(over ? 0x78 : 0x74), 0x77});  // 74 is for the other ID.
  EXPECT_EQ(lcd.fired(), if_over("wrong-device-code"));
  EXPECT_EQ(lcd.key_scan().ports(), 0);
}

TEST_P(hd66726_rule, keys_are_read_only_on_the_serial_bus) {
  hd66726_rig lcd{over ? parallel : on_bus(bus_kind::serial)};
  lcd.hold({0x81, 0, 0, 0});
  lcd.wait(1ms);
  EXPECT_EQ(lcd.status(), over ? 0 : 0x81);
  EXPECT_EQ(lcd.fired(), if_over("key-read-on-parallel-bus"));
}

TEST(hd66726_asleep, exactly_the_listed_instructions_are_accepted) {
  for (const bool standby : {false, true}) {
    for (int code = 0; code < 256; ++code) {
      const bool power = code >= 0x08 && code <= 0x0F;
      const bool keys_or_ports = code >= 0x68 && code <= 0x77;
      const bool accepted = code == 0 || power || keys_or_ports || (standby && code == 0x03);
      hd66726_rig lcd;
      lcd.cmd(standby ? words{0x09, 0x03} : words{0x0A});
      lcd.op(code);
      EXPECT_EQ(lcd.fired(), only_if(!accepted, "access-while-asleep")) << code;
    }
  }
}

TEST(hd66726_asleep, ram_is_closed_and_only_sleep_reads_keys) {
  for (const int power : {0x0A, 0x09}) {
    hd66726_rig writer;
    writer.op(power);
    writer.print("A");
    writer.cmd(power == 0x09 ? words{0x03, 0x08} : words{0x08});
    EXPECT_EQ(writer.get(ddram, 0), words{' '});
    EXPECT_THAT(writer.fired(), ElementsAre("access-while-asleep"));

    hd66726_rig reader;
    reader.op(power);
    reader.status();
    EXPECT_EQ(reader.fired(), only_if(power == 0x09, "access-while-asleep"));
    reader.read(3);
    EXPECT_THAT(reader.fired(), ElementsAre("access-while-asleep"));
  }
}

TEST(hd66726_asleep, a_refused_address_leaves_a_parallel_read_where_it_was) {
  hd66726_rig lcd{parallel};
  lcd.print("ab");
  EXPECT_EQ(lcd.get(ddram, 0), words{'a'});
  lcd.cmd({0x0A, 0xC5, 0x08});
  EXPECT_EQ(lcd.read(), words{'b'});
}

TEST(hd66726_keys, are_strobed_during_reset_but_not_without_power) {
  hd66726_rig lcd;
  lcd.wait(1ms);
  lcd.set_supply({0_V, {}, {}, {}});
  EXPECT_EQ(lcd.key_scan().active_strobes(), 0);
  EXPECT_EQ(lcd.key_scan().next_strobe_change(), never);
  lcd.set_supply({3_V, {}, {}, {}});
  lcd.chip().set_reset(lcd.now(), true);
  EXPECT_NE(lcd.key_scan().active_strobes(), 0);
  EXPECT_LE(lcd.key_scan().next_strobe_change() - lcd.now(), 160us);
}

TEST(hd66726_keys, can_be_read_during_reset_and_clear) {
  hd66726_rig lcd;
  lcd.hold({0x10, 0, 0, 0});
  lcd.wait(1ms);
  lcd.pace(false);
  lcd.op(0x01);
  EXPECT_EQ(lcd.status(), 0x10);
  lcd.pulse_reset(1ms);
  EXPECT_EQ(lcd.status(), 0x10);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66726_rule, a_read_follows_the_dummy_reads_on_every_bus) {
  for (const bus_kind bus : every_bus) {
    for (const std::string_view next : {"nothing", "address", "write", "reset"}) {
      hd66726_rig lcd{on_bus(bus)};
      lcd.seek(ddram, 3);
      lcd.read((bus == bus_kind::serial ? 2 : 1) + (over ? 0 : 1));
      if (next == "write") lcd.print("A");
      if (next == "reset") lcd.reset();
      if (next == "address") lcd.seek(ddram, 7);
      if (next != "nothing") lcd.read(3);
      EXPECT_EQ(lcd.fired(), if_over("stale-read")) << to_string(bus) << ", then " << next;
    }
  }
}

}  // namespace
}  // namespace lcdvp::test::hd66726
