#include "platform/wiring/fit_backpack.hpp"

#include "models/device/backpack/backpack_decoder.hpp"
#include "platform/input/backpack_options.hpp"

namespace lcdvp::platform {
namespace {

std::string missing_strobe_warning(backpack_wiring wiring) {
  std::string text = "the board has two chips, but the backpack has no e2 to reach the second; ";
  if (!wiring.rw) return text + "give it in --backpack-pins";
  std::swap(wiring.rw, wiring.e2);
  return text + "if it is in the place of R/W, give --backpack-pins " + wiring_text(wiring);
}

}  // namespace

std::unique_ptr<detail::backpack> fit_backpack(host_context& context,
                                               const std::optional<detail::backpack_spec>& spec,
                                               bus_target& target) {
  if (!spec) return nullptr;
  any_display& lcd = context.lcd();
  if (lcd.bus().chips == 2 && !spec->wiring.e2) context.warn(missing_strobe_warning(spec->wiring));
  return std::make_unique<detail::backpack>(
      *spec, context.pins(target, detail::make_backpack_decoder), &lcd.log(), lcd.board().vcc,
      [&lcd](bool lit) { lcd.set_backlight(lit); });
}

std::uint32_t link_pins(detail::backpack* backpack) {
  const bool has_latch = backpack != nullptr && backpack->shift_register() != nullptr;
  return pin::scl | pin::sda | (has_latch ? pin::cs : 0);
}

}  // namespace lcdvp::platform
