// No bus traffic, however wrong, crashes, hangs or throws. The sanitizers find the crashes.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <iostream>

#include "models/boards/rule_lookup.hpp"
#include "models/core/polarities.hpp"
#include "models/core/text/unicode.hpp"
#include "models/device/board_views.hpp"
#include "models/device/evidence/trial.hpp"
#include "models/device/frame.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/integrator.hpp"
#include "models/panel/summaries.hpp"
#include "testbench/tests/traffic/bad_master.hpp"

namespace lcdvp::test {
namespace {

using detail::chip_core;
using detail::running_board;

constexpr int steps = 400;

/// LCDVP_SEEDS=1000 makes a longer search.
unsigned seeds() {
  const char* count = std::getenv("LCDVP_SEEDS");
  return count != nullptr ? std::stoul(count) : 2;
}

/// Reads all the outputs that a panel, a report or a window would.
class output_reader {
 public:
  explicit output_reader(const glass& sheet) : sheet_{sheet}, panel_{sheet} {}

  bool saw_dots = false;

  void follow_scan(const chip_core& running) {
    const auto core = running.clone();
    core->set_log(std::nullopt);
    for (int count = 0; count < 3 && core->scanning(); ++count) {
      const detail::scan_position at = core->position();
      ASSERT_TRUE(at.line >= 0 && at.line < core->shape().lines) << at.line;
      const picoseconds end = core->clock().time_of(at.line_end);
      ASSERT_GT(end.count(), core->now().count()) << "the scan would spin";

      const detail::polarity_rails& rails = detail::polarities.at(core->raster().polarity(at));
      drive_levels com{{},
                       static_cast<std::uint16_t>(core->wiring().com_pins.size()),
                       rails.com_selected,
                       rails.com_idle,
                       at.line == 0};
      core->raster().commons(at.line).add_to(com.active);
      drive_levels seg{core->raster().row(at, 0), static_cast<std::uint16_t>(core->seg_pins()),
                       rails.seg_on, rails.seg_off};
      seg.active.keep_first(seg.pins);
      saw_dots = saw_dots || (core->showing() && seg.active.any());
      panel_time_ += end - core->now();
      panel_.hold(detail::wire_levels{{com}, {seg}, core->supply(core->now()).rails}, panel_time_);
      EXPECT_GE(core->extension().dot_clocks, 1);
      core->advance(end);
    }
  }

  void take_picture(running_board& lcd, picoseconds now) const {
    lcd.look(now);
    const detail::chip_on_bus& chip = lcd.chips().front();
    const chip_core& core = chip.core();
    for (const std::string& row : detail::text_of(lcd, now)) {
      EXPECT_EQ(detail::to_utf8(detail::from_utf8(row)), row);
    }
    EXPECT_FALSE(std::isnan(core.supply_current().value));
    EXPECT_FALSE(std::isnan(chip.average_current().value));
    for (const exposure& seen : {detail::expose(detail::pattern_of(core)), panel_.measured()}) {
      const auto darkness = shade(sheet_, seen).darkness;
      EXPECT_TRUE(std::all_of(darkness.begin(), darkness.end(), [](float dark) {
        return dark == shade_grid::no_dot || (dark >= 0 && dark <= 1);
      }));
    }
  }

 private:
  const glass& sheet_;
  detail::line_integrator panel_;
  picoseconds panel_time_{};
};

void expect_only_its_own_rules(running_board& lcd, picoseconds now) {
  const auto& rules = lcd.type().rules;
  EXPECT_FALSE(lcd.violations(now).empty());
  for (const hint& each : detail::tried_hints(lcd))
    EXPECT_FALSE(each.message.empty() || each.advice.empty()) << each.name;
  for (const violation& broken : lcd.violations(now)) {
    EXPECT_TRUE(std::any_of(rules.begin(), rules.end(),
                            [&](const rule* known) { return known->name == broken.rule; }))
        << broken.rule << " is not among the chip's rules";
    for (const rule* known : rules) {
      if (known->name != broken.rule || broken.symbol.empty()) continue;
      const auto symbols = detail::symbols_of(detail::type_of(*known), lcd.type());
      EXPECT_NE(std::count(symbols.begin(), symbols.end(), broken.symbol), 0)
          << broken.rule << ':' << broken.symbol << " cannot be waived";
    }
    EXPECT_FALSE(broken.message.empty()) << broken.rule;
  }
}

/// Cycles the power, resets the chip and sends fixed words. Returns the RAM and the text, which
/// must not depend on what came before.
std::vector<std::uint32_t> after_restart(running_board& lcd, const board& module, picoseconds now) {
  detail::chip_on_bus& chip = lcd.chips().front();
  word_master master{chip.bus(), chip};
  master.set_pacing([&] { return chip.core().ready_at(); });
  master.wait_until(std::max(now, chip.core().now()) + 1s);
  chip.set_supply(master.now(), {0_V, {}, {}, {}});
  master.wait(1s);
  chip.set_supply(master.now(), {module.vcc, module.vci, module.vlcd, {}});
  chip.set_reset(master.now(), true);
  master.wait(1s);
  chip.set_reset(master.now(), false);

  random_source random{1};
  for (int count = 0; count < 60; ++count) {
    const bool rs = count % 2 != 0;
    master.write(rs, {static_cast<std::uint16_t>(random.below(rs || count % 4 == 0 ? 256 : 0x14))});
  }
  std::vector<std::uint32_t> state;
  for (const detail::ram& memory : chip.core().rams()) {
    for (int address = 0; address < memory.size(); ++address) state.push_back(memory[address]);
  }
  for (const std::string& row : detail::text_of(lcd, master.now())) {
    state.insert(state.end(), row.begin(), row.end());
  }
  return state;
}

struct wiring {
  board module;
  entry way;

  friend std::ostream& operator<<(std::ostream& out, const wiring& each) {
    std::string name = detail::concat(each.module.name, '_', each.module.bus,
                                      each.way == entry::pins ? "_pins" : "_cycles");
    std::replace(name.begin(), name.end(), '-', '_');
    return out << name;
  }
};

std::vector<wiring> all_wirings() {
  std::vector<wiring> all;
  for (board& module : boards::all()) {
    for (const bus_kind bus : chip_named(module.chip).buses) {
      module.bus = bus;
      all.insert(all.end(), {{module, entry::cycles}, {module, entry::pins}});
    }
  }
  return all;
}

class wrong_traffic : public ::testing::TestWithParam<wiring> {};

TEST_P(wrong_traffic, does_no_harm_that_a_restart_does_not_mend) {
  bool saw_dots = false;
  // More seeds follow until one has lit a dot, so that the rows are tested too.
  for (unsigned seed = 1; (seed <= seeds() || !saw_dots) && !HasFailure(); ++seed) {
    // The seed is printed at once, since a sanitizer ends the process.
    std::cerr << GetParam() << ", seed " << seed << '\n';
    ASSERT_LT(seed, seeds() + 30) << "no dot was ever lit";
    random_source random{seed};
    const board module = varied(GetParam().module, random);
    running_board watched{module};
    running_board unwatched{static_cast<const chip_settings&>(module)};
    watched.observers().accesses.add(
        [](const access& word) { EXPECT_FALSE(word.meaning.empty()); });
    output_reader outputs{module.glass};

    bad_master master{watched, GetParam().way, seed};
    bad_master unwatched_master{unwatched, GetParam().way, seed};
    for (int step = 1; step <= steps; ++step) {
      master.step();
      unwatched_master.step();
      unwatched.reach(unwatched_master.now());
      if (random.one_in(4)) outputs.follow_scan(watched.chips().front().core_at(master.now()));
      watched.reach(master.now());
      if (random.one_in(100)) outputs.take_picture(watched, master.now());
    }
    saw_dots = saw_dots || outputs.saw_dots;
    EXPECT_EQ(master.answers(), unwatched_master.answers()) << "looking has changed the chip";
    expect_only_its_own_rules(watched, master.now());

    running_board fresh{module};
    EXPECT_EQ(after_restart(watched, module, master.now()),
              after_restart(fresh, module, master.now()));
  }
}

INSTANTIATE_TEST_SUITE_P(each, wrong_traffic, ::testing::ValuesIn(all_wirings()),
                         ::testing::PrintToStringParamName{});

}  // namespace
}  // namespace lcdvp::test
