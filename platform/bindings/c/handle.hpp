#pragma once

#include <lcdvp/lcdvp.h>

#include <lcdvp/device.hpp>

#include "models/seam/operations.hpp"
#include "platform/bindings/c/caller_origins.hpp"
#include "platform/bindings/c/guard.hpp"
#include "platform/results/waiver.hpp"
#include "tlm_sockets/word_master.hpp"

struct lcdvp_device {
  lcdvp_device(const lcdvp::board& module, const lcdvp::link_wiring& wiring);
  lcdvp_device(const lcdvp_device&) = delete;
  lcdvp_device& operator=(const lcdvp_device&) = delete;

  lcdvp::bindings::caller_origins origins;
  std::vector<lcdvp::platform::waiver> waivers;
  lcdvp::device device;

  std::optional<lcdvp::word_master> master;
  std::vector<std::uint16_t> reads;
  std::optional<std::string> interruption;

  struct pin_history {
    lcdvp::picoseconds last_edge{};
    lcdvp::picoseconds drive_from = lcdvp::never;
    std::uint32_t ever_driven = 0;
    std::optional<bool> in_reset;  ///< Empty until RESET* is found to be connected.
  } pins;

  struct returned_values {
    std::string text;
    std::vector<std::uint8_t> bytes;
    std::vector<std::uint16_t> words;
    lcdvp_info info{};
    lcdvp_violation violation{};
  } returned;

  const char* keep(std::string text) { return (returned.text = std::move(text)).c_str(); }
  const std::uint8_t* keep(std::vector<std::uint8_t> bytes) {
    return (returned.bytes = std::move(bytes)).data();
  }
};

namespace lcdvp::bindings {

inline picoseconds checked_time(std::int64_t now) { return detail::checked_time(picoseconds{now}); }

template <class Action>
auto with_handle(lcdvp_device* lcd, const Action& action) noexcept {
  return guarded([&] { return action(*required(lcd, "the device")); });
}

/// The serial bus, with START, STOP and acknowledge.
inline constexpr std::string_view i2c_bus = "i2c";

std::uint32_t wired_pins(const device& lcd);
std::string_view bus_name(const device& lcd);

}  // namespace lcdvp::bindings
