// Tests the sockets in front of a chip that only records.
#include <lcdvp/socket_master.hpp>

#include "testbench/tests/pins/socketed_chip.hpp"
#include "tlm_sockets/word_master.hpp"

namespace lcdvp::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr auto reading = tlm::TLM_READ_COMMAND;
constexpr auto writing = tlm::TLM_WRITE_COMMAND;
constexpr auto ok = tlm::TLM_OK_RESPONSE;

// Made before the extension types are registered.
[[gnu::init_priority(101)]] tlm::tlm_generic_payload old_payload;

template <class Socket>
unsigned debug(Socket& socket, request& what) {
  what.set_gp_option(tlm::TLM_FULL_PAYLOAD);
  return socket.get_base_export()->transport_dbg(what);
}

template <class Socket>
void write_and_keep(Socket& socket, std::uint64_t address, bytes data) {
  request what{writing, address, std::move(data)};
  auto* const frame = new frame_extension;
  frame->keep_selected = true;
  what.set_extension(frame);
  EXPECT_EQ(send(socket, what), ok);
}

TEST(parallel_cycles, come_from_a_payload_that_is_older_than_the_extensions) {
  socketed_chip chip{"chip"};
  std::uint8_t byte = 0x41;
  old_payload.set_command(writing);
  old_payload.set_data_ptr(&byte);
  old_payload.set_data_length(1);
  EXPECT_EQ(send(chip.parallel, old_payload), ok);
  EXPECT_THAT(chip.cycles, ElementsAre("cmd 41 at 500"));
}

TEST(parallel_cycles, add_the_period_of_each_transaction_to_its_delay) {
  socketed_chip chip{"chip"};
  request what{writing, 4, {1, 2}, {}, 1};
  auto* const timing = new timing_extension;
  what.set_extension(timing);
  sc_core::sc_time delay;
  for (const auto period : {0ns, 30ns, 30ns, -5ns, 7ns}) {
    timing->period = period;
    chip.parallel.get_base_export()->b_transport(what, delay);
  }
  EXPECT_EQ(delay, sc_core::sc_time(2 * (30 + 30 + 7), sc_core::SC_NS));
  EXPECT_EQ(chip.cycles.back(), "data 02 at 134");
}

TEST(parallel_cycles, ignore_the_bits_above_rs_on_a_board_with_one_chip) {
  socketed_chip chip{"chip"};
  for (const int address : {8, 20, 28}) write(chip.parallel, address, {1});
  EXPECT_THAT(chip.cycles, ElementsAre("cmd 01 at 500", "data 01 at 500", "data 01 at 500"));
}

TEST(parallel_cycles, go_to_the_chips_that_a_master_selects) {
  struct initiator : sc_core::sc_module {
    explicit initiator(const sc_core::sc_module_name& id) : sc_module{id} {}
    socket_master<> master;
  };
  initiator host{"host"};
  socketed_chip first{"first"}, second{"second"}, both{"both"};
  first.windows = {&first, &second, &both, &both};
  host.master.parallel.bind(first.parallel);
  sc_core::sc_start(sc_core::SC_ZERO_TIME);
  word_master bus{first.spec, host.master};
  for (const unsigned mask : {2U, 3U, 1U}) {
    bus.select_chips(mask);
    bus.write(true, {static_cast<std::uint16_t>(mask)});
  }
  write(first.parallel, 8, {0x08});
  write(first.parallel, 20, {0x20});
  write(first.parallel, 24, {0x24});
  EXPECT_THAT(first.cycles, ElementsAre("data 01 at 1500"));
  EXPECT_THAT(second.cycles, ElementsAre("data 02 at 500", "cmd 08 at 500"));
  EXPECT_THAT(both.cycles, ElementsAre("data 03 at 1000", "data 20 at 500", "cmd 24 at 500"));
}

TEST(serial_frames, stay_open_from_select_to_deselect) {
  socketed_chip chip{"chip", bus_kind::serial};
  chip.serial.select({3, sc_core::SC_US});
  EXPECT_EQ(chip.last_select, 3us);
  write(chip.serial, 0, {0x12});
  chip.serial.select();
  write(chip.serial, 0, {0x34});
  chip.serial.deselect({200, sc_core::SC_US});
  EXPECT_EQ(chip.last_select, 200us);
  chip.serial.deselect();
  write(chip.serial, 0, {0x56});
  EXPECT_EQ(chip.frames, "[1234][56]");
}

TEST(serial_frames, stay_open_from_start_to_stop_with_one_start_byte) {
  socketed_chip chip{"chip", bus_kind::serial};
  chip.addressed.start();
  for (const std::uint8_t byte : {0x12, 0x34}) write(chip.addressed, 0x39, {byte});
  write(chip.addressed, 0x38, {0x56});
  chip.addressed.start();
  write(chip.addressed, 0x38, {0x78});
  chip.addressed.stop();
  write(chip.addressed, 0x38, {0x9A});
  EXPECT_EQ(chip.frames, "[721234][7056][7078][709A]");
}

TEST(serial_frames, end_at_an_empty_transaction_unless_it_keeps_them) {
  socketed_chip chip{"chip", bus_kind::serial};
  const auto exercise = [&](auto& socket) {
    chip.frames.clear();
    write_and_keep(socket, 0x38, {0x12});
    write_and_keep(socket, 0x38, {});
    write_and_keep(socket, 0x38, {0x34});
    EXPECT_EQ(write(socket, 0x38, {}), ok);
    EXPECT_EQ(write(socket, 0x38, {}), ok);
    return chip.frames;
  };
  EXPECT_EQ(exercise(chip.serial), "[1234]");
  EXPECT_EQ(exercise(chip.addressed), "[701234]");
}

TEST(serial_frames, end_at_a_transaction_for_another_address) {
  socketed_chip chip{"chip", bus_kind::serial};
  write_and_keep(chip.addressed, 0x38, {0x12});
  EXPECT_EQ(write(chip.addressed, 0x50, {0}), tlm::TLM_ADDRESS_ERROR_RESPONSE);
  EXPECT_EQ(chip.frames, "[7012]");
}

TEST(serial_frames, go_on_in_a_chip_that_is_given_the_open_frame) {
  socketed_chip chip{"chip", bus_kind::serial}, copy{"copy", bus_kind::serial};
  chip.addressed.start();
  write(chip.addressed, 0x39, {0x12});
  copy.open_frame = chip.open_frame;
  write(copy.addressed, 0x39, {0x34});
  EXPECT_EQ(copy.frames, "34");
}

TEST(serial_frames, do_not_open_on_a_parallel_bus) {
  socketed_chip chip{"chip"};
  chip.serial.select();
  EXPECT_EQ(chip.frames, "");
}

TEST(debug_access, drops_a_write_to_a_register_and_returns_its_length) {
  socketed_chip chip{"chip"}, serial_chip{"serial_chip", bus_kind::serial};
  request what{writing, 0x38, bytes(13)};
  EXPECT_EQ(debug(chip.parallel, what), 13U);
  EXPECT_EQ(debug(serial_chip.serial, what), 13U);
  EXPECT_EQ(debug(serial_chip.addressed, what), 13U);
  EXPECT_THAT(chip.cycles, IsEmpty());
  EXPECT_EQ(serial_chip.frames, "");
}

TEST(debug_access, fails_where_a_normal_access_gets_an_address_error) {
  socketed_chip chip{"chip"}, serial_chip{"serial_chip", bus_kind::serial};
  request what{writing, 0, {0}};
  EXPECT_EQ(debug(chip.serial, what), 0U);
  EXPECT_EQ(debug(serial_chip.parallel, what), 0U);
  EXPECT_EQ(debug(serial_chip.addressed, what), 0U);
}

TEST(debug_access, reads_a_serial_bus_as_undriven) {
  socketed_chip chip{"chip", bus_kind::serial};
  request what{reading, 0, {0, 0, 0}, {0xFF, 0}};
  EXPECT_EQ(debug(chip.serial, what), 3U);
  EXPECT_THAT(what.data, ElementsAre(0xFF, 0, 0xFF));
}

TEST(debug_access, fills_the_same_lanes_as_a_normal_read) {
  socketed_chip chip{"chip"};
  const struct {
    bytes mask;
    unsigned width;
    bytes peeked, read;
  } cases[] = {
      {{}, 0, {0xC3, 0, 0, 0, 0, 0, 0, 0}, {0xA5, 0, 0, 0, 0, 0, 0, 0}},
      {{0, 0, 0, 0, 0xFF, 0xFF, 0, 0}, 0, {9, 9, 9, 9, 0x5A, 0, 9, 9}, {9, 9, 9, 9, 0xA5, 0, 9, 9}},
      {{0xFF, 0xFF, 0, 0}, 2, {0xC3, 0, 9, 9, 0xC3, 0, 9, 9}, {0xA5, 0, 9, 9, 0xA5, 0, 9, 9}}};
  for (const auto& each : cases) {
    request peek{reading, 0, bytes(8, 9), each.mask, each.width};
    request normal{reading, 0, bytes(8, 9), each.mask, each.width};
    EXPECT_EQ(debug(chip.parallel, peek), 8U);
    EXPECT_EQ(send(chip.parallel, normal), ok);
    EXPECT_EQ(peek.data, each.peeked);
    EXPECT_EQ(normal.data, each.read);
  }
}

TEST(debug_access, refuses_half_of_a_16_bit_bus_as_a_normal_read_does) {
  socketed_chip chip{"chip", bus_kind::m68_16};
  request what{reading, 0, {9, 9}, {0xFF, 0}};
  EXPECT_EQ(debug(chip.parallel, what), 0U);
  EXPECT_EQ(send(chip.parallel, what), tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
}

TEST(debug_access, skips_the_disabled_bytes_of_ram) {
  socketed_chip chip{"chip"};
  request poke{writing, 0x1000, bytes(6, 7), {0, 0xFF}};
  request peek{reading, 0x1000, bytes(3, 9), {0xFF, 0xFF, 0}};
  EXPECT_EQ(debug(chip.parallel, poke), 4U);
  EXPECT_EQ(debug(chip.parallel, peek), 3U);
  EXPECT_THAT(chip.ram, ElementsAre(1, 7, 3, 7));
  EXPECT_THAT(peek.data, ElementsAre(1, 7, 9));
}

}  // namespace
}  // namespace lcdvp::test
