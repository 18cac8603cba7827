// Puts a recording chip behind all three sockets.
#pragma once

#include <lcdvp/sockets.hpp>

#include "testbench/tests/pins/recording_chip.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::test {

/// A debugger finds C3 in the status register, 5A in the data register, and four bytes of RAM.
struct socketed_chip : sc_core::sc_module, recording_chip<detail::socket_target> {
  bus_spec spec;
  std::array<bus_target*, 4>& windows = windows_;
  parallel_socket<> parallel{"parallel", *this};
  serial_socket<> serial{"serial", *this};
  addressed_socket<> addressed{"addressed", *this};
  /// The serial bus is written down as "[" and "]" for chip select, with the bytes between them.
  std::string frames;
  picoseconds last_select{};
  std::array<std::uint8_t, 4> ram{1, 2, 3, 4};

  explicit socketed_chip(const sc_core::sc_module_name& id, bus_kind kind = bus_kind::m68_8)
      : sc_module{id} {
    bus_ = &spec;
    spec = bus_at_5v(kind);
    spec.format = detail::serial_format::addressed;
    spec.serial.write = spec.serial.read = {{"tSCYC", 1us}, {"tSCH", 400ns}, {"tSCL", 400ns}};
    spec.serial.select_setup = {"tCSU", 60ns};
    spec.serial.select_hold = {"tCH", 200ns};
  }

  void select(picoseconds now, bool selected) override {
    frames += selected ? '[' : ']';
    last_select = now;
  }
  std::optional<bool> shift(picoseconds, bool input) override {
    byte_ = byte_ << 1 | (input ? 1 : 0);
    if (++bits_ % 8 == 0) frames += detail::hex(byte_);
    return {};
  }

  std::uint16_t peek_cycle(picoseconds, std::uint64_t, bool rs) override {
    return rs ? 0x5A : 0xC3;
  }
  std::optional<std::uint8_t> peek_ram(std::uint64_t address) override {
    const std::uint64_t offset = address - ram_base;
    return offset < ram.size() ? std::optional{ram[offset]} : std::nullopt;
  }
  bool poke_ram(picoseconds, std::uint64_t address, std::uint8_t value) override {
    const std::uint64_t offset = address - ram_base;
    if (offset < ram.size()) ram[offset] = value;
    return offset < ram.size();
  }

 private:
  std::uint8_t byte_ = 0;
  int bits_ = 0;
};

using bytes = std::vector<std::uint8_t>;

/// A request is a payload with its own data and byte enables.
struct request : tlm::tlm_generic_payload {
  bytes data, mask;

  request(tlm::tlm_command command, std::uint64_t address, bytes content, bytes enables = {},
          unsigned width = 0)
      : data{std::move(content)}, mask{std::move(enables)} {
    set_command(command);
    set_address(address);
    set_data_ptr(data.data());
    set_data_length(data.size());
    set_byte_enable_ptr(mask.empty() ? nullptr : mask.data());
    set_byte_enable_length(mask.size());
    set_streaming_width(width);
  }
};

/// Calls a socket directly, and returns the response.
template <class Socket>
tlm::tlm_response_status send(Socket& socket, tlm::tlm_generic_payload& payload) {
  sc_core::sc_time delay;
  socket.get_base_export()->b_transport(payload, delay);
  return payload.get_response_status();
}

template <class Socket>
tlm::tlm_response_status write(Socket& socket, std::uint64_t address, bytes data) {
  request what{tlm::TLM_WRITE_COMMAND, address, std::move(data)};
  return send(socket, what);
}

}  // namespace lcdvp::test
