#pragma once

#include <lcdvp/lcdvp.h>

#include <lcdvp/device.hpp>

#include "models/seam/operations.hpp"
#include "platform/bindings/c/agenda.hpp"
#include "platform/bindings/c/caller_origins.hpp"
#include "platform/bindings/c/guard.hpp"
#include "platform/results/history_keeper.hpp"
#include "platform/results/waiver.hpp"
#include "tlm_sockets/word_master.hpp"

struct lcdvp_device {
  lcdvp_device(const lcdvp::board& module, const lcdvp::link_wiring& wiring);
  lcdvp_device(const lcdvp_device&) = delete;
  lcdvp_device& operator=(const lcdvp_device&) = delete;

  lcdvp::bindings::caller_origins origins;
  std::vector<lcdvp::platform::waiver> waivers;
  lcdvp::device device;
  lcdvp::bindings::agenda agenda;
  std::unique_ptr<lcdvp::platform::history_keeper> history;

  /// Every call that has a time passes it through here.
  lcdvp::picoseconds reach(std::int64_t now) {
    const lcdvp::picoseconds time = lcdvp::detail::checked_time(lcdvp::picoseconds{now});
    agenda.reach(time);
    return time;
  }
  /// Something other than a word may have changed the screen.
  void note_change(std::int64_t now) const {
    if (history) history->screens().plan_look(lcdvp::picoseconds{now});
  }

  std::optional<lcdvp::word_master> master;
  std::vector<std::uint16_t> reads;
  std::optional<std::string> interruption;
  bool ended_strictly = false;

  struct pin_history {
    lcdvp::picoseconds last_edge{};
    lcdvp::picoseconds drive_from = lcdvp::never;
    std::uint32_t ever_driven = 0, ever_high = 0, ever_low = 0;
    std::optional<bool> in_reset;  ///< Empty until RESET* is found to be connected.
  } pins;

  struct input_history {
    lcdvp::pin_levels levels;
    std::optional<lcdvp::picoseconds> clock_rose;
    lcdvp::picoseconds clock_stops_at = lcdvp::never;
  } inputs;

  struct listeners {
    std::function<void(const lcdvp::violation&)> violation;
    std::function<void(const lcdvp::access&)> word;
    bool hears_violations = false, hears_words = false;  ///< The device has been told to call them.
  } listeners;

  struct returned_values {
    std::string text;
    std::vector<std::uint8_t> bytes;
    std::vector<std::uint16_t> words;
    lcdvp_info info{};
    lcdvp_violation violation{};
    std::vector<std::string> pins;
    std::vector<const char*> pin_names;
    std::vector<double> volts;
    lcdvp_voltages voltages{};
  } returned;

  const char* keep(std::string text) { return (returned.text = std::move(text)).c_str(); }
  const std::uint8_t* keep(std::vector<std::uint8_t> bytes) {
    return (returned.bytes = std::move(bytes)).data();
  }
};

namespace lcdvp::bindings {

template <class Action>
auto with_handle(lcdvp_device* lcd, const Action& action) noexcept {
  return guarded([&] { return action(*required(lcd, "the device")); });
}

/// The serial bus, with START, STOP and acknowledge.
inline constexpr std::string_view i2c_bus = "i2c";

inline pin_levels from_c(lcdvp_levels levels) {
  return {levels.high & levels.driven, levels.driven, levels.unknown & levels.driven};
}
/// It points into both arguments.
lcdvp_violation to_c(const violation& broken, const std::string& text);

/// For the finding that the master never accessed the chip. Empty if no pin was ever driven.
std::string what_the_pins_did(const lcdvp_device& self);
std::uint32_t wired_pins(const device& lcd);
std::uint32_t wired_inputs(const device& lcd);
std::string_view bus_name(const device& lcd);

}  // namespace lcdvp::bindings
