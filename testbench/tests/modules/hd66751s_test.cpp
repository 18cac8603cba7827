// The HD66751S's debug access, and its greys on the waveform and the glass.
#include <cmath>

#include <lcdvp/hd66751s.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr std::uint64_t index_port = 0;
constexpr std::uint64_t data_port = 4;
constexpr double frame_ms = 1024 / 72.0;

void reg(initiator<>& cpu, std::uint8_t index, bytes words) {
  EXPECT_EQ(cpu.write(index_port, {index, 0}), tlm::TLM_OK_RESPONSE);
  if (words.empty()) return;
  EXPECT_EQ(cpu.write(data_port, std::move(words), 2), tlm::TLM_OK_RESPONSE);
}

/// Shows the four greys on every row, from SEG1 to SEG4 and so on.
void show_greys(initiator<>& cpu) {
  reg(cpu, 0x03, {0x04, 0x02});
  reg(cpu, 0x04, {0x20, 0x00});
  reg(cpu, 0x12, bytes(4096, 0b11'10'01'00));
  cpu.delay = ms(frame_ms);  // The panel's frames then start where the chip's do.
  reg(cpu, 0x07, {0x01, 0x00});
}

TEST(hd66751s_module, transport_dbg_reaches_the_ram_and_leaves_no_trace) {
  hd66751s<> chip{"chip"};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(chip.parallel);
  simulate([&] {
    reg(cpu, 0x11, {0xFE, 0x07});
    reg(cpu, 0x12, {0x34, 0x12});
    reg(cpu, 0x10, {0x0F, 0x00});  // Debug writes ignore this mask.
    reg(cpu, 0x12, {});
    cpu.sync();
    transaction poke{tlm::TLM_WRITE_COMMAND, 0x1FFE, {0xCD, 0xAB, 0xFF}};
    EXPECT_EQ(cpu.socket->transport_dbg(poke.payload), 2U);
    EXPECT_THAT(cpu.debug_read(0x1FFC, 8), ElementsAre(0x34, 0x12, 0xCD, 0xAB));
    EXPECT_THAT(cpu.debug_read(data_port, 2), ElementsAre(0, 0));

    EXPECT_THAT(cpu.read(data_port, {0, 0}), ElementsAre(0, 0)) << "still the dummy read";
    EXPECT_THAT(cpu.debug_read(data_port, 2), ElementsAre(0xCD, 0xAB));
    EXPECT_THAT(cpu.read(data_port, {0, 0}), ElementsAre(0xCD, 0xAB));
  });
  EXPECT_THAT(fired(chip), IsEmpty());
}

// The datasheet shows this wiring in Figure 36.
TEST(hd66751s_module, a_wire_from_vlout_to_vlcd_is_no_external_supply) {
  hd66751s<> chip{"chip"};
  sc_core::sc_signal<double> wire{"wire"};
  initiator<> cpu{"cpu"};
  chip.vlout(wire);
  chip.vlcd(wire);
  cpu.socket.bind(chip.parallel);
  std::vector<std::string> fired;
  chip.log().set_sink([&](const violation& broken) { fired.push_back(broken.rule); });
  simulate([&] {
    show_greys(cpu);
    cpu.sync(ms(20));
    EXPECT_NEAR(wire.read(), 6 * 2.7 - 0.3, 1e-9);
    EXPECT_THAT(fired, IsEmpty());
    reg(cpu, 0x03, {0x04, 0x01});
    EXPECT_THAT(fired, ElementsAre("boost-change-with-display-on"));
  });
}

TEST(hd66751s_module, greys_are_whole_frames_on_the_waveform_and_rms_on_the_glass) {
  display<> pulled{"pulled", boards::hd66751_128x128()};
  display<> scanned{"scanned", boards::hd66751_128x128(), drive::line};
  initiator<> first{"first"};
  initiator<> second{"second"};
  first.socket.bind(pulled.parallel);
  second.socket.bind(scanned.parallel);
  simulate([&] {
    show_greys(first);
    show_greys(second);
    wait(ms(60));
    std::array<int, 4> lit_frames{};
    for (int frame = 0; frame < 6; ++frame, wait(ms(frame_ms))) {
      const dot_matrix dots = scanned.snapshot().exposure.dots;
      EXPECT_EQ(dots, pulled.snapshot().exposure.dots);
      for (int seg = 0; seg < 4; ++seg) lit_frames[seg] += dots[100][seg] ? 1 : 0;
    }
    EXPECT_THAT(lit_frames, ElementsAre(0, 2, 4, 6));

    const double drive_volts = (6 * 2.7 - 0.3) * 11 / (11 + 1.6);
    const exposure seen = pulled.snapshot().exposure;
    for (int grey = 0; grey < 4; ++grey) {
      const double selected = (grey + (3 - grey) * std::pow(9.0 / 11, 2)) / 3;
      EXPECT_NEAR(seen.rms(100, grey).value,
                  drive_volts * std::sqrt((selected + 127.0 / 121) / 128), 1e-4);
    }
  });
  EXPECT_THAT(fired(scanned), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::testing
