// A plain TLM-2.0 initiator that stands in for a user's platform.
#pragma once

#include <gmock/gmock.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <functional>
#include <string>
#include <vector>

#include <lcdvp/bus_driver.hpp>
#include <lcdvp/display.hpp>

namespace lcdvp::testing {

using bytes = std::vector<std::uint8_t>;

inline sc_core::sc_time us(double count) { return {count, sc_core::SC_US}; }
inline sc_core::sc_time ms(double count) { return {count, sc_core::SC_MS}; }

struct transaction {
  transaction(tlm::tlm_command command, std::uint64_t address, bytes content, unsigned width = 0)
      : data{std::move(content)} {
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(width);
  }

  void enable(bytes lanes) {
    mask = std::move(lanes);
    payload.set_byte_enable_ptr(mask.data());
    payload.set_byte_enable_length(mask.size());
  }

  bytes data;
  bytes mask;
  tlm::tlm_generic_payload payload;
};

template <unsigned BusWidth = 32>
struct initiator : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<initiator, BusWidth> socket{"socket"};
  sc_core::sc_time delay;

  explicit initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}

  tlm::tlm_response_status send(transaction& what) {
    socket->b_transport(what.payload, delay);
    return what.payload.get_response_status();
  }
  tlm::tlm_response_status write(std::uint64_t address, bytes data, unsigned width = 0) {
    transaction what{tlm::TLM_WRITE_COMMAND, address, std::move(data), width};
    return send(what);
  }
  bytes read(std::uint64_t address, bytes sent = {0}) {
    transaction what{tlm::TLM_READ_COMMAND, address, std::move(sent)};
    EXPECT_EQ(send(what), tlm::TLM_OK_RESPONSE);
    return what.data;
  }
  /// Writes single bytes. The pause after each outlasts an HD66712's short instructions.
  void paced(std::uint64_t address, const bytes& values) {
    for (const auto word : values) {
      EXPECT_EQ(write(address, {word}), tlm::TLM_OK_RESPONSE);
      delay += us(40);
    }
  }
  void put(const std::string& text) { paced(4, {text.begin(), text.end()}); }
  bytes debug_read(std::uint64_t address, unsigned length) {
    transaction what{tlm::TLM_READ_COMMAND, address, bytes(length)};
    what.data.resize(socket->transport_dbg(what.payload));
    return what.data;
  }
  void sync(const sc_core::sc_time& more = sc_core::SC_ZERO_TIME) {
    sc_core::wait(delay + more);
    delay = sc_core::SC_ZERO_TIME;
  }
};

/// Keeps violations out of `sc_report`, where they would fail the test.
inline void expect_violations(controller& chip) {
  chip.log().set_sink([](const violation&) {});
}

inline std::vector<std::string> fired(controller& chip) {
  std::vector<std::string> rules;
  for (const violation& broken : chip.violations()) rules.push_back(broken.rule);
  return rules;
}

}  // namespace lcdvp::testing
