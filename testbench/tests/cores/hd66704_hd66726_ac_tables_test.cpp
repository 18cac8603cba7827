// Every row of the AC tables of the HD66704 and HD66726, in nanoseconds.
#include <gtest/gtest.h>

#include "rig.hpp"

namespace lcdvp::test {
namespace {

/// The parameter picks the column for 2.7 V and above.
class hd66704_hd66726_ac_tables : public testing::TestWithParam<bool> {
 protected:
  struct row {
    detail::ac_limit limit;
    std::string_view symbol;
    int lower_vcc, upper_vcc;
  };

  static bus_spec bus_of(board module, bus_kind kind) {
    module.bus = kind;
    module.vcc = GetParam() ? 2.7_V : 2.69_V;
    return rig{module}.chip().bus();
  }
  static void expect(std::initializer_list<row> table) {
    for (const auto& [limit, symbol, lower_vcc, upper_vcc] : table) {
      EXPECT_EQ(limit.symbol, symbol);
      EXPECT_EQ(limit.time, (GetParam() ? upper_vcc : lower_vcc) * 1ns) << symbol;
    }
  }
};
INSTANTIATE_TEST_SUITE_P(vcc, hd66704_hd66726_ac_tables, testing::Bool(),
                         [](const auto& run) { return run.param ? "upper" : "lower"; });

TEST_P(hd66704_hd66726_ac_tables, the_hd66704_has_its_four_bit_limits) {
  const detail::parallel_timing bus = bus_of(boards::hd66704_16x2(), bus_kind::m68_4).parallel;
  expect({{bus.write.cycle, "tCYCE", 800, 500},
          {bus.write.active, "PWEH", 150, 80},
          {bus.write.idle, "PWEL", 300, 250},
          {bus.write.address_setup, "tASE", 60, 60},
          {bus.write.address_hold, "tAHE", 20, 20},
          {bus.write_setup, "tDSWE", 60, 60},
          {bus.write_hold, "tHE", 20, 20}});
}

TEST_P(hd66704_hd66726_ac_tables, both_chips_have_the_same_serial_write_limits) {
  for (const board& module : {boards::hd66704_16x2(), boards::hd66726_16x5()}) {
    const detail::serial_timing bus = bus_of(module, bus_kind::serial).serial;
    expect({{bus.write.cycle, "tSCYC", 500, 200},
            {bus.longest_cycle, "tSCYC", 20000, 20000},
            {bus.write.high, "tSCH", 230, 80},
            {bus.write.low, "tSCL", 230, 80},
            {bus.select_setup, "tCSU", 60, 60},
            {bus.select_hold, "tCH", 200, 200},
            {bus.input_setup, "tSISU", 100, 40},
            {bus.input_hold, "tSIH", 100, 40}});
  }
}

TEST_P(hd66704_hd66726_ac_tables, the_hd66726_has_its_serial_read_limits) {
  const detail::serial_timing bus = bus_of(boards::hd66726_16x5(), bus_kind::serial).serial;
  expect({{bus.read.cycle, "tSCYC", 1000, 500},
          {bus.read.high, "tSCH", 480, 230},
          {bus.read.low, "tSCL", 480, 230},
          {bus.output_delay, "tSOD", 400, 200},
          {bus.output_hold, "tSOH", 5, 5}});
}

TEST_P(hd66704_hd66726_ac_tables, the_hd66726_has_its_parallel_limits) {
  for (const bus_kind kind : {bus_kind::m68_4, bus_kind::m68_8, bus_kind::i80_4, bus_kind::i80_8}) {
    SCOPED_TRACE(to_string(kind));
    const detail::parallel_timing bus = bus_of(boards::hd66726_16x5(), kind).parallel;
    const bool i80 = is_80_system(kind);
    expect({{bus.write.cycle, i80 ? "tCYCW" : "tCYCE", 600, 380},
            {bus.read.cycle, i80 ? "tCYCR" : "tCYCE", 800, 500},
            {bus.write.active, i80 ? "PWLW" : "PWEH", 120, 70},
            {bus.read.active, i80 ? "PWLR" : "PWEH", 350, 250},
            {bus.write.idle, i80 ? "PWHW" : "PWEL", 300, 150},
            {bus.read.idle, i80 ? "PWHR" : "PWEL", 300, 150},
            {bus.write_setup, i80 ? "tDSW" : "tDSWE", 60, 60},
            {bus.write_hold, i80 ? "tH" : "tHE", 20, 20},
            {bus.read_delay, i80 ? "tDDR" : "tDDRE", 300, 200},
            {bus.read_hold, i80 ? "tDHR" : "tDHRE", 5, 5}});
    for (const detail::strobe_timing& strobe : {bus.write, bus.read}) {
      expect({{strobe.address_setup, i80 ? "tAS" : "tASE", 50, 50},
              {strobe.address_hold, i80 ? "tAH" : "tAHE", 20, 20}});
    }
  }
}

}  // namespace
}  // namespace lcdvp::test
