// The value that `contrast` advises is tried on a new device.
#include <regex>

#include "hinted_device.hpp"

namespace lcdvp::test {
namespace {

using benchmarks::lit_board;
using ::testing::Contains;
using ::testing::Not;

struct outcome {
  std::vector<hint> hints;
  std::vector<std::string> fired;
};

outcome show_text(const lit_board& setup) {
  paced_device rig{setup.module};
  play(rig, setup.start);
  rig.data(setup.noise(8));
  rig.master.wait(1s);
  return {rig.lcd.hints(rig.now()), rig.fired()};
}

/// Returns the advice of the one hint, which must be `contrast`.
std::string contrast_advice(const lit_board& setup, const char* look) {
  const auto [hints, fired] = show_text(setup);
  EXPECT_THAT(fired, Contains("low-contrast"));
  EXPECT_EQ(hints.size(), 1U);
  EXPECT_EQ(hints.at(0).name, "contrast");
  EXPECT_THAT(hints.at(0).message, HasSubstr(look));
  return hints.at(0).advice;
}

std::string value_after(const std::string& advice, const std::string& name) {
  std::smatch found;
  EXPECT_TRUE(std::regex_search(advice, found, std::regex{name + "(-?[0-9A-F.]*[0-9A-F])"}))
      << advice;
  return found[1];
}

void expect_legible(const lit_board& setup) {
  const auto [hints, fired] = show_text(setup);
  EXPECT_THAT(hints, IsEmpty());
  EXPECT_THAT(fired, Not(Contains("low-contrast")));
  EXPECT_THAT(fired, Not(Contains("supply-range")));
}

TEST(contrast, gives_a_v0_that_works) {
  for (const auto& [vcc, v0, look] : {std::tuple{5.0, 2.5, "too pale"},
                                      {5.0, 5.0, "too pale"},
                                      {3.3, 0.0, "too pale"},
                                      {5.0, -2.0, "too dark"}}) {
    lit_board setup = benchmarks::lit_hd44780();
    setup.module.vcc = volts{vcc};
    setup.module.v0 = volts{v0};
    const std::string advice = contrast_advice(setup, look);
    EXPECT_THAT(advice, HasSubstr(vcc < 4 ? "negative supply" : "Turn the contrast trimmer"));
    setup.module.v0 = volts{std::stod(value_after(advice, "v0="))};
    EXPECT_NEAR(vcc - setup.module.v0.value, 4.5, 0.25);  // The stock glass is made for 4.5 V.
    expect_legible(setup);
  }
}

TEST(contrast, gives_a_ladders_resistor_that_works) {
  for (const auto& [good, resistor, look] : {std::tuple{benchmarks::lit_hd66712(), 0.0, "too dark"},
                                             {benchmarks::lit_hd66712(), 47e3, "too pale"},
                                             {benchmarks::lit_hd66730(), 100e3, "too pale"}}) {
    lit_board setup = good;
    setup.module.ladder.contrast = ohms{resistor};
    setup.module.ladder.contrast =
        ohms{1000 * std::stod(value_after(contrast_advice(setup, look), "contrast="))};
    expect_legible(setup);
  }
}

TEST(contrast, asks_for_more_supply_if_no_resistor_would_do) {
  lit_board setup = benchmarks::lit_hd66712();
  setup.module.vcc = 2.7_V;
  setup.module.vlcd = volts{std::stod(value_after(contrast_advice(setup, "too pale"), "vlcd="))};
  expect_legible(setup);
}

TEST(contrast, gives_a_ct_that_works) {
  using setter = void (*)(lit_board&, int);
  const setter by_instruction = [](lit_board& setup, int ct) {
    setup.cmd(
        {static_cast<std::uint16_t>(0x10 | ct >> 3), static_cast<std::uint16_t>(0x18 | (ct & 7))});
  };
  const setter by_register = [](lit_board& setup, int ct) { setup.start.at(5).value = ct; };
  for (const auto& [good, set_ct, wrong, look] :
       {std::tuple{benchmarks::lit_hd66704(), by_instruction, 0x1E, "too dark"},
        {benchmarks::lit_hd66726(), by_instruction, 0x00, "too pale"},
        {benchmarks::lit_hd66726(), by_instruction, 0x1E, "too dark"},
        {benchmarks::lit_hd66751s(), by_register, 0x00, "too pale"}}) {
    SCOPED_TRACE(good.module.chip);
    lit_board setup = good;
    set_ct(setup, wrong);
    set_ct(setup, std::stoi(value_after(contrast_advice(setup, look), "CT = "), nullptr, 16));
    expect_legible(setup);
  }
}

TEST(contrast, names_the_boost_if_no_ct_would_do) {
  lit_board setup = benchmarks::lit_hd66726();
  setup.cmd({0x14});  // No boost
  EXPECT_THAT(contrast_advice(setup, "too pale"), HasSubstr("BT = "));
}

TEST(contrast, is_given_once_for_two_chips) {
  lit_board setup = benchmarks::lit_hd44780();
  setup.module = boards::hd44780_40x4();
  setup.module.v0 = 2.5_V;
  paced_device rig{setup.module};
  detail::chips_of(rig.lcd).select_chips(3);
  play(rig, setup.start);
  rig.print("Hi");
  EXPECT_THAT(hints_of(rig), ElementsAre("contrast"));
}

TEST(contrast, spares_a_fade_in_or_out) {
  for (const bool fades_in : {true, false}) {
    started_device rig{boards::hd66712_16x2()};
    rig.lcd.set_contrast(rig.now(), fades_in ? 100_kohm : 12_kohm);
    rig.print("Hello");
    rig.master.wait(100ms);
    rig.lcd.set_contrast(rig.now(), fades_in ? 12_kohm : 100_kohm);
    EXPECT_THAT(hints_of(rig), IsEmpty());
  }
}

}  // namespace
}  // namespace lcdvp::test
