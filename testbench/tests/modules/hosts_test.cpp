// Imitates the buses of real platforms, and runs the snippets of the manual.
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/tlm_quantumkeeper.h>

#include <lcdvp/pin_transactor.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::StartsWith;

/// Offers each transaction to its targets in turn, and leaves the address unchanged.
struct broadcast_bus : sc_core::sc_module {
  tlm_utils::multi_passthrough_target_socket<broadcast_bus> in{"in"};
  tlm_utils::multi_passthrough_initiator_socket<broadcast_bus> socket{"socket"};

  SC_CTOR(broadcast_bus) { in.register_b_transport(this, &broadcast_bus::offer); }

  void offer(int /*initiator*/, tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    for (unsigned target = 0; target < socket.size(); ++target) {
      socket[target]->b_transport(payload, delay);
      if (payload.is_response_ok()) return;
    }
  }
};

#include "reset_and_irq.inc"
#include "wrapper.inc"

struct host : ::testing::Test {
  display<> lcd{"lcd", boards::hd66712_16x2()};
  initiator<> cpu{"cpu"};

  host() { cpu.socket.bind(lcd.parallel); }
  void TearDown() override { EXPECT_THAT(fired(lcd), IsEmpty()); }
};

TEST_F(host, may_keep_the_base_address_and_drop_every_delay) {
  sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
  constexpr std::uint64_t base = 0x4000'2000;
  const auto step = [&] {
    cpu.delay = sc_core::SC_ZERO_TIME;
    sc_core::wait(10, sc_core::SC_NS);
  };
  simulate([&] {
    for (const std::uint8_t letter : {'o', 'k'}) {
      for (step(); (cpu.read(base)[0] & 0x80) != 0;) step();
      step();
      EXPECT_EQ(cpu.write(base + 4, {letter}, 4), tlm::TLM_OK_RESPONSE);
    }
    // A write takes 10 clocks at 270 kHz.
    EXPECT_NEAR(sc_core::sc_time_stamp() / us(1), 10 / 0.27, 0.06);
    EXPECT_THAT(cpu.debug_read(base, 4), IsEmpty());
    EXPECT_THAT(cpu.debug_read(0x1000, 2), ElementsAre('o', 'k'));
  });
}

TEST_F(host, may_wait_for_its_delay_and_never_reset_it) {
  simulate([&] {
    cpu.paced(0, {0x0C});
    for (const char* letter : {"a", "b", "c"}) {
      cpu.put(letter);
      sc_core::wait(cpu.delay);
    }
  });
  EXPECT_THAT(lcd.text()[0], StartsWith("abc "));
}

TEST_F(host, may_poll_far_ahead_of_the_kernel_and_stop_there) {
  tlm_utils::tlm_quantumkeeper::set_global_quantum(ms(1000));
  sc_core::sc_spawn([&] {
    tlm_utils::tlm_quantumkeeper keeper;
    keeper.reset();
    for (const auto& [address, word] : {std::pair{0, '\x0C'}, {0, '\x01'}, {4, 'q'}}) {
      cpu.delay = keeper.get_local_time();
      while ((cpu.read(0)[0] & 0x80) != 0) continue;
      cpu.write(address, {static_cast<std::uint8_t>(word)});
      keeper.set(cpu.delay);
      EXPECT_FALSE(keeper.need_sync());
    }
    sc_core::sc_stop();
  });
  sc_core::sc_start();
  EXPECT_EQ(sc_core::sc_time_stamp(), sc_core::SC_ZERO_TIME);
  EXPECT_THAT(lcd.text()[0], StartsWith("q "));
}

TEST_F(host, may_reuse_a_payload_with_extensions_of_its_own_and_of_another_socket) {
  struct sideband : detail::copyable_extension<sideband> {};
  simulate([&] {
    transaction what{tlm::TLM_WRITE_COMMAND, 4, {'a'}};
    auto* const own = new sideband;
    what.payload.set_extension(own);
    what.payload.set_extension(new frame_extension);
    what.payload.set_byte_enable_length(4);  // Stale: there is no mask.
    for (; what.data[0] <= 'c'; ++what.data[0], cpu.sync(us(40))) cpu.send(what);
    EXPECT_EQ(what.payload.get_extension<sideband>(), own);
    EXPECT_THAT(cpu.debug_read(0x1000, 4), ElementsAre('a', 'b', 'c', ' '));
  });
}

TEST_F(host, may_reach_the_data_register_in_the_upper_lanes_of_a_64_bit_word) {
  const bytes upper{0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF}, between{0, 0xFF, 0xFF, 0, 0, 0, 0, 0};
  const auto move = [&](tlm::tlm_command command, const bytes& mask) {
    transaction what{command, 0, {1, 2, 3, 4, 'u', 6, 7, 8}};
    what.enable(mask);
    EXPECT_EQ(cpu.send(what), tlm::TLM_OK_RESPONSE);
    cpu.sync(us(50));
    return what.data;
  };
  simulate([&] {
    move(tlm::TLM_WRITE_COMMAND, upper);
    move(tlm::TLM_WRITE_COMMAND, between);
    EXPECT_THAT(cpu.debug_read(0x1000, 2), ElementsAre('u', ' '));
    cpu.paced(0, {0x80});
    EXPECT_THAT(move(tlm::TLM_READ_COMMAND, between), ElementsAre(1, 0, 0, 4, 'u', 6, 7, 8));
    EXPECT_THAT(move(tlm::TLM_READ_COMMAND, upper), ElementsAre(1, 2, 3, 4, 'u', 0, 0, 0));
  });
}

TEST(host_of_16_bits, must_enable_both_bytes_of_a_register_in_any_lane) {
  display<64> lcd{"lcd", boards::hd66751_128x128()};
  initiator<64> cpu{"cpu"};
  cpu.socket.bind(lcd.parallel);
  std::vector<std::pair<bool, int>> words;
  lcd.trace_accesses([&](const access& seen) { words.emplace_back(seen.rs, seen.word); });
  const auto write = [&](const bytes& mask) {
    transaction what{tlm::TLM_WRITE_COMMAND, 0, {0x10, 0, 0, 0, 0x03, 0x02, 0, 0}};
    what.enable(mask);
    return cpu.send(what);
  };
  expect_violations(lcd);
  simulate([&] {
    EXPECT_EQ(write({0, 0, 0, 0, 0xFF, 0, 0, 0}), tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    EXPECT_EQ(write({0xFF, 0xFF, 0, 0, 0, 0, 0, 0}), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(write({0, 0, 0, 0, 0xFF, 0xFF, 0, 0}), tlm::TLM_OK_RESPONSE);
  });
  EXPECT_THAT(words, ElementsAre(std::pair{false, 0x10}, std::pair{true, 0x0203}));
}

TEST(host_with_tagged_sockets, may_load_ram_before_the_start_and_delete_its_parts_in_any_order) {
  struct tagged_bus : sc_core::sc_module {
    tlm_utils::simple_initiator_socket_tagged<tagged_bus> socket{"socket"};
    explicit tagged_bus(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}
  };
  auto first = std::make_unique<display<>>("first", boards::hd66712_16x2(), drive::line);
  auto bus = std::make_unique<tagged_bus>("bus");
  auto last = std::make_unique<display<>>("last", boards::hd66726_16x5(), drive::pin);
  bus->socket.bind(first->parallel);
  transaction image{tlm::TLM_WRITE_COMMAND, 0x1000, {'R', 'O', 'M'}};
  EXPECT_EQ(first->parallel.get_base_export()->transport_dbg(image.payload), 3U);
  sc_core::sc_spawn([&] {
    transaction on{tlm::TLM_WRITE_COMMAND, 0, {0x0C}};
    sc_core::sc_time delay;
    bus->socket->b_transport(on.payload, delay);
    sc_core::wait(ms(20));
    sc_core::sc_stop();
  });
  sc_core::sc_start();
  EXPECT_THAT(first->text()[0], StartsWith("ROM "));
  first.reset();
  bus.reset();
  EXPECT_THAT(fired(*last), IsEmpty());
}

TEST(guide, sockets_of_each_width_reach_their_displays) {
  initiator<32> bus32{"bus32"};
  initiator<64> bus64{"bus64"};
  initiator<0> bus0{"bus0"};
#include "widths.inc"
  simulate([&] {
    bus32.paced(4, {'n'});
    bus64.paced(8, {'w'});
    bus0.paced(4, {'l'});
  });
  EXPECT_THAT(bus32.debug_read(0x1000, 1), ElementsAre('n'));
  EXPECT_THAT(bus64.debug_read(0x1000, 1), ElementsAre('w'));
  EXPECT_THAT(bus0.debug_read(0x1000, 1), ElementsAre('l'));
}

TEST(guide, a_socket_of_the_default_type_forwards_to_the_display) {
  lcd_peripheral peripheral{"peripheral"};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(
      dynamic_cast<tlm::tlm_base_target_socket<>&>(*sc_core::sc_find_object("peripheral.in")));
  simulate([&] {
    cpu.paced(0, {0x0C});
    cpu.put("in");
  });
  EXPECT_THAT(peripheral.lcd.text()[0], StartsWith("in "));
}

TEST(guide, several_displays_share_a_bus) {
  initiator<> master{"master"}, bus{"bus"};
  broadcast_bus i2c{"i2c"};
  master.socket.bind(i2c.in);
#include "several.inc"
  simulate([&] {
    // 34 turns the display on.
    for (const unsigned address : {0x38, 0x3A}) master.paced(address, {0x34});
    master.paced(0x39, {'L'});
    master.paced(0x3B, {'R'});
    EXPECT_EQ(master.write(0x3C, {0}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    bus.paced(0, {0x0C});
    bus.put("S");
  });
  EXPECT_THAT(left.text()[0], StartsWith("L "));
  EXPECT_THAT(right.text()[0], StartsWith("R "));
  EXPECT_THAT(status.text()[0], StartsWith("S "));
}

TEST(guide, a_key_raises_irq_and_a_reset_clears_it) {
  using sc_core::wait;
  keypad_display front{"front"};
  initiator<> cpu{"cpu"};
  sc_core::sc_signal<bool> reset{"reset"}, irq{"irq"};
  cpu.socket.bind(front.lcd.addressed);
  front.reset(reset);
  front.irq(irq);
  simulate([&] {
    cpu.write(0x38, {0x6C});  // 6C sets IRE.
    front.lcd.keys().press(1, 4);
    cpu.sync(ms(2));
    EXPECT_TRUE(irq);
#include "reset_pulse.inc"
    EXPECT_FALSE(irq);
    cpu.write(0x38, {0x6C});
    cpu.sync(ms(2));
    EXPECT_TRUE(irq);
  });
  EXPECT_THAT(fired(front.lcd), IsEmpty());
}

TEST(guide, a_transactor_takes_the_pins_of_a_chip) {
  display<> lcd{"lcd", boards::hd66712_16x2()};
#include "transactor.inc"
  const auto strobe = [&](bool data, unsigned word) {
    rs = sc_dt::sc_logic{data};
    rw = sc_dt::SC_LOGIC_0;
    for (unsigned bit = 0; bit < 8; ++bit) db[bit] = sc_dt::sc_logic{(word >> bit & 1) != 0};
    for (const auto& level : {sc_dt::SC_LOGIC_0, sc_dt::SC_LOGIC_1, sc_dt::SC_LOGIC_0}) {
      e = level;
      sc_core::wait(us(20));
    }
  };
  simulate([&] {
    strobe(false, 0x0C);
    strobe(true, 'P');
  });
  EXPECT_THAT(lcd.text()[0], StartsWith("P "));
  EXPECT_THAT(fired(lcd), IsEmpty());
}

TEST(guide, a_violation_can_stop_the_simulation) {
  display<> lcd{"lcd", boards::hd66712_16x2()};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(lcd.parallel);
  int writes = 0;
#include "violations.inc"
  sc_core::sc_spawn([&] {
    for (; writes < 100; ++writes, cpu.sync()) cpu.write(4, {'x'});
  });
  sc_core::sc_start();
  EXPECT_EQ(writes, 2);
  EXPECT_THAT(fired(lcd), ElementsAre("write-while-busy"));
}

}  // namespace
}  // namespace lcdvp::testing
