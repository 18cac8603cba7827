#include "platform/wiring/host_link.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/wiring/wiring.hpp"
#include "tlm_sockets/socket_target.hpp"

namespace lcdvp::platform {
namespace {

std::string missing_strobe_warning(backpack_wiring outputs) {
  std::string text = "the board has two chips, but the backpack has no e2 to reach the second; ";
  if (!outputs.rw) return text + "give it in --backpack-pins";
  std::swap(outputs.rw, outputs.e2);
  return text + "if it is in the place of R/W, give --backpack-pins " + outputs_of(outputs).text();
}

std::string where_devices_are(const link_wiring& wired, const bus_spec& bus) {
  if (wired.kind == link_kind::hc595) return "a 74HC595 is not an I2C device";
  if (wired.has_backpack()) return fmt::format("the backpack is at {:02X}", wired.address);
  if (!detail::takes_i2c(bus)) return "--backpack ADDRESS adds a PCF8574";
  const unsigned own = detail::i2c_address_of(bus);
  return fmt::format("the chip is at {:02X} and {:02X}", own, own + 1);
}

}  // namespace

detail::link& connect_host(host_context& context, const link_wiring& wiring,
                           detail::link_taps taps) {
  if (wiring.has_backpack() && context.lcd().bus().chips > 1 && !wiring.outputs.e2)
    context.warn(missing_strobe_warning(wiring.outputs));
  taps.on_pins = context.record_pins();
  return detail::connect(context.board(), wiring, std::move(taps));
}

std::string unanswered_text(const detail::link& link, const bus_spec& bus) {
  if (link.has_answered()) return "the backpack answered, but made no pulse on E";
  if (link.unanswered_addresses().empty()) return {};
  return fmt::format("nothing answered I2C address {:02X}: {}",
                     fmt::join(link.unanswered_addresses(), ", "),
                     where_devices_are(link.wiring(), bus));
}

}  // namespace lcdvp::platform
