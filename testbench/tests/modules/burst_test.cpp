// Transactions of several cycles: who may come between them, and how wide beats reach the bus.
#include <deque>

#include "testbench/tests/device/paced_device.hpp"
#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

struct two_masters {
  explicit two_masters(const board& module) : lcd{sc_core::sc_gen_unique_name("lcd"), module} {
    expect_violations(lcd);
    lcd.parallel.set_cycle_time(2us);
    lcd.serial.set_bit_time(2us);
    for (initiator<>* each : {&dma, &cpu}) {
      if (module.bus == bus_kind::serial) {
        each->socket.bind(lcd.serial);
      } else {
        each->socket.bind(lcd.parallel);
      }
    }
  }

  /// The burst is 16 cycles or bits. Says whether an access `after` its start overlaps it.
  bool overlaps(initiator<>& second, const sc_core::sc_time& after) {
    lcd.log().clear();
    dma.write(4, bytes(lcd.bus().kind == bus_kind::serial ? 2 : 16), 1);
    EXPECT_EQ(std::exchange(dma.delay, {}), us(32));
    second.delay = after;
    second.write(0, {0});
    second.sync(ms(1));
    const auto rules = fired(lcd);
    return std::count(rules.begin(), rules.end(), "overlapping-access") != 0;
  }

  display<> lcd;
  initiator<> dma{sc_core::sc_gen_unique_name("dma")}, cpu{sc_core::sc_gen_unique_name("cpu")};
};

TEST(bursts, only_another_initiator_within_one_overlaps_it_on_every_chip_and_bus) {
  std::deque<two_masters> rigs;
  for (const board& module : test::every_chip_and_bus()) rigs.emplace_back(module);
  simulate([&] {
    for (two_masters& rig : rigs) {
      SCOPED_TRACE(rig.lcd.board().name);
      EXPECT_TRUE(rig.overlaps(rig.cpu, us(1)));
      EXPECT_TRUE(rig.overlaps(rig.cpu, us(31.999)));
      EXPECT_FALSE(rig.overlaps(rig.cpu, us(32)));
      EXPECT_FALSE(rig.overlaps(rig.dma, us(1))) << "its own";
    }
  });
}

TEST(bursts, an_earlier_one_of_an_initiator_that_runs_ahead_is_overlapped_too) {
  two_masters rig{boards::hd66751_128x128()};
  simulate([&] {
    for (int burst = 0; burst < 20; ++burst, rig.dma.delay += us(100))
      rig.dma.write(4, bytes(32), 2);
    rig.cpu.delay = us(50);
    rig.cpu.write(0, {4, 0});
    EXPECT_THAT(fired(rig.lcd), Contains("overlapping-access").Times(0)) << "between two";
    rig.cpu.delay = us(10);
    rig.cpu.write(0, {4, 0});
  });
  EXPECT_THAT(fired(rig.lcd), Contains("overlapping-access"));
}

TEST(bursts, two_processes_behind_one_socket_are_two_initiators) {
  two_masters rig{boards::hd66751_128x128()};
  sc_core::sc_spawn([&] { rig.dma.write(4, bytes(64), 2); });
  simulate([&] {
    sc_core::wait(us(10));
    rig.dma.delay = {};
    rig.dma.write(0, {4, 0});
  });
  EXPECT_THAT(fired(rig.lcd), Contains("overlapping-access"));
}

std::vector<std::string> hints_of(const controller& chip) {
  std::vector<std::string> names;
  for (const hint& each : chip.hints()) {
    if (each.name == "beats-cut") names.push_back(each.name);
  }
  return names;
}

TEST(wide_beats, lose_their_upper_words_unless_the_socket_splits_them) {
  display_rig cut{boards::hd66751_128x128()}, split{boards::hd66751_128x128()};
  split.lcd.parallel.split_beats();
  simulate([&] {
    for (display_rig* rig : {&cut, &split}) {
      rig->cpu.write(0, {0x12, 0});
      rig->cpu.delay = {};
      EXPECT_EQ(rig->cpu.write(4, {1, 2, 3, 4, 5, 6, 7, 8}, 4), tlm::TLM_OK_RESPONSE);
    }
    EXPECT_EQ(split.cpu.delay, 2 * cut.cpu.delay);
    EXPECT_THAT(cut.cpu.debug_read(0x1000, 4), ElementsAre(1, 2, 5, 6));
    EXPECT_THAT(split.cpu.debug_read(0x1000, 8), ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
  });
  EXPECT_THAT(hints_of(cut.lcd), ElementsAre("beats-cut"));
  EXPECT_THAT(hints_of(split.lcd), IsEmpty());
}

TEST(wide_beats, an_incrementing_burst_is_split_and_rs_follows_its_address) {
  display_rig rig{boards::hd66751_128x128()};
  rig.lcd.parallel.set_rs_bit(8);
  const bytes burst{0x12, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  simulate([&] {
    EXPECT_EQ(rig.cpu.write(0xFE, burst, burst.size()), tlm::TLM_BURST_ERROR_RESPONSE);
    rig.lcd.parallel.split_beats();
    EXPECT_EQ(rig.cpu.write(0xFE, burst, burst.size()), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(rig.cpu.debug_read(0x1000, 10), bytes(burst.begin() + 2, burst.end()));
  });
}

TEST(wide_beats, one_with_only_its_unwired_lanes_enabled_is_lost) {
  display_rig rig{boards::hd66751_128x128()};
  transaction upper{tlm::TLM_WRITE_COMMAND, 4, {1, 2, 3, 4}};
  upper.enable({0, 0, 0xFF, 0xFF});
  simulate([&] { rig.cpu.send(upper); });
  EXPECT_THAT(hints_of(rig.lcd), ElementsAre("beats-cut"));
}

TEST(wide_beats, bits_that_are_no_data_get_no_hint) {
  display_rig rig;
  simulate([&] {
    const auto put = [&](const bytes& beat) {
      rig.cpu.write(4, beat);
      rig.cpu.sync(us(50));
    };
    put({'A', 0, 0, 0});
    put({0xDF, 0xFF, 0xFF, 0xFF});  // A signed char.
    put({0x12, 0, 0, 0});
    put({0x34, 0x12, 0, 0});  // The lower half of a word, after its upper one.
    EXPECT_THAT(hints_of(rig.lcd), IsEmpty());
    put({'H', 'i', 0, 0});
    EXPECT_THAT(hints_of(rig.lcd), ElementsAre("beats-cut"));
  });
}

// By IEEE 1666, such a payload has only a command, an address, data and a length.
TEST(a_minimal_debug_payload, has_no_byte_enables) {
  display_rig rig;
  simulate([&] {
    for (const auto command : {tlm::TLM_WRITE_COMMAND, tlm::TLM_READ_COMMAND}) {
      const bytes text{'A', 'B', 'C', 'D'};
      transaction pooled{command, 0x1000, command == tlm::TLM_READ_COMMAND ? bytes(4) : text};
      pooled.enable({0xFF, 0, 0, 0});
      EXPECT_EQ(rig.cpu.socket->transport_dbg(pooled.payload), 4U);
      EXPECT_EQ(pooled.data, text);
      EXPECT_EQ(pooled.payload.get_gp_option(), tlm::TLM_MIN_PAYLOAD);
    }
  });
}

}  // namespace
}  // namespace lcdvp::testing
