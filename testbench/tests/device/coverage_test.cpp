// The words and the totals are worked out from the datasheets' lists of instructions.
#include "models/seam/coverage.hpp"

#include "testbench/tests/device/paced_device.hpp"

namespace lcdvp::test {
namespace {

using ::testing::Contains;
using ::testing::Key;
using ::testing::Not;
using ::testing::UnorderedElementsAre;

using hit_counts = std::map<std::string, std::uint64_t>;

hit_counts points_of(const device& lcd) {
  hit_counts all;
  for (const auto& [name, hits] : detail::coverage_of(lcd)) all[name] = hits;
  return all;
}

hit_counts hits_of(const device& lcd) {
  hit_counts all;
  for (const auto& [name, hits] : detail::coverage_of(lcd)) {
    if (hits != 0) all[name] = hits;
  }
  return all;
}

struct covering_run : paced_device {
  using paced_device::paced_device;

  void cmds(std::uint16_t first, std::uint16_t last) {
    for (std::uint16_t word = first; word <= last; ++word) cmd({word});
  }
  void reg(std::uint16_t index, const word_master::words& values) {
    cmd({index});
    data(values);
  }
  /// `address` sets the same address for the write and for the read.
  void write_and_read(const word_master::words& address, std::size_t reads = 1) {
    cmd(address);
    data({0x21});
    cmd(address);
    master.read(true, reads);
  }

  void expect_all_of(std::size_t total) {
    std::vector<std::string> holes, errors;
    const std::vector<detail::coverage_point> points = detail::coverage_of(lcd);
    for (const auto& [name, hits] : points) {
      if (hits == 0) holes.push_back(name);
    }
    master.wait(1s);
    lcd.finish(now());
    for (const violation& broken : lcd.violations(now())) {
      if (broken.level == severity::error) errors.push_back(to_string(broken));
    }
    EXPECT_THAT(holes, IsEmpty());
    EXPECT_THAT(errors, IsEmpty());
    EXPECT_EQ(points.size(), total);
    EXPECT_EQ(points_of(lcd).size(), total);
  }

  // HD44780U Table 6, and HD66712 Table 12 with RE = 0.
  void run_lcd2_list() {
    cmd({0x3C, 0x30, 0x01, 0x02, 0x05, 0x06, 0x0F, 0x08, 0x1C, 0x10, 0x02});
    write_and_read({0x40});
    write_and_read({0x80});
    master.read(false, 1);
  }
  // What HD66704 Table 18 and HD66726 Table 30 share.
  void run_shared_list() {
    cmd({0x00, 0x01, 0x02, 0x07, 0x04, 0x2F, 0x28, 0x37, 0x30});
    cmds(0x10, 0x13);  // SW = 0
    cmds(0x18, 0x1F);
    cmd({0x0C, 0x0A, 0x08, 0x09, 0x03});
    master.wait(10ms);
    cmd({0x08});
    cmds(0x14, 0x17);  // SW = 1
    cmds(0x18, 0x1F);
  }
  // HD66730 Table 18, but for function set.
  void run_kanji_list() {
    reg(0x2, {0x0C, 0x01, 0x02, 0x03});
    reg(0x4, {0x00, 0x11, 0x23, 0x33});
    reg(0x5, {0x60, 0x40, 0x20, 0x00});
    reg(0x6, {0x30, 0x20, 0x10, 0x00});
    reg(0x7, {0x00});
    reg(0x3, {0x07, 0x00});
    for (const std::uint16_t mode : {0x00, 0x05, 0x06, 0x07}) {
      reg(0x0, {mode});
      reg(0x8, {0x01});
      reg(0x9, {0x20});
      reg(0x8, {0x01});
      cmd({0x9});
      master.read(true, 1);
    }
    master.read(false, 1);
  }
};

// Each total is the instructions, the values of their fields, the accesses to RAMs, the other
// reads, and the changes of power mode.

TEST(coverage, the_hd44780s_list_reaches_every_point) {
  covering_run run{boards::hd44780_16x2()};
  run.run_lcd2_list();
  run.cmd({0x20});
  run.expect_all_of(9 + (4 + 6 + 4 + 6) + 4 + 1);
}

TEST(coverage, the_hd66712s_list_reaches_every_point) {
  covering_run run{boards::hd66712_16x2()};
  run.run_lcd2_list();
  run.cmd({0x37, 0x34, 0x0F, 0x08, 0x10, 0x80});
  run.write_and_read({0x40});
  run.cmd({0x20});
  run.expect_all_of(13 + (4 + 6 + 4 + 6 + 10) + 6 + 1 + 2);
}

TEST(coverage, the_hd66704s_list_reaches_every_point) {
  covering_run run{boards::hd66704_16x2()};
  run.run_shared_list();
  run.cmd({0x38, 0x39, 0x3A, 0x3C, 0x3D, 0x3E, 0x41, 0x40, 0x70, 0x24, 0x23});
  for (const std::uint16_t upper : {0x81, 0xA0}) {
    run.cmd({upper, 0xC0});
    run.data({0x21});
  }
  run.expect_all_of(17 + (4 + 6 + 6 + 14 + 6 + 6 + 6 + 6 + 2 + 4) + 2 + 0 + 4);
}

TEST(coverage, the_hd66726s_list_reaches_every_point) {
  covering_run run{boards::hd66726_16x5()};
  run.run_shared_list();
  run.cmd({0x25, 0x22});
  run.cmds(0x38, 0x3D);
  run.cmd({0x47, 0x40});
  run.cmds(0x48, 0x4C);
  run.cmds(0x50, 0x57);
  run.cmd({0x5B, 0x58, 0x67, 0x60, 0x6C, 0x69, 0x6A, 0x6B, 0x77, 0x70});
  for (const std::uint16_t upper : {0x80, 0x90, 0xA0, 0xB0}) run.write_and_read({upper, 0xC0}, 3);
  run.master.read(false, 1);
  run.expect_all_of(22 + (4 + 6 + 10 + 16 + 6 + 6 + 6 + 6 + 6 + 5 + 8 + 4 + 6 + 6 + 6 + 4) + 8 + 1 +
                    4);
}

TEST(coverage, the_hd66730s_list_reaches_every_point) {
  covering_run run{boards::hd66730_6x2()};
  run.reg(0x1, {0x00, 0x04, 0x08, 0x7D});
  run.run_kanji_list();
  run.expect_all_of(11 + (6 + 12 + 8 + 6 + 7 + 4 + 4) + 6 + 1 + 2);
}

TEST(coverage, the_hd66731s_list_reaches_every_point_with_both_ext_bits_set) {
  covering_run run{boards::hd66731_10x4()};
  run.reg(0x1, {0x30, 0x34, 0x38, 0x7D});
  run.run_kanji_list();
  run.expect_all_of(11 + (6 + 10 + 8 + 6 + 7 + 4 + 4) + 6 + 1 + 2);
}

// Table 16
TEST(coverage, the_hd66751s_list_reaches_every_point) {
  covering_run run{boards::hd66751_128x128()};
  run.reg(0x01, {0x0340, 0x000F});
  run.reg(0x02, {0x0060, 0x0000});
  for (std::uint16_t bs = 0; bs < 8; ++bs) {
    run.reg(0x03, {static_cast<std::uint16_t>(bs << 10 | bs % 4 * 0x110)});
    run.reg(0x06, {bs});
  }
  run.reg(0x03, {0x04, 0x08, 0x0C, 0x02, 0x00, 0x01});
  run.reg(0x00, {0x01});
  run.master.wait(10ms);
  run.reg(0x03, {0x00});
  run.reg(0x05, {0x01, 0x06, 0x0B, 0x10});
  run.reg(0x07, {0x3F, 0x20, 0x10, 0x00});
  run.reg(0x08, {0x07, 0x02, 0x01, 0x00});
  for (const std::uint16_t index : {0x04, 0x09, 0x0A, 0x0B, 0x0C, 0x10, 0x11, 0x12, 0x11})
    run.reg(index, {0});
  run.cmd({0x12});
  run.master.read(true, 2);
  run.cmd({0x00});
  run.master.read(true, 1);
  run.master.read(false, 1);
  run.expect_all_of(17 + (6 + 4 + 24 + 9 + 8 + 12 + 6) + 2 + 2 + 4);
}

TEST(coverage, every_chip_has_a_test_of_its_total) { EXPECT_EQ(all_chips().size(), 7U); }

TEST(coverage, nothing_is_covered_at_the_start_and_asking_changes_nothing) {
  for (const board& module : every_chip_and_bus()) {
    const device lcd{module};
    const auto saved = lcd.save();
    EXPECT_THAT(hits_of(lcd), IsEmpty()) << module.name;
    EXPECT_EQ(lcd.save(), saved) << module.name;
  }
}

TEST(coverage, rows_of_one_name_share_their_points_in_the_tables_order) {
  paced_device run;
  run.cmd({0x38, 0x3E, 0x38});
  std::vector<std::pair<std::string, std::uint64_t>> found;
  for (const auto& [name, hits] : detail::coverage_of(run.lcd)) {
    if (name.rfind("function set", 0) == 0) found.emplace_back(name.substr(12), hits);
  }
  EXPECT_THAT(found,
              ElementsAre(Pair("", 3), Pair(" DL=0", 0), Pair(" DL=1", 3), Pair(" N=0", 0),
                          Pair(" N=1", 3), Pair(" RE=0", 2), Pair(" RE=1", 1), Pair(" BE=0", 0),
                          Pair(" BE=1", 1), Pair(" LP=0", 1), Pair(" LP=1", 0)));
}

TEST(coverage, what_the_wiring_rules_out_is_no_point) {
  board parallel = boards::hd66726_16x5();
  EXPECT_THAT(points_of(device{parallel}), Contains(Key("key scan data read")));
  parallel.bus = bus_kind::m68_8;
  EXPECT_THAT(points_of(device{parallel}), Not(Contains(Key("key scan data read"))));
  // Low Power Mode needs the EXT pin low.
  EXPECT_THAT(points_of(device{boards::hd66712_20x4()}),
              Not(Contains(Key("enter low-power mode"))));
}

TEST(coverage, a_failed_reset_takes_no_point_away) {
  board module = boards::hd44780_16x2();
  module.internal_reset_fails = true;
  EXPECT_EQ(points_of(device{module}), points_of(device{boards::hd44780_16x2()}));
}

TEST(coverage, a_word_that_is_lost_is_no_hit) {
  paced_device run;
  run.cmd({0x01});
  run.lcd.write(run.now() + 1us, false, 0x0C);
  run.lcd.write(run.now() + 2us, true, 'A');
  run.lcd.read(run.now() + 3us, true);
  EXPECT_THAT(hits_of(run.lcd), ElementsAre(Pair("clear display", 1)));
}

TEST(coverage, a_word_that_sleep_refuses_is_no_hit) {
  paced_device run{boards::hd66726_16x5()};
  run.cmd({0x0A, 0x01});
  run.data({'A'});
  run.master.read(true, 3);
  EXPECT_THAT(
      hits_of(run.lcd),
      UnorderedElementsAre(Key("enter sleep"), Key("power control"), Key("power control AMP=0"),
                           Key("power control SLP=1"), Key("power control STB=0")));
}

TEST(coverage, a_write_outside_the_map_is_no_hit_of_the_ram) {
  paced_device run;
  run.cmd({0x38, 0xB0});
  run.data({'A'});
  EXPECT_THAT(points_of(run.lcd), IsSupersetOf({Pair("RAM write", 1), Pair("DDRAM write", 0)}));
}

TEST(coverage, a_dummy_read_is_no_hit) {
  paced_device text;
  text.print("A");
  text.master.read(true, 3);
  EXPECT_EQ(points_of(text.lcd).at("DDRAM read"), 2U);

  covering_run graphics{boards::hd66751_128x128()};
  graphics.reg(0x12, {1, 2, 3});
  graphics.master.read(true, 1);
  EXPECT_THAT(points_of(graphics.lcd),
              IsSupersetOf({Pair("CGRAM write", 3), Pair("CGRAM read", 0)}));
}

TEST(coverage, standby_from_sleep_is_no_waking) {
  paced_device run{boards::hd66704_16x2()};
  run.cmd({0x0A, 0x0A, 0x0B});
  EXPECT_THAT(points_of(run.lcd), IsSupersetOf({Pair("enter sleep", 1), Pair("leave sleep", 0),
                                                Pair("enter standby", 1)}));
}

TEST(coverage, pokes_presets_and_a_loaded_state_are_no_hits) {
  paced_device earlier;
  earlier.cmd({0x38});
  earlier.print("text");
  device lcd{boards::hd66712_16x2()};
  detail::preset(lcd, false, {0x0C}, 2);
  EXPECT_EQ(detail::usage_of(lcd).instructions.at("display on/off control"), 2U);
  lcd.load(earlier.lcd.save());
  lcd.poke(earlier.now(), 0x1000, 'A');
  EXPECT_THAT(hits_of(lcd), IsEmpty());
}

TEST(coverage, two_chips_add_up_and_a_copy_for_a_report_keeps_the_counts) {
  paced_device run{boards::hd44780_40x4()};
  run.master.select_chips(0b11);
  run.cmd({0x01});
  run.master.select_chips(0b10);
  run.print("ab");
  EXPECT_THAT(hits_of(detail::copy_for_report(run.lcd)),
              ElementsAre(Pair("DDRAM write", 2), Pair("RAM write", 2), Pair("clear display", 2)));
}

}  // namespace
}  // namespace lcdvp::test
