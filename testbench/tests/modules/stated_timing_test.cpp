// The cycle and bit times that a platform states, against the AC tables.
#include <deque>

#include <lcdvp/socket_master.hpp>

#include "testbench/tests/device/paced_device.hpp"
#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;
using ::testing::Not;

struct timed_rig {
  timed_rig(const board& module, bool addressed) : lcd{sc_core::sc_gen_unique_name("lcd"), module} {
    expect_violations(lcd);
    if (addressed) {
      cpu.socket.bind(lcd.addressed);
    } else if (module.bus == bus_kind::serial) {
      cpu.socket.bind(lcd.serial);
    } else {
      cpu.socket.bind(lcd.parallel);
    }
    address = addressed ? 0x38 : 0;
  }

  /// Returns the symbols of the limits that one access breaks.
  std::vector<std::string> broken_by(bool reading, picoseconds period) {
    lcd.log().clear();
    lcd.parallel.set_cycle_time(period);
    lcd.serial.set_bit_time(period);
    lcd.addressed.set_bit_time(period);
    bytes data{0};
    if (address == 0 && lcd.bus().kind == bus_kind::serial) {
      const bool is_addressed = lcd.bus().format == detail::serial_format::addressed;
      data = is_addressed ? bytes{0x70, 0, 0} : bytes{0xF8, 0, 0};
      if (reading) data[0] |= is_addressed ? 1 : 4;
    }
    transaction what{reading ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND, address, data};
    EXPECT_EQ(cpu.send(what), tlm::TLM_OK_RESPONSE);
    cpu.sync(ms(10));
    std::vector<std::string> symbols;
    for (const violation& each : lcd.violations()) {
      if (each.rule == "bus-timing") symbols.push_back(each.symbol);
    }
    return symbols;
  }

  display<> lcd;
  initiator<> cpu{sc_core::sc_gen_unique_name("cpu")};
  std::uint64_t address;
};

// The core tests hold the tables themselves against the datasheets.
TEST(stated_timing, each_limit_passes_exactly_and_fires_1_ns_beyond_on_every_chip_and_bus) {
  std::deque<timed_rig> rigs;
  for (board module : test::every_chip_and_bus()) {
    for (const volts vcc : {2.7_V, module.vcc}) {
      module.vcc = vcc;
      const bus_spec& bus = rigs.emplace_back(module, false).lcd.bus();
      if (bus.kind == bus_kind::serial && bus.format == detail::serial_format::addressed)
        rigs.emplace_back(module, true);
    }
  }
  int checked = 0;
  simulate([&] {
    for (timed_rig& rig : rigs) {
      const bus_spec& bus = rig.lcd.bus();
      const bool serial = bus.kind == bus_kind::serial;
      for (const bool reading : {false, true}) {
        if (reading && bus.write_only) continue;
        SCOPED_TRACE(rig.lcd.board().name + ", " + rig.lcd.name() + (reading ? ", read" : ""));
        const auto check = [&](const detail::ac_limit& limit, picoseconds at, picoseconds beyond) {
          if (limit.symbol.empty()) return;
          const std::string symbol{limit.symbol};
          EXPECT_THAT(rig.broken_by(reading, at), Not(Contains(symbol)));
          EXPECT_THAT(rig.broken_by(reading, at + beyond), Contains(symbol));
          ++checked;
        };
        const detail::serial_clock_timing& clock = reading ? bus.serial.read : bus.serial.write;
        const detail::ac_limit& cycle =
            serial ? clock.cycle : (reading ? bus.parallel.read : bus.parallel.write).cycle;
        check(cycle, cycle.time, -1ns);
        EXPECT_THAT(rig.broken_by(reading, cycle.time), IsEmpty());
        EXPECT_THAT(rig.broken_by(reading, 0s), IsEmpty()) << "untimed";
        if (!serial) continue;
        check(bus.serial.longest_cycle, bus.serial.longest_cycle.time, 1ns);
        check(clock.high, 2 * clock.high.time, -1ns);
        check(clock.low, 2 * clock.low.time, -1ns);
      }
    }
  });
  EXPECT_GT(checked, 150);
}

TEST(stated_timing, is_worded_so_that_it_differs_from_the_limit) {
  timed_rig rig{boards::hd66726_16x5(), false};
  simulate([&] { rig.broken_by(false, 20us + 1ns); });
  EXPECT_THAT(rig.lcd.violations().at(0).message,
              ::testing::StartsWith("tSCYC is 1 ns over 20 us, but must be at most 20 us"));
}

// The HD66751S's 80-system table gives 380 ns for a write at 2.7 V.
TEST(stated_timing, is_in_the_margins_whether_the_socket_or_a_transaction_states_it) {
  timed_rig rig{boards::hd66751_128x128(), false};
  simulate([&] {
    rig.cpu.write(0, {0x12, 0});
    EXPECT_THAT(rig.lcd.margins(), IsEmpty()) << "nothing was stated";
    EXPECT_THAT(rig.broken_by(false, 500ns), IsEmpty());
    transaction quick{tlm::TLM_WRITE_COMMAND, 0, {0x12, 0}};
    auto* const timing = new timing_extension;
    timing->period = 400ns;
    quick.payload.set_extension(timing);
    rig.cpu.send(quick);
  });
  ASSERT_EQ(rig.lcd.margins().size(), 1U);
  EXPECT_EQ(rig.lcd.margins()[0].limit, 380ns);
  EXPECT_EQ(rig.lcd.margins()[0].measured, 400ns);
}

}  // namespace
}  // namespace lcdvp::testing
