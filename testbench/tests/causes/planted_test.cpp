// Seeded masters, each with one mistake or with its pins shuffled.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>
#include <regex>

#include "platform/outputs/reports/findings.hpp"
#include "platform/results/causes.hpp"
#include "platform/results/make_result.hpp"
#include "platform/wiring/mcu_pins.hpp"
#include "platform/wiring/wiring_hint.hpp"
#include "testbench/tests/causes/random_master.hpp"

namespace lcdvp::test {
namespace {

using namespace platform;

std::vector<int> usual_pins(hookup how) {
  if (how == hookup::backpack) return {0, 2, 4, 5, 6, 7};
  std::vector<int> pins(how == hookup::eight_lines ? 10 : 6);
  std::iota(pins.begin(), pins.end(), 0);
  return pins;
}

std::string pin_name(port_pin pin) { return fmt::format("P{}", pin.bit); }

wiring wiring_on(const std::vector<int>& pins) {
  pin_assignments ends{{"rs", pin_name({0, pins[0]})}, {"e", pin_name({0, pins[1]})}};
  for (std::size_t line = 2; line < pins.size(); ++line)
    ends[fmt::format("d{}", line + 8 - pins.size())] = pin_name({0, pins[line]});
  wiring wired = bus_wired_by(ends);
  for (wire& each : wired.wires) each.at = {0, std::stoi(each.end.substr(1))};
  return wired;
}

std::vector<std::vector<int>> offers_in(const hint& given) {
  std::vector<std::vector<int>> offers;
  const std::regex wire{R"(\b(rs|e|d\d)=P(\d+))"};
  for (std::sregex_iterator each{given.advice.begin(), given.advice.end(), wire}, end; each != end;
       ++each) {
    if ((*each)[1] == "rs") offers.emplace_back();
    offers.back().push_back(std::stoi((*each)[2]));
  }
  return offers;
}

/// Runs a master on a display that is wired to `pins`, and judges it as a host does.
session_result verdict_on(const random_master& master, hookup how, const std::vector<int>& pins) {
  board module = boards::hd44780_16x2();
  module.head_start = 0ms;
  const wiring wired = wiring_on(pins);
  module.bus = wired.bus;
  link_wiring link;
  if (how == hookup::backpack) {
    link = link_wiring::pcf8574();
    link.outputs.rs = pins[0];
    link.outputs.e = pins[1];
    std::copy_n(pins.begin() + 2, 4, link.outputs.data.begin());
    link.outputs.rw.reset();
  }
  device lcd{module};
  detail::connect(lcd, link);

  strobe_log log;
  pin_levels levels = wired.tied;
  if (how == hookup::backpack) lcd.i2c().start({}, {}, 0x27 << 1);
  for (const auto& [time, port, next] : master.changes) {
    log.add(time, port, next);
    how == hookup::backpack ? static_cast<void>(lcd.i2c().write(time, {}, next.high))
                            : lcd.pins().edge(time, levels = wired.levels_after(levels, 0, next));
  }
  detail::let_time_pass(lcd, master.now());
  detail::check_shown(lcd, master.now());
  run_result run;
  gather_findings(lcd, lcd.snapshot(master.now()), run);
  how == hookup::backpack ? add_backpack_wiring_hint(log, lcd, run.hints)
                          : add_wiring_hint(log, pin_name, "--pins", wired, lcd, run.hints);
  return make_result(module, {std::move(run)});
}

std::string first_row(const session_result& result) {
  const std::string& row = result.typical().snapshots.back().text.at(0);
  return row.substr(0, row.find_last_not_of(' ') + 1);
}

TEST(planted, one_mistake_on_sound_wiring_comes_first_and_no_hint_blames_the_bus) {
  const std::pair<mistake, std::string> mistakes[] = {
      {mistake::short_wait_after_clear, "write-while-busy"},
      {mistake::unwritten_pattern, "uninitialised-ram"},
      {mistake::bad_address, "bad-address"},
      {mistake::text_in_patterns, "text-in-cgram"},
      {mistake::text_off_glass, "text-off-glass"},
      {mistake::early_start, "access-during-reset"},
      {mistake::no_wait_after_word, "write-while-busy"},
      {mistake::short_pulse, "bus-timing"}};
  for (unsigned seed = 0; seed < 1000; ++seed) {
    std::mt19937 random{seed};
    const auto how = static_cast<hookup>(seed % 3);
    const auto& [planted, name] = mistakes[random() % (how == hookup::backpack ? 6 : 8)];
    const random_master master{random, how, usual_pins(how), planted};
    const session_result result = verdict_on(master, how, usual_pins(how));
    SCOPED_TRACE(fmt::format("seed {}, {}", seed, name));
    for (const hint& each : result.typical().hints) EXPECT_FALSE(blames_bus(each)) << each.message;
    const std::vector<finding_group> findings = grouped_findings(result, /*merge=*/true);
    ASSERT_FALSE(findings.empty());
    EXPECT_EQ(findings.front().name, name) << findings.front().first.message;
  }
}

TEST(planted, a_master_with_no_mistake_has_no_finding) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random{seed};
    const auto how = static_cast<hookup>(seed % 3);
    const random_master master{random, how, usual_pins(how), mistake::none};
    const session_result result = verdict_on(master, how, usual_pins(how));
    EXPECT_EQ(first_row(result), master.text) << seed;
    for (const finding_group& each : grouped_findings(result, /*merge=*/true))
      ADD_FAILURE() << seed << ": " << each.first.message;
  }
}

TEST(planted, with_the_pins_shuffled_the_offered_wiring_gives_the_text) {
  constexpr int masters = 300;
  int first_offers = 0;
  for (unsigned seed = 0; seed < masters; ++seed) {
    std::mt19937 random{seed};
    const auto how = static_cast<hookup>(seed % 3);
    // The master's pins are out of order in one half of the runs, and those given in the other.
    std::vector<int> own = usual_pins(how), given = own;
    std::vector<int>& shuffled = seed % 2 == 0 ? own : given;
    while (own == given) std::shuffle(shuffled.begin(), shuffled.end(), random);
    const random_master master{random, how, own, mistake::none};
    const session_result result = verdict_on(master, how, given);
    const std::vector<hint>& hints = result.typical().hints;
    if (hints.empty() || hints.front().name != "wiring") continue;
    // Some lines can change places with no sign but in the digits, so both ways are offered.
    std::vector<std::string> rows;
    for (const std::vector<int>& pins : offers_in(hints.front()))
      rows.push_back(first_row(verdict_on(master, how, pins)));
    EXPECT_THAT(rows, ::testing::Contains(master.text)) << seed << ": " << hints.front().advice;
    first_offers += rows.at(0) == master.text ? 1 : 0;
  }
  // A few shuffles give text and instructions that could be meant, and so get no offer.
  EXPECT_GE(first_offers, masters * 95 / 100);
}

}  // namespace
}  // namespace lcdvp::test
