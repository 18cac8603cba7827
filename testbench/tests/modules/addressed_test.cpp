// Tests the start-byte serial bus through the `addressed` and `serial` sockets.
#include <lcdvp/hd66704.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

board with_id(int id) {
  board module = boards::hd66726_16x5();
  module.id = id;
  return module;
}

/// Two chips both see every frame.
struct shared_bus : ::testing::Test {
  display<> lcd[2]{{"lcd0", with_id(0)}, {"lcd1", with_id(1)}};
  initiator<> tap[2]{initiator<>{"tap0"}, initiator<>{"tap1"}};

  void bind_addressed() {
    for (const int id : {0, 1}) tap[id].socket.bind(lcd[id].addressed);
  }
  /// Returns the chips that took it.
  std::vector<int> offer(std::uint64_t address, const bytes& data) {
    std::vector<int> takers;
    for (const int id : {0, 1}) {
      const auto response = tap[id].write(address, data);
      if (response == tlm::TLM_OK_RESPONSE) {
        takers.push_back(id);
      } else {
        EXPECT_EQ(response, tlm::TLM_ADDRESS_ERROR_RESPONSE);
      }
    }
    return takers;
  }
  /// SDA is low if either chip pulls it low.
  bytes exchange(const bytes& frame) {
    bytes line = tap[0].read(0, frame);
    const bytes other = tap[1].read(0, frame);
    for (std::size_t i = 0; i < line.size(); ++i) line[i] &= other[i];
    return line;
  }
  void TearDown() override {
    for (auto& each : lcd) EXPECT_THAT(fired(each), IsEmpty());
  }
};

TEST_F(shared_bus, the_address_picks_the_chip_and_rs) {
  bind_addressed();
  simulate([&] {
    EXPECT_THAT(offer(0x39, {'a', 'b'}), ElementsAre(0));
    EXPECT_THAT(offer(0x3B, {'c', 'd'}), ElementsAre(1));
    EXPECT_THAT(offer(0x38, {0x02}), ElementsAre(0));
    EXPECT_THAT(offer(0x3A, {0xC1}), ElementsAre(1));
    for (const int stranger : {0x00, 0x37, 0x3C, 0xB8})
      EXPECT_THAT(offer(stranger, {1}), IsEmpty());
    EXPECT_THAT(tap[0].read(0x39, bytes(4)), ElementsAre(0, 0, 'a', 'b'));
    EXPECT_THAT(tap[1].read(0x3B, bytes(4)), ElementsAre(0, 0, 'd', ' '));
  });
}

TEST_F(shared_bus, the_start_byte_picks_the_chip_and_rs) {
  for (const int id : {0, 1}) tap[id].socket.bind(lcd[id].serial);
  simulate([&] {
    // The 76 is data for the first chip, and no start byte for the second.
    for (const bytes& frame : {bytes{0x72, 0x76, 'b'}, {0x76, 'c'}, {0x70, 0x02}, {0x74, 0x02}}) {
      EXPECT_THAT(offer(0, frame), ElementsAre(0, 1));
    }
    EXPECT_THAT(exchange({0x73, 0, 0, 0, 0}), ElementsAre(0xFF, 0, 0, 0x76, 'b'));
    EXPECT_THAT(exchange({0x77, 0, 0, 0, 0}), ElementsAre(0xFF, 0, 0, 'c', ' '));
  });
}

TEST_F(shared_bus, an_empty_transaction_probes_for_a_chip) {
  bind_addressed();
  simulate([&] { EXPECT_THAT(offer(0x3A, {}), ElementsAre(1)); });
}

TEST_F(shared_bus, the_start_byte_takes_time_once_a_frame) {
  bind_addressed();
  simulate([&] {
    transaction first{tlm::TLM_WRITE_COMMAND, 0x39, {'a'}};
    frame_extension open;
    open.keep_selected = true;
    first.payload.set_extension(&open);
    tap[0].send(first);
    first.payload.clear_extension(&open);
    EXPECT_EQ(tap[0].delay, us(160));
    tap[0].write(0x39, {'b'});
    EXPECT_EQ(tap[0].delay, us(240));
    tap[0].write(0x39, {'c'});
    EXPECT_EQ(tap[0].delay, us(400));
    EXPECT_THAT(tap[0].debug_read(0x1000, 3), ElementsAre('a', 'b', 'c'));
  });
}

TEST_F(shared_bus, debug_transport_finds_each_ram_by_its_rm) {
  bind_addressed();
  simulate([&] {
    // Each row gives the last byte of a RAM.
    const struct {
      bytes address;
      unsigned offset;
    } rams[] = {{{0x81, 0xCF}, 0x1000 + 79},
                {{0x91, 0xDF}, 0x2000 + 95},
                {{0xAD, 0xDF}, 0x3000 + 383},
                {{0xB1, 0xDF}, 0x4000 + 95}};
    for (const auto& ram : rams) {
      offer(0x38, ram.address);
      offer(0x39, {ram.address[0]});
      EXPECT_THAT(tap[0].debug_read(ram.offset, 2), ElementsAre(ram.address[0]));
    }
  });
}

TEST(chip_module, takes_the_addresses_of_its_id_and_sets_its_supply_pins) {
  board settings = boards::hd66704_16x2();
  settings.id = 1;
  hd66704<> chip{"chip", settings};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(chip.addressed);
  sc_core::sc_vector<sc_core::sc_signal<double>> level{"level", 6};
  int next = 0;
  for (auto* out : {&chip.vlout, &chip.v1out, &chip.v2out, &chip.v3out, &chip.v4out, &chip.v5out}) {
    (*out)(level[next++]);
  }
  simulate([&] {
    EXPECT_EQ(cpu.write(0x38, {0x0C}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    cpu.sync(ms(20));
    for (int pin = 0; pin < 6; ++pin) EXPECT_EQ(level[pin].read(), pin == 0 ? 3 : 0);
    cpu.write(0x3A, {0x12, 0x1E, 0x0C, 0x23});  // Sets VR = R, with the doubler and 1/5 bias.
    cpu.write(0x3B, {'o', 'k'});
    cpu.sync(ms(10));
    for (int pin = 0; pin < 6; ++pin) EXPECT_NEAR(level[pin], 5.9 * (6 - pin) / 6, 1e-9);
    EXPECT_THAT(cpu.debug_read(0x1000, 3), ElementsAre('o', 'k', ' '));
  });
  EXPECT_THAT(fired(chip), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::testing
