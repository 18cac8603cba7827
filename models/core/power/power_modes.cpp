#include "models/core/power/power_modes.hpp"

#include <array>

namespace lcdvp::detail {
namespace {

constexpr picoseconds oscillator_start = 10ms;

// A dot comes from a byte that is at risk if it changes with that byte.
std::optional<int> first_common_at_risk(const chip_core& chip, ram& memory,
                                        const std::optional<glass_extent>& glass) {
  constexpr int band = 32;  // The search compares this many lines at a time.
  const raster_source& raster = chip.raster();
  const auto row_on_glass = [&](int line) {
    scan_position at = chip.position();
    at.line = line;
    pin_set dots = raster.row(at, 0);
    if (glass) dots.keep_first(glass->segs_of_com[raster.commons(line).first]);
    return dots;
  };
  std::array<pin_set, band> shown;
  for (int first = 0; first < chip.shape().lines; first += band) {
    const int count = std::min(band, chip.shape().lines - first);
    for (int line = 0; line < count; ++line) shown[line] = row_on_glass(first + line);
    for (const std::uint8_t bits : {0xFF, 0x55, 0x11}) {
      memory.invert_at_risk(bits);
      int line = 0;
      while (line < count && shown[line] == row_on_glass(first + line)) ++line;
      memory.invert_at_risk(bits);
      if (line < count) return raster.commons(first + line).first;
    }
  }
  return std::nullopt;
}

}  // namespace

void power_modes::set(chip_core& chip, bool slp, bool stb) {
  if (stb != stb_ || (!stb && slp != slp_)) chip.changed();
  if (stb && !stb_) {
    chip.run_oscillator(false);
    for (ram& memory : chip.rams()) {
      if (!memory.holds_patterns()) memory.put_at_risk();
    }
  }
  slp_ = slp;
  stb_ = stb;
  if (stb || chip.clock().running()) return;
  chip.run_oscillator(true);
  chip.report(rules::oscillator_not_stable, "STB", [] {
    return finding{"standby was cancelled with the oscillator still halted",
                   "start oscillation and a wait of 10 ms must come before STB = 0",
                   "Standby Mode"};
  });
}

void power_modes::start_oscillation(chip_core& chip) {
  if (chip.clock().running()) return;
  chip.run_oscillator(true);
  chip.timer().settle_at(chip.now() + oscillator_start);
  chip.changed();
}

void power_modes::report_unstable_oscillator(const chip_core& chip) {
  if (chip.late()) return;
  chip.report(rules::oscillator_not_stable, "wait", [&] {
    const picoseconds started = chip.timer().settled_at() - oscillator_start;
    return finding{concat("a write arrived ", chip.now() - started, " after start oscillation"),
                   concat("the oscillator needs ", oscillator_start, " to become stable"),
                   "Standby Mode"}
        .measuring(chip.now() - started, oscillator_start);
  });
}

void power_modes::report_refusal(const chip_core& chip, std::string_view name) const {
  chip.report(rules::access_while_asleep, "", [&] {
    return finding{
        concat(name, " arrived in ", stb_ ? "standby" : "sleep", ", and is lost"),
        "the chip keeps its RAM and display registers closed until it is woken",
        stb_ ? "Standby Mode" : "Sleep Mode",
        stb_ ? "Send start oscillation, wait 10 ms, and clear STB first." : "Clear SLP first."};
  });
}

void power_modes::find_conditions(const chip_core& chip, conditions& found) {
  if (!chip.showing()) return;
  // The search changes the RAM only for a moment, which spares it a copy of the chip.
  for (ram& memory : const_cast<chip_core&>(chip).rams()) {
    if (!memory.at_risk(0, memory.size())) continue;
    const std::optional<int> com = first_common_at_risk(chip, memory, found.glass);
    if (!com) continue;
    found.add(rules::not_restored_after_standby, "", a_sequence, [&] {
      return finding{concat(memory.name(), " that has not been written since standby shows on ",
                            chip.wiring().com_pins[*com]),
                     "RAM and registers may lose their contents in standby", "Power Control"};
    });
    return;
  }
}

void power_modes::list_state(state_list& list) {
  list.add_register("SLP", slp_);
  list.add_register("STB", stb_);
}

}  // namespace lcdvp::detail
