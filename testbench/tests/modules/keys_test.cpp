// The HD66726's keys, interrupt, ports and supply outputs in kernel time.
#include <lcdvp/hd66726.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using sc_core::sc_signal;
using sc_core::sc_vector;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

struct host : initiator<> {
  using initiator::initiator;

  void cmd(const bytes& codes) { EXPECT_EQ(write(0x38, codes), tlm::TLM_OK_RESPONSE); }
  bytes scan(int count = 4) { return read(0x38, bytes(count)); }
};

enum class key_wiring { signals, board };

/// The parameter chooses a chip and a matrix joined by signals, or a display with its own keys.
class keys : public ::testing::TestWithParam<key_wiring> {
 protected:
  void build(picoseconds bounce = {}) {
    if (GetParam() == key_wiring::board) {
      board module = boards::hd66726_16x5();
      module.key_bounce = bounce;
      matrix = &connect(lcd_.emplace("lcd", module)).keys();
      return;
    }
    matrix = &matrix_.emplace("matrix", bounce);
    connect(chip_.emplace("chip"));
    chip_->kst.bind(kst);
    chip_->kin.bind(kin);
    matrix->kst.bind(kst);
    matrix->kin.bind(kin);
  }
  void TearDown() override { EXPECT_THAT(fired(*built_), IsEmpty()); }

  /// Returns whether one key, by itself, pulls IRQ* low.
  bool interrupts(int strobe, int input) {
    matrix->press(strobe, input);
    cpu.sync(ms(1));
    const bool low = !irq_n;
    matrix->release(strobe, input);
    cpu.sync(ms(1));
    EXPECT_TRUE(irq_n);
    return low;
  }

  host cpu{"cpu"};
  key_matrix* matrix = nullptr;
  sc_signal<bool> irq_n{"irq_n"};
  sc_signal<bool> rs{"rs"};
  sc_vector<sc_signal<bool>> kst{"kst", 4};
  sc_vector<sc_signal<bool>> kin{"kin", 8};

 private:
  template <class Chip>
  Chip& connect(Chip& chip) {
    cpu.socket.bind(chip.addressed);
    chip.addressed.set_bit_time(1us);
    chip.irq_n(irq_n);
    chip.rs(rs);
    built_ = &chip;
    return chip;
  }

  std::optional<display<>> lcd_;
  std::optional<hd66726<>> chip_;
  std::optional<key_matrix> matrix_;
  controller* built_ = nullptr;
};

INSTANTIATE_TEST_SUITE_P(through, keys, ::testing::Values(key_wiring::signals, key_wiring::board),
                         [](const auto& run) {
                           return run.param == key_wiring::signals ? "signals" : "board";
                         });

TEST_P(keys, each_key_sets_its_own_bit_within_a_cycle) {
  build();
  simulate([&] {
    for (int key = 0; key < 32; ++key) {
      matrix->press(key / 8, key % 8);
      cpu.sync(us(640));
      bytes expected(4);
      expected[key / 8] = 1 << key % 8;
      EXPECT_EQ(cpu.scan(), expected);
      matrix->release(key / 8, key % 8);
    }
    EXPECT_THROW(matrix->press(4, 0), std::out_of_range);
  });
}

TEST_P(keys, a_frame_starts_at_scan0_and_wraps) {
  build();
  simulate([&] {
    matrix->press(0, 7);
    matrix->press(1, 0);
    cpu.sync(ms(1));
    EXPECT_THAT(cpu.scan(6), ElementsAre(0x80, 1, 0, 0, 0x80, 1));
    EXPECT_THAT(cpu.scan(1), ElementsAre(0x80));
  });
}

TEST_P(keys, irq_follows_the_rising_edge_of_the_keys_strobe) {
  build();
  simulate([&] {
    cpu.cmd({0x6E});  // A scan cycle takes 2.56 ms, so KST2 rises at 1.92 ms.
    cpu.sync(us(10));
    matrix->press(2, 5);
    wait(irq_n.negedge_event());
    EXPECT_EQ(sc_core::sc_time_stamp(), us(1920));
    wait(us(10));
    matrix->release(2, 5);
    wait(irq_n.posedge_event());
    EXPECT_EQ(sc_core::sc_time_stamp(), us(1920 + 2560));
  });
}

TEST_P(keys, three_corners_give_a_ghost) {
  build();
  simulate([&] {
    matrix->press(0, 1);
    matrix->press(3, 6);
    matrix->press(1, 2);
    cpu.sync(ms(1));
    EXPECT_THAT(cpu.scan(), ElementsAre(0x02, 0x04, 0, 0x40));
    matrix->release(1, 2);
    matrix->press(0, 6);
    cpu.sync(ms(1));
    EXPECT_THAT(cpu.scan(), ElementsAre(0x42, 0, 0, 0x42));
  });
}

TEST_P(keys, a_contact_bounces_three_times) {
  build(20ms);
  simulate([&] {
    for (const bool closing : {true, false}) {
      closing ? matrix->press(1, 0) : matrix->release(1, 0);
      int changes = 0;
      bool last = !closing;
      for (int sample = 0; sample < 60; ++sample) {
        cpu.sync(us(500));
        const bool seen = cpu.scan()[1] != 0;
        changes += std::exchange(last, seen) != seen ? 1 : 0;
      }
      EXPECT_EQ(changes, 7);
      EXPECT_EQ(last, closing);
    }
  });
}

TEST_P(keys, irq_needs_ire_and_works_in_sleep) {
  build();
  simulate([&] {
    EXPECT_FALSE(interrupts(3, 3));
    cpu.cmd({0x6C});
    EXPECT_TRUE(interrupts(3, 3));
    cpu.cmd({0x0A});
    EXPECT_TRUE(interrupts(2, 7));
    cpu.cmd({0x68});
    EXPECT_FALSE(interrupts(2, 7));
  });
}

TEST_P(keys, in_standby_rs_picks_8_or_32_keys) {
  build();
  simulate([&] {
    cpu.cmd({0x09});
    EXPECT_FALSE(interrupts(0, 0));
    cpu.cmd({0x6C});
    for (const bool high : {false, true}) {
      rs = high;
      for (int key = 0; key < 32; ++key) EXPECT_EQ(interrupts(key / 8, key % 8), high || key < 8);
      if (GetParam() == key_wiring::board) continue;
      for (int pin = 0; pin < 4; ++pin) EXPECT_EQ(kst[pin].read(), !high && pin > 0);
    }
  });
}

TEST_P(keys, nothing_is_latched_until_standby_ends) {
  build();
  simulate([&] {
    rs = true;
    cpu.cmd({0x09});
    cpu.sync(ms(1));
    matrix->press(2, 4);
    cpu.cmd({0x03});
    cpu.sync(ms(10));
    cpu.cmd({0x08});
    EXPECT_THAT(cpu.scan(), ElementsAre(0, 0, 0, 0));
    cpu.sync(ms(1));
    EXPECT_THAT(cpu.scan(), ElementsAre(0, 0, 0x10, 0));
  });
}

TEST_P(keys, an_initiator_that_runs_ahead_never_sees_a_key_in_the_wrong_register) {
  build();
  simulate([&] {
    rs = true;
    matrix->press(1, 3);
    cpu.sync(ms(6));
    for (int round = 0; round < 40; ++round) {
      cpu.delay += us(3000 + 170 * round);
      cpu.cmd({static_cast<std::uint8_t>(0x68 | round % 4)});
      if (round % 5 == 0) {
        cpu.cmd({0x09, 0x03});
        cpu.delay += ms(10);
        cpu.cmd({0x08});
        cpu.delay += ms(round % 2);
      }
      EXPECT_THAT(cpu.scan(), ElementsAre(0, 0x08, 0, 0)) << round;
      cpu.sync();
      EXPECT_THAT(cpu.scan(), ElementsAre(0, 0x08, 0, 0)) << round;
    }
  });
}

TEST_P(keys, irq_keeps_kernel_time_while_the_initiator_is_ahead) {
  build();
  simulate([&] {
    cpu.delay = ms(5);
    cpu.cmd({0x6C});
    cpu.delay += ms(5);
    cpu.cmd({0x68});
    wait(ms(1));
    matrix->press(0, 0);
    wait(irq_n.negedge_event());
    EXPECT_EQ(sc_core::sc_time_stamp(), us(5016));
    wait(irq_n.posedge_event());
    EXPECT_EQ(sc_core::sc_time_stamp(), us(10032));
  });
}

struct hd66726_pins : ::testing::Test {
  display<> lcd{"lcd", boards::hd66726_16x5()};
  host cpu{"cpu"};

  hd66726_pins() { cpu.socket.bind(lcd.addressed); }
};

TEST_F(hd66726_pins, scanning_costs_no_events) {
  sc_signal<bool> irq_n{"irq_n"};
  lcd.irq_n(irq_n);
  simulate([&] {
    cpu.cmd({0x6C});
    lcd.keys().press(1, 1);
    cpu.sync(ms(1));
    EXPECT_FALSE(irq_n);
    lcd.keys().release(1, 1);
    cpu.sync(ms(1));
  });
  EXPECT_TRUE(irq_n);
  EXPECT_FALSE(sc_core::sc_pending_activity());
}

TEST_F(hd66726_pins, an_input_tied_low_shows_in_every_register) {
  sc_signal<bool> button{"button", false};
  lcd.kin[3](button);
  simulate([&] {
    cpu.sync(ms(1));
    lcd.keys().press(0, 0);  // The display's own keys are no longer wired.
    cpu.sync(ms(1));
    EXPECT_THAT(cpu.scan(), ElementsAre(8, 8, 8, 8));
  });
}

TEST_F(hd66726_pins, ports_follow_pt_in_kernel_time_and_fall_with_the_power) {
  sc_vector<sc_signal<bool>> port{"port", 3};
  sc_signal<double> vcc{"vcc", 3};
  lcd.port.bind(port);
  lcd.vcc(vcc);
  const auto levels = [&] { return (port[2] ? 4 : 0) + (port[1] ? 2 : 0) + (port[0] ? 1 : 0); };
  simulate([&] {
    cpu.cmd({0x09, 0x71, 0x72, 0x74, 0x77});  // Each byte takes 80 us, after the start byte.
    wait(us(200));
    for (const int expected : {0, 1, 2, 4, 7}) {
      EXPECT_EQ(levels(), expected);
      wait(us(80));
    }
    vcc = 0;
    wait(us(1));
    EXPECT_EQ(levels(), 0);
  });
}

TEST_F(hd66726_pins, the_supply_outputs_settle_on_the_ladder) {
  sc_vector<sc_signal<double>> level{"level", 6};
  int next = 0;
  for (auto* out : {&lcd.vlout, &lcd.v1out, &lcd.v2out, &lcd.v3out, &lcd.v4out, &lcd.v5out}) {
    (*out)(level[next++]);
  }
  simulate([&] {
    cpu.cmd({0x17, 0x1A, 0x12, 0x1E});  // Sets fourfold boost, 1/6 bias and VR = R.
    cpu.sync(ms(20));
    for (const auto& each : level) EXPECT_EQ(each.read(), 0);
    cpu.cmd({0x0C});
    cpu.sync(ms(10.1));
    const double sevenths[] = {7, 6, 5, 4, 2, 1};
    for (int pin = 0; pin < 6; ++pin) EXPECT_NEAR(level[pin], 11.8 * sevenths[pin] / 7, 1e-9);
  });
  EXPECT_FALSE(sc_core::sc_pending_activity());
}

}  // namespace
}  // namespace lcdvp::testing
