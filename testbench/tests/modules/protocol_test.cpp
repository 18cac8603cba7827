// Tests the base protocol of IEEE 1666 on each of the three sockets.
#include <random>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using sc_core::sc_time;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

enum class socket_kind { parallel, serial, addressed };
enum class call { blocking, non_blocking };

auto attributes(const tlm::tlm_generic_payload& of) {
  return std::tuple{of.get_command(),
                    of.get_address(),
                    static_cast<const void*>(of.get_data_ptr()),
                    of.get_data_length(),
                    static_cast<const void*>(of.get_byte_enable_ptr()),
                    of.get_byte_enable_length(),
                    of.get_streaming_width()};
}

/// Holds every transaction to what the standard asks of a target.
struct strict_initiator : initiator<> {
  using initiator::initiator;

  tlm::tlm_response_status transport(transaction& what, call how = call::blocking) {
    tlm::tlm_generic_payload& payload = what.payload;
    const auto before = attributes(payload);
    const bytes data = what.data, mask = what.mask;
    const sc_time earlier = delay;
    const auto delta = sc_core::sc_delta_count();
    if (how == call::blocking) {
      socket->b_transport(payload, delay);
    } else {
      tlm::tlm_phase phase = tlm::BEGIN_REQ;
      EXPECT_EQ(socket->nb_transport_fw(payload, phase, delay), tlm::TLM_COMPLETED);
    }
    EXPECT_EQ(sc_core::sc_delta_count(), delta) << "the target waited";
    EXPECT_GE(delay, earlier);
    EXPECT_EQ(attributes(payload), before);
    EXPECT_EQ(what.mask, mask);
    EXPECT_FALSE(payload.is_dmi_allowed());
    EXPECT_NE(payload.get_response_status(), tlm::TLM_INCOMPLETE_RESPONSE);
    for (std::size_t i = 0; i < data.size(); ++i) {
      const bool its_to_fill = payload.is_read() && i < payload.get_data_length() &&
                               (mask.empty() || mask[i % mask.size()] != 0);
      EXPECT_TRUE(its_to_fill || what.data[i] == data[i]) << "byte " << i << " changed";
    }
    return payload.get_response_status();
  }
};

class base_protocol : public ::testing::TestWithParam<socket_kind> {
 protected:
  base_protocol() {
    lcd.parallel.set_cycle_time(80us);  // A serial byte takes as long.
    connect(cpu);
  }
  void connect(initiator<>& master) {
    if (is(socket_kind::parallel)) master.socket.bind(lcd.parallel);
    if (is(socket_kind::serial)) master.socket.bind(lcd.serial);
    if (is(socket_kind::addressed)) master.socket.bind(lcd.addressed);
  }
  static bool is(socket_kind kind) { return GetParam() == kind; }
  static board module() {
    board wired = boards::hd66726_16x5();
    wired.bus = is(socket_kind::parallel) ? bus_kind::m68_8 : bus_kind::serial;
    return wired;
  }

  /// Moves `words` with this RS, in whatever way the socket frames them.
  static transaction framed(bool rs, bytes words, tlm::tlm_command command = write) {
    if (is(socket_kind::parallel)) return {command, rs ? 4U : 0U, std::move(words), 1};
    if (is(socket_kind::addressed)) return {command, rs ? 0x39U : 0x38U, std::move(words)};
    words.insert(words.begin(), 0x70 | (rs ? 2 : 0) | (command == read ? 1 : 0));
    return {command, 0, std::move(words)};
  }
  /// A serial frame has a start byte more.
  static sc_time duration(int words) {
    return us(80) * (words + (is(socket_kind::parallel) ? 0 : 1));
  }

  static void put(strict_initiator& master, bool rs, const bytes& words) {
    transaction what = framed(rs, words);
    EXPECT_EQ(master.transport(what), tlm::TLM_OK_RESPONSE);
  }
  std::string ram(unsigned length) {
    const bytes held = cpu.debug_read(0x1000, length);
    return {held.begin(), held.end()};
  }
  void keeps_time_at_a_resolution_of(sc_core::sc_time_unit unit);

  static constexpr auto write = tlm::TLM_WRITE_COMMAND;
  static constexpr auto read = tlm::TLM_READ_COMMAND;
  display<> lcd{"lcd", module()};
  strict_initiator cpu{"cpu"};
};

constexpr const char* socket_names[] = {"parallel", "serial", "addressed"};
INSTANTIATE_TEST_SUITE_P(on, base_protocol,
                         ::testing::Values(socket_kind::parallel, socket_kind::serial,
                                           socket_kind::addressed),
                         [](const auto& run) { return socket_names[run.index]; });

TEST_P(base_protocol, both_kinds_of_transport_add_their_time_and_reach_the_chip) {
  simulate([&] {
    for (const call how : {call::blocking, call::non_blocking}) {
      transaction what = framed(true, {'a', 'b', 'c'});
      cpu.delay = us(7);
      EXPECT_EQ(cpu.transport(what, how), tlm::TLM_OK_RESPONSE);
      EXPECT_EQ(cpu.delay, us(7) + duration(3));
      cpu.sync();
    }
    put(cpu, false, {0x80, 0xC1});
    const unsigned dummies = is(socket_kind::parallel) ? 1 : 2;
    transaction back = framed(true, bytes(dummies + 3), read);
    EXPECT_EQ(cpu.transport(back, call::non_blocking), tlm::TLM_OK_RESPONSE);
    EXPECT_THAT(bytes(back.data.end() - 3, back.data.end()), ElementsAre('b', 'c', 'a'));
  });
  EXPECT_EQ(ram(7), "abcabc ");
  EXPECT_THAT(fired(lcd), IsEmpty());
}

TLM_DECLARE_EXTENDED_PHASE(somebody_elses_phase);

TEST_P(base_protocol, only_begin_req_moves_data) {
  simulate([&] {
    transaction what = framed(true, {'a'});
    tlm::tlm_phase phase = somebody_elses_phase;
    EXPECT_EQ(cpu.socket->nb_transport_fw(what.payload, phase, cpu.delay), tlm::TLM_ACCEPTED);
    EXPECT_EQ(phase, somebody_elses_phase);
    phase = tlm::END_RESP;
    EXPECT_EQ(cpu.socket->nb_transport_fw(what.payload, phase, cpu.delay), tlm::TLM_COMPLETED);
  });
  EXPECT_EQ(cpu.delay, sc_core::SC_ZERO_TIME);
  EXPECT_EQ(ram(1), " ");
}

TEST_P(base_protocol, dmi_is_refused_for_the_whole_address_space) {
  simulate([&] {
    transaction what = framed(true, {0}, read);
    tlm::tlm_dmi dmi;
    dmi.set_start_address(5);
    dmi.set_end_address(6);
    EXPECT_FALSE(cpu.socket->get_direct_mem_ptr(what.payload, dmi));
    EXPECT_EQ(dmi.get_start_address(), 0U);
    EXPECT_EQ(dmi.get_end_address(), ~sc_dt::uint64{0});
    EXPECT_TRUE(dmi.is_read_write_allowed());  // With `false`, this refuses both.
  });
}

TEST_P(base_protocol, debug_transport_counts_its_bytes_and_leaves_the_address_counter) {
  simulate([&] {
    put(cpu, true, {'a'});
    transaction poke{write, 0x1002, {'x', 'y', 'z'}};
    EXPECT_EQ(cpu.socket->transport_dbg(poke.payload), 3U);
    EXPECT_EQ(cpu.debug_read(0x1000 + 77, 8).size(), 3U);  // DDRAM has 80 bytes.
    transaction refused[] = {{tlm::TLM_IGNORE_COMMAND, 0x1000, {'!'}},
                             {read, 0x1000, {}},
                             {read, ~std::uint64_t{0}, bytes(4)}};
    for (auto& what : refused) EXPECT_EQ(cpu.socket->transport_dbg(what.payload), 0U);
    put(cpu, true, {'b'});
  });
  EXPECT_EQ(ram(6), "abxyz ");
  EXPECT_THAT(fired(lcd), IsEmpty());
}

TEST_P(base_protocol, a_streaming_width_of_0_or_of_the_length_or_more_is_no_stream) {
  simulate([&] {
    for (const unsigned width : {0U, 2U, 4U, 64U}) {
      transaction what = framed(true, {'a', 'b'});
      what.payload.set_streaming_width(width);
      EXPECT_EQ(cpu.transport(what), tlm::TLM_OK_RESPONSE);
    }
  });
  // Two bytes are one parallel beat, and two serial words.
  EXPECT_EQ(ram(9), is(socket_kind::parallel) ? "aaaa     " : "abababab ");
}

TEST_P(base_protocol, a_stream_of_bytes_may_have_any_length) {
  simulate([&] {
    for (const int length : {1, 3, 5, 7}) {
      transaction what = framed(true, bytes(length, '0' + length));
      what.payload.set_streaming_width(1);
      EXPECT_EQ(cpu.transport(what), tlm::TLM_OK_RESPONSE);
    }
  });
  EXPECT_EQ(ram(16), "1333555557777777");
}

TEST_P(base_protocol, disabled_bytes_are_skipped_and_a_short_mask_repeats) {
  simulate([&] {
    transaction what = framed(true, {'a', 'b', 'c', 'd', 'e', 'f'});
    what.enable(is(socket_kind::serial) ? bytes{0xFF, 0xFF, 0} : bytes{0xFF, 0, 0xFF});
    EXPECT_EQ(cpu.transport(what), tlm::TLM_OK_RESPONSE);
    EXPECT_EQ(cpu.delay, duration(4));
  });
  EXPECT_EQ(ram(5), "acdf ");
}

TEST_P(base_protocol, the_ignore_command_succeeds_with_or_without_data_and_does_nothing) {
  simulate([&] {
    transaction what = framed(true, {'a'}, tlm::TLM_IGNORE_COMMAND);
    EXPECT_EQ(cpu.transport(what), tlm::TLM_OK_RESPONSE);
    what.payload.set_data_ptr(nullptr);
    what.payload.set_data_length(0);
    EXPECT_EQ(cpu.transport(what, call::non_blocking), tlm::TLM_OK_RESPONSE);
  });
  EXPECT_EQ(cpu.delay, sc_core::SC_ZERO_TIME);
  EXPECT_EQ(ram(1), " ");
}

TEST_P(base_protocol, a_preset_response_is_replaced_either_way) {
  simulate([&] {
    transaction what = framed(true, {'a'});
    what.payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    what.payload.set_dmi_allowed(true);
    EXPECT_EQ(cpu.transport(what), tlm::TLM_OK_RESPONSE);
    what.payload.set_data_ptr(nullptr);
    EXPECT_EQ(cpu.transport(what), tlm::TLM_BURST_ERROR_RESPONSE);
  });
  EXPECT_EQ(ram(2), "a ");
}

TEST_P(base_protocol, a_method_may_call_even_while_the_chip_is_busy) {
  expect_violations(lcd);
  sc_core::sc_spawn_options options;
  options.spawn_method();
  const auto method = [&] {
    put(cpu, false, {0x01});  // Clear display.
    put(cpu, true, {'x'});
    cpu.delay += ms(50);
    transaction what = framed(true, {'m'});
    cpu.transport(what, call::non_blocking);
  };
  sc_core::sc_spawn(method, "method", &options);
  sc_core::sc_start();
  EXPECT_EQ(ram(2), "m ");
  EXPECT_THAT(fired(lcd), ElementsAre("write-while-busy"));
}

TEST_P(base_protocol, two_initiators_out_of_order_are_served_in_the_order_of_their_calls) {
  strict_initiator behind{"behind"};
  connect(behind);
  simulate([&] {
    cpu.delay = ms(100);
    put(cpu, false, {0x01});
    put(behind, true, {'a', 'b'});  // Its own clock is long before the clear.
    EXPECT_EQ(behind.delay, duration(2));
    cpu.delay = ms(200);
    put(cpu, true, {'c'});
    put(behind, true, {'d'});
  });
  EXPECT_EQ(ram(5), "abcd ");
  EXPECT_THAT(fired(lcd), IsEmpty());
}

void base_protocol::keeps_time_at_a_resolution_of(sc_core::sc_time_unit unit) {
  sc_core::sc_set_time_resolution(1, unit);
  expect_violations(lcd);
  const sc_time clear = us(85 * 20), nanosecond{1, sc_core::SC_NS};  // The clock is 50 kHz.
  simulate([&] {
    cpu.sync(ms(3600e3));
    for (const bool early : {false, true}) {
      put(cpu, false, {0x01});
      EXPECT_EQ(cpu.delay, duration(1));
      cpu.sync(clear - duration(1) - (early ? nanosecond : sc_core::SC_ZERO_TIME));
      put(cpu, true, {'x'});
      cpu.sync(ms(1));
      EXPECT_EQ(ram(1), early ? " " : "x");
      EXPECT_EQ(fired(lcd).size(), early ? 1U : 0U);
    }
  });
}

TEST_P(base_protocol, keeps_time_at_1_ns) { keeps_time_at_a_resolution_of(sc_core::SC_NS); }
TEST_P(base_protocol, keeps_time_at_1_fs) { keeps_time_at_a_resolution_of(sc_core::SC_FS); }

TEST_P(base_protocol, holds_for_random_payloads) {
  expect_violations(lcd);
  std::mt19937 random{1666};
  const auto below = [&](unsigned limit) -> unsigned { return random() % limit; };
  int accepted = 0;
  simulate([&] {
    for (int i = 0; i < 3000 && !HasFailure(); ++i) {
      bytes data(12), mask(below(2) * below(10));
      for (auto& byte : data) byte = below(256);
      for (auto& byte : mask) byte = below(2) * 0xFF;
      transaction what{static_cast<tlm::tlm_command>(below(3)), 0x37 + below(6), data, below(10)};
      what.payload.set_data_length(below(10));
      if (!mask.empty()) what.enable(mask);
      const call how = below(2) == 0 ? call::blocking : call::non_blocking;
      accepted += cpu.transport(what, how) == tlm::TLM_OK_RESPONSE ? 1 : 0;
    }
  });
  EXPECT_GT(accepted, 500);
}

}  // namespace
}  // namespace lcdvp::testing
