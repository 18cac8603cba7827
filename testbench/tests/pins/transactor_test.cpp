#include <lcdvp/pin_transactor.hpp>

#include "testbench/tests/pins/socketed_chip.hpp"

namespace lcdvp::test {
namespace {

using sc_dt::SC_LOGIC_0;
using sc_dt::SC_LOGIC_1;
using testing::ElementsAre;
using testing::IsEmpty;

// The test's body is the master.
class transactor : public testing::Test {
 protected:
  socketed_chip chip{"chip"};
  violation_log log;
  pin_transactor<> pins{"pins", chip.spec, log};
  sc_core::sc_signal<sc_dt::sc_logic> rs{"rs", SC_LOGIC_0}, rw{"rw", SC_LOGIC_0};
  sc_core::sc_signal<sc_dt::sc_logic> e{"e", SC_LOGIC_0}, cs_n{"cs_n", SC_LOGIC_1};
  sc_core::sc_vector<sc_core::sc_signal_resolved> db{"db", 8};

  transactor() {
    pins.parallel.bind(chip.parallel);
    pins.rs(rs);
    pins.rw(rw);
    pins.e(e);
    pins.db(db);
  }

  static void pass(int ns) { sc_core::sc_start(ns, sc_core::SC_NS); }
  void put(std::string_view levels) {
    for (std::size_t line = 0; line < 8; ++line) db[line] = sc_dt::sc_logic{levels[7 - line]};
  }
  std::string bus() const {
    std::string levels;
    for (const auto& line : db) levels.insert(levels.begin(), line.read().to_char());
    return levels;
  }
  void raise_e() {
    pass(100);
    e = SC_LOGIC_1;
  }
  void strobe() {
    raise_e();
    pass(400);
    e = SC_LOGIC_0;
    pass(100);
  }
};

TEST_F(transactor, writes_only_while_selected) {
  pins.cs_n(cs_n);
  pass(100);
  put("01000001");
  strobe();
  cs_n = SC_LOGIC_0;
  rs = SC_LOGIC_1;
  strobe();
  EXPECT_THAT(chip.cycles, ElementsAre("data 41 at 1200"));
  EXPECT_THAT(fired(log), IsEmpty());
}

TEST_F(transactor, drives_the_bus_for_a_read_and_lets_go) {
  rw = SC_LOGIC_1;
  raise_e();
  pass(159);
  EXPECT_EQ(bus(), "XXXXXXXX");
  pass(2);
  EXPECT_EQ(bus(), "10100101");
  pass(239);
  e = SC_LOGIC_0;
  pass(4);
  EXPECT_EQ(bus(), "10100101");
  pass(2);
  EXPECT_EQ(bus(), "ZZZZZZZZ");
  EXPECT_THAT(chip.cycles, ElementsAre("status at 100"));
  EXPECT_THAT(fired(log), IsEmpty());
}

TEST_F(transactor, lets_the_master_turn_the_bus_round_at_the_very_edges) {
  rw = SC_LOGIC_1;
  pass(100);
  put("11111111");
  raise_e();
  sc_core::sc_start(sc_core::SC_ZERO_TIME);
  put("ZZZZZZZZ");
  pass(400);
  e = SC_LOGIC_0;
  put("10100101");  // The chip's own data, so no signal changes at the end.
  pass(100);
  rw = SC_LOGIC_0;
  strobe();
  EXPECT_THAT(chip.cycles, ElementsAre("status at 200", "cmd A5 at 1200"));
  EXPECT_THAT(fired(log), IsEmpty());
}

TEST_F(transactor, catches_a_master_that_keeps_driving_the_same_data) {
  rw = SC_LOGIC_1;
  pass(100);
  put("10100101");
  strobe();
  EXPECT_THAT(fired(log), ElementsAre("bus-contention"));
}

TEST_F(transactor, catches_a_master_that_starts_driving_inside_a_read) {
  rw = SC_LOGIC_1;
  raise_e();
  pass(200);
  put("ZZZZZZ1Z");
  pass(200);
  e = SC_LOGIC_0;
  pass(100);
  ASSERT_THAT(fired(log), ElementsAre("bus-contention"));
  EXPECT_THAT(log.entries()[0].message, testing::HasSubstr("drove DB1 while"));
}

}  // namespace
}  // namespace lcdvp::test
