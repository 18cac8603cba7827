#include "models/device/glass_check.hpp"

#include <utility>

#include "models/core/rules/checks.hpp"
#include "models/device/dot_shades.hpp"
#include "models/device/frame.hpp"
#include "models/panel/geometry.hpp"

namespace lcdvp::detail {
namespace {

constexpr picoseconds long_enough_to_see = 250ms;

}  // namespace

glass_check::glass_check(glass sheet, int com_pins)
    : sheet_{std::move(sheet)}, present_{crossings_of(sheet_, com_pins)} {}

glass_extent glass_check::extent() const {
  glass_extent found{std::vector<int>(pin_set::capacity)};
  for_each_crossing(sheet_, [&](int com, int seg) {
    found.segs_of_com[com] = std::max(found.segs_of_com[com], seg + 1);
  });
  for_each_dot(sheet_, [&](point /*corner*/, int /*com*/, int seg) {
    found.dot_segs = std::max(found.dot_segs, seg + 1);
  });
  return found;
}

void glass_check::operator()(chip_core& core, conditions& found) {
  if (!core.showing()) return;
  if (!core.type().is_below_range(core.inputs().vcc)) check_contrast(core, found);
  shown_.clear();
  for (ram& memory : core.rams()) {
    if (!memory.written(0, memory.size())) check_unwritten(core, memory, found);
  }
}

void glass_check::check_contrast(const chip_core& core, conditions& found) const {
  const dot_shades dots = shades_of(core, sheet_);
  if (dots.legible()) return;
  const range<volts>& rms = dots.rms;
  const std::string_view look = dots.too_dark()  ? "both dark"
                                : dots.lit < 0.5 ? "both pale"
                                                 : "alike";
  condition& added = found.add(rules::low_contrast, "", long_enough_to_see, [&] {
    return finding{
        concat("lit dots get ", rms.max, " RMS and unlit ones ", rms.min, ", so they look ", look),
        concat("this glass turns dark between ", sheet_.present_threshold(), " and ",
               sheet_.present_threshold() * sheet_.steepness),
        "", core.type().has_booster ? "" : "Adjust v0. A 3.3 V module needs it below ground."};
  });
  added.must_last = added.follows_vcc = true;
}

// A dot comes from unwritten RAM if it changes when that RAM is given other contents.
void glass_check::check_unwritten(chip_core& core, ram& memory, conditions& found) {
  if (shown_.empty()) draw_frame(core, 0, shown_);
  std::optional<crossing> dot;
  for (const std::uint8_t guess : {0x00, 0xFF, 0x11}) {
    memory.guess_unwritten(guess);
    draw_frame(core, 0, guessed_);
    dot = first_difference(shown_, guessed_, present_);
    if (dot) break;
  }
  memory.guess_unwritten(std::nullopt);
  if (!dot) return;
  // Drivers for chips without icons pass through modes that put the icon row on a line of text.
  const bool in_passing = memory.holds_icons() && sheet_.icons.empty();
  condition& added =
      found.add(rules::uninitialised_ram, memory.name(),
                in_passing ? long_enough_to_see : core.frame_period(), [&] {
                  const std::string shows =
                      concat(" shows on the glass, first at ", core.wiring().com_pins[dot->com],
                             " and SEG", dot->seg + 1);
                  if (!memory.destroyed_by().empty()) {
                    return destroyed_ram_finding(memory, concat(memory.name(), shows));
                  }
                  return finding{concat(memory.name(), " that was never written", shows),
                                 concat(memory.name(), " holds arbitrary data until it is written"),
                                 core.type().cites.reset};
                });
  added.must_last = in_passing;
}

}  // namespace lcdvp::detail
