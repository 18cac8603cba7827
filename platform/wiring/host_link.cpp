#include "platform/wiring/host_link.hpp"

#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {
namespace {

std::string missing_strobe_warning(backpack_wiring outputs) {
  std::string text = "the board has two chips, but the backpack has no e2 to reach the second; ";
  if (!outputs.rw) return text + "give it in --backpack-pins";
  std::swap(outputs.rw, outputs.e2);
  return text + "if it is in the place of R/W, give --backpack-pins " + outputs_of(outputs).text();
}

}  // namespace

detail::link& connect_host(host_context& context, const link_wiring& wiring,
                           detail::link_taps taps) {
  if (wiring.has_backpack() && context.lcd().bus().chips > 1 && !wiring.outputs.e2)
    context.warn(missing_strobe_warning(wiring.outputs));
  taps.on_pins = context.record_pins();
  return detail::connect(context.board(), wiring, std::move(taps));
}

std::string unanswered_text(const detail::link& link) {
  if (link.has_answered()) return "the backpack answered, but made no pulse on E";
  return link.unanswered_addresses().empty() ? "" : link.unanswered_text();
}

}  // namespace lcdvp::platform
