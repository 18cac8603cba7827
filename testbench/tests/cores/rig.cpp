#include "rig.hpp"

#include <algorithm>
#include <stdexcept>

#include "models/core/text/encoding.hpp"
#include "models/device/board_views.hpp"
#include "models/device/frame.hpp"
#include "rule_coverage.hpp"

namespace lcdvp::test {

rig::rig(const board& module) : board_{module} {
  count_fired_rules(board_.log(), module.chip);
  pace(true);
}

words rig::encode(std::string_view text) { return detail::encode(core(), text); }

void rig::print(std::string_view text) { data(encode(text)); }

void rig::next_cycle_at(picoseconds time) {
  const picoseconds start = time - chip_.bus().parallel.write.shortest_cycle();
  if (start < now()) throw std::logic_error{"too late for a cycle at " + to_string(time)};
  pace(false);
  wait_until(start);
}

void rig::pace(bool on) {
  master_.set_pacing([this, on] { return on ? chip_.core().ready_at() : never; });
}

void rig::reset() {
  pulse_reset(core().reset_pulse());
  wait_until_ready();
}

void rig::pulse_reset(picoseconds length) {
  chip_.set_reset(now(), true);
  wait(length);
  chip_.set_reset(now(), false);
}

strings rig::text() {
  strings rows = detail::text_of(board_, now());
  for (std::string& row : rows) row.erase(row.find_last_not_of(' ') + 1);
  return rows;
}

drive_pattern rig::pattern() { return detail::pattern_of(core()); }

std::string rig::dots(std::string_view com, std::size_t first_seg, std::size_t count) {
  const auto& names = core().type().com_pins;
  const auto pin = std::find(names.begin(), names.end(), com);
  if (pin == names.end()) throw std::logic_error{"the chip has no " + std::string{com}};
  const drive_pattern drive = pattern();
  const pin_set lit = drive.frames.empty() ? pin_set{} : drive.frames[0][pin - names.begin()];
  std::string row;
  for (int seg = 0; seg < drive.seg_pins; ++seg) row += lit[seg] ? '#' : '.';
  return row.substr(first_seg, count);
}

strings rig::fired() {
  strings names;
  for (const violation& broken : violations()) {
    names.push_back(broken.symbol.empty() ? broken.rule : broken.rule + ':' + broken.symbol);
  }
  return names;
}

}  // namespace lcdvp::test
