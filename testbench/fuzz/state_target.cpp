#include "testbench/fuzz/state_target.hpp"

#include <sstream>
#include <stdexcept>

#include "models/device/state_file.hpp"
#include "models/seam/operations.hpp"

namespace lcdvp::fuzz {
namespace {

void mend_checksum(std::vector<std::uint8_t>& bytes) {
  if (bytes.size() < 4) return;
  std::uint32_t sum = detail::checksum(bytes.data(), bytes.size() - 4);
  for (auto byte = bytes.end() - 4; byte != bytes.end(); ++byte, sum >>= 8) *byte = sum & 0xFF;
}

board board_named_in(const std::vector<std::uint8_t>& bytes) try {
  detail::state_fields fields = detail::unpack_state(bytes);
  static const std::vector<board> stock = boards::all();
  for (board module : stock) {
    if (module.name != fields["board/name"]) continue;
    module.bus = bus_named(fields["board/bus"]).value_or(module.bus);
    validate(module);
    return module;
  }
  return stock.front();
} catch (const std::invalid_argument&) {
  return boards::all().front();
}

link_wiring link_named_in(const std::vector<std::uint8_t>& bytes) try {
  const std::string name = detail::unpack_state(bytes)["board/link"].substr(0, 3);
  if (name == "pcf") return link_wiring::pcf8574();
  if (name == "mcp") return link_wiring::mcp23008();
  return name == "74h" ? link_wiring::hc595() : link_wiring{};
} catch (const std::invalid_argument&) {
  return {};
}

void use_bus(device& lcd, picoseconds now, unsigned pattern) {
  const bool rs = pattern % 3 != 0;
  const link_wiring& wiring = detail::link_of(lcd).wiring();
  if (wiring.has_backpack() && wiring.kind != link_kind::hc595) {
    if (pattern % 4 == 0) lcd.i2c().start(now, 10us, wiring.address << 1 | (rs ? 0 : 1));
    rs ? void(lcd.i2c().write(now, 1us, pattern)) : void(lcd.i2c().read(now, 10us));
  } else if (wiring.has_backpack() || lcd.bus().kind == bus_kind::serial) {
    for (int bit = 0; bit < 6; ++bit) lcd.shift(now, (pattern >> bit & 1) != 0);
  } else if (pattern % 5 == 0) {
    lcd.read(now, rs);
  } else {
    lcd.write(now, rs, pattern);
  }
  lcd.pins().edge(now, {pattern * 0x9E3779B1U, ~0U});
  lcd.pins().chip_levels(now);
}

void use(device& lcd) {
  lcd.trace_accesses([](const access& /*word*/) {});
  const picoseconds saved = detail::latest_time(lcd);
  picoseconds now = std::clamp<picoseconds>(saved, 0s, 78 * 24h);
  lcd.snapshot(now);
  lcd.levels(now);
  for (unsigned step = 0; step < 12; ++step) use_bus(lcd, now += step * 7us, step * 37 + 1);
  lcd.set_vcc(now, lcd.board().vcc * 1.1);
  lcd.set_reset(now += 1s, true);
  lcd.set_reset(now += 1s, false);
  lcd.violations(now += 1s);
  lcd.levels(now);
  lcd.pins().margins();
  std::ostringstream dump;
  lcd.dump(dump);
  lcd.trace_accesses(nullptr);
}

}  // namespace

std::string try_state_on(device& lcd, const std::vector<std::uint8_t>& bytes) {
  const std::vector<std::uint8_t> before = lcd.save();
  try {
    lcd.load(bytes);
  } catch (const std::invalid_argument& refusal) {
    if (lcd.save() != before) throw std::logic_error{"a refused state has changed the device"};
    return refusal.what();
  }
  use(lcd);
  return {};
}

std::string try_state(std::vector<std::uint8_t> bytes) {
  mend_checksum(bytes);
  const board module = board_named_in(bytes);
  device lcd{module, module.bus == bus_kind::m68_4 ? link_named_in(bytes) : link_wiring{}};
  return try_state_on(lcd, bytes);
}

}  // namespace lcdvp::fuzz
