#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::StartsWith;

struct parallel_bus : ::testing::Test {
  display<> lcd{"lcd", boards::hd66712_16x2()};
  initiator<> cpu{"cpu"};

  parallel_bus() { cpu.socket.bind(lcd.parallel); }
};

TEST_F(parallel_bus, shows_text_with_no_reset_and_no_kernel_event) {
  simulate([&] {
    cpu.paced(0, {0x0C});
    cpu.put("Hi");
    cpu.sync();
  });
  EXPECT_THAT(lcd.text(), ElementsAre("Hi              ", "                "));
  EXPECT_THAT(fired(lcd), IsEmpty());
  EXPECT_FALSE(sc_core::sc_pending_activity());
}

TEST_F(parallel_bus, a_beat_is_one_cycle_of_500_ns_cut_to_the_wired_width) {
  simulate([&] {
    for (const unsigned size : {1U, 2U, 4U, 8U}) {
      bytes beat(size, 0xEE);
      beat[0] = '0' + size;
      EXPECT_EQ(cpu.write(4, beat), tlm::TLM_OK_RESPONSE);
      EXPECT_EQ(cpu.delay, us(0.5));
      cpu.sync(us(50));
    }
    EXPECT_THAT(cpu.read(0, bytes(4, 0xEE)), ElementsAre(4, 0, 0, 0));
    EXPECT_THAT(cpu.debug_read(0x1000, 5), ElementsAre('1', '2', '4', '8', ' '));
  });
}

TEST_F(parallel_bus, a_stream_is_a_cycle_for_each_enabled_beat) {
  lcd.parallel.set_cycle_time(40us);
  simulate([&] {
    transaction stream{tlm::TLM_WRITE_COMMAND, 4, {'a', 0, 'b', 0, 'c', 0}, 2};
    stream.enable({0xFF, 0, 0, 0, 0xFF, 0xFF});
    EXPECT_EQ(cpu.send(stream), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(cpu.delay, us(80));
    EXPECT_THAT(cpu.debug_read(0x1000, 3), ElementsAre('a', 'c', ' '));
  });
}

TEST_F(parallel_bus, odd_lengths_and_the_ignore_command_do_not_reach_the_chip) {
  simulate([&] {
    EXPECT_EQ(cpu.write(4, bytes(3)), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(cpu.write(4, bytes(16)), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(cpu.write(4, bytes(5), 2), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(cpu.write(4, {}), tlm::TLM_BURST_ERROR_RESPONSE);
    transaction ignored{tlm::TLM_IGNORE_COMMAND, 4, {'x'}};
    ignored.payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
    EXPECT_EQ(cpu.send(ignored), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(cpu.delay, sc_core::SC_ZERO_TIME);
    EXPECT_THAT(cpu.read(0), ElementsAre(0));
  });
}

TEST_F(parallel_bus, non_blocking_transport_completes_at_once_and_dmi_is_refused) {
  simulate([&] {
    transaction what{tlm::TLM_WRITE_COMMAND, 4, {'n'}};
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    EXPECT_EQ(cpu.socket->nb_transport_fw(what.payload, phase, cpu.delay), tlm::TLM_COMPLETED);
    EXPECT_TRUE(what.payload.is_response_ok());
    EXPECT_THAT(cpu.debug_read(0x1000, 1), ElementsAre('n'));
    tlm::tlm_dmi dmi;
    EXPECT_FALSE(cpu.socket->get_direct_mem_ptr(what.payload, dmi));
  });
}

TEST_F(parallel_bus, debug_transport_has_no_side_effects) {
  simulate([&] {
    transaction poke{tlm::TLM_WRITE_COMMAND, 0x1000 + 78, {'y', 'z', '!'}};
    EXPECT_EQ(cpu.socket->transport_dbg(poke.payload), 2U);  // DDRAM has 80 bytes.
    cpu.paced(0, {0x80 + 0x66});
    cpu.sync();
    EXPECT_THAT(cpu.debug_read(4, 1), ElementsAre('y'));
    EXPECT_THAT(cpu.debug_read(4, 1), ElementsAre('y'));
    EXPECT_THAT(cpu.debug_read(0, 1), ElementsAre(0x66));
    EXPECT_THAT(cpu.debug_read(0x4000, 1), IsEmpty());
  });
}

TEST_F(parallel_bus, a_method_may_call_and_an_extension_sets_the_cycle_time) {
  lcd.parallel.set_rs_bit(0);
  sc_core::sc_spawn_options options;
  options.spawn_method();
  sc_core::sc_spawn(
      [&] {
        transaction what{tlm::TLM_WRITE_COMMAND, 1, {'m'}};
        auto* timing = new timing_extension;
        timing->period = 3us;
        what.payload.set_extension(timing);
        cpu.send(what);
      },
      "method", &options);
  sc_core::sc_start();
  EXPECT_EQ(cpu.delay, us(3));
  EXPECT_THAT(cpu.debug_read(0x1000, 1), ElementsAre('m'));
}

TEST_F(parallel_bus, a_timestamp_from_the_past_fires_no_timing_rule) {
  initiator<> behind{"behind"};
  behind.socket.bind(lcd.parallel);
  simulate([&] {
    cpu.delay = ms(1);
    cpu.put("a");
    behind.put("bc");
    cpu.put("d");
    EXPECT_THAT(cpu.debug_read(0x1000, 4), ElementsAre('a', 'b', 'c', 'd'));
  });
  EXPECT_THAT(fired(lcd), IsEmpty());
}

TEST_F(parallel_bus, a_violation_is_a_systemc_warning_and_not_a_bus_error) {
  sc_core::sc_report_handler::set_actions("/lcdvp/write-while-busy", sc_core::SC_DO_NOTHING);
  simulate([&] {
    for (int i = 0; i < 3; ++i) EXPECT_EQ(cpu.write(4, {'x'}), tlm::TLM_OK_RESPONSE);
  });
  EXPECT_EQ(sc_core::sc_report_handler::get_count("/lcdvp/write-while-busy"), 1);
  EXPECT_EQ(lcd.violations().at(0).count, 2U);
}

struct kernel_resolution : ::testing::TestWithParam<sc_core::sc_time_unit> {};

TEST_P(kernel_resolution, does_not_change_the_busy_time) {
  display<0> lcd{"lcd", boards::hd66712_16x2()};
  initiator<0> cpu{"cpu"};
  cpu.socket.bind(lcd.parallel);
  sc_core::sc_set_time_resolution(1, GetParam());
  simulate([&] {
    cpu.write(4, {'x'});
    cpu.sync(us(36.5));  // 10 clocks at 270 kHz are 37.04 us, and the read takes 0.5 us
    EXPECT_EQ(cpu.read(0)[0] & 0x80, 0x80);
    EXPECT_EQ(cpu.read(0)[0] & 0x80, 0);
  });
}

INSTANTIATE_TEST_SUITE_P(sockets, kernel_resolution,
                         ::testing::Values(sc_core::SC_FS, sc_core::SC_PS, sc_core::SC_NS));

struct serial_bus : ::testing::Test {
  display<64> lcd{"lcd", boards::hd66712_16x2()};
  initiator<64> spi{"spi"};

  serial_bus() { spi.socket.bind(lcd.serial); }
};

TEST_F(serial_bus, binding_only_this_socket_selects_it) {
  simulate([&] {
    spi.write(0, {0xF8, 0x30, 0x00});  // 0C, with D0 of each nibble first.
    EXPECT_EQ(spi.delay, us(240));
    spi.write(0, {0xFA, 0x80, 0x20, 0x40, 0x20});  // 41 and 42.
    spi.sync(us(50));
    EXPECT_THAT(spi.read(0, {0xFC, 0x00}), ElementsAre(0xFF, 0x40));  // AC is 02.
  });
  EXPECT_THAT(lcd.text()[0], StartsWith("AB "));
  EXPECT_THAT(fired(lcd), IsEmpty());
}

TEST_F(serial_bus, chip_select_drops_half_a_word_unless_an_extension_holds_it) {
  simulate([&] {
    spi.write(0, {0xFA, 0x40});
    transaction begun{tlm::TLM_WRITE_COMMAND, 0, {0xFA, 0x80}};
    auto* frame = new frame_extension;
    frame->keep_selected = true;
    begun.payload.set_extension(frame);
    spi.send(begun);
    spi.write(0, {0x20});
    EXPECT_THAT(spi.debug_read(0x1000, 2), ElementsAre('A', ' '));
  });
}

TEST_F(serial_bus, the_socket_that_the_mode_pins_do_not_select_gives_an_error) {
  initiator<64> cpu{"cpu"};
  cpu.socket.bind(lcd.parallel);
  simulate([&] {
    EXPECT_EQ(spi.write(0, {0xF8}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(cpu.write(0, {0x0C}), tlm::TLM_OK_RESPONSE);
  });
}

}  // namespace
}  // namespace lcdvp::testing
