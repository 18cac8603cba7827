// Opens the window of the program, and of a user's platform, on a real X server.
#include <gmock/gmock.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include <lcdvp/files.hpp>
#include <lcdvp/window.hpp>

#include "testbench/tests/support/demos.hpp"
#include "testbench/tests/window/desktop.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using wall_clock = std::chrono::steady_clock;
using words = std::vector<std::string>;

struct region {
  range<int> x{1 << 30, -1};
  range<int> y{1 << 30, -1};

  int width() const { return std::max(0, x.max - x.min + 1); }
  point centre() const { return {(x.min + x.max) / 2.0, (y.min + y.max) / 2.0}; }
};

region where(const picture& shot, bool (*matches)(colour)) {
  region found;
  for (int y = 0; y < shot.height; ++y) {
    for (int x = 0; x < shot.width; ++x) {
      if (!matches(shot.pixels[y * shot.width + x])) continue;
      found.x = {std::min(found.x.min, x), std::max(found.x.max, x)};
      found.y = {std::min(found.y.min, y), std::max(found.y.max, y)};
    }
  }
  return found;
}

bool is_green(colour each) { return each.green > each.blue + 30 && each.green > each.red; }
bool is_amber(colour each) { return each.red > each.blue + 150 && each.red > each.green + 50; }

// Returns whether the green part of a screenshot is exactly `wanted`.
bool shows(const picture& shot, const picture& wanted) {
  const region glass = where(shot, is_green);
  if (glass.width() != wanted.width || glass.y.max - glass.y.min + 1 != wanted.height) return false;
  for (int y = 0; y < wanted.height; ++y) {
    const colour* row = &shot.pixels[(glass.y.min + y) * shot.width + glass.x.min];
    const colour* wanted_row = &wanted.pixels[static_cast<std::size_t>(y) * wanted.width];
    if (std::memcmp(row, wanted_row, sizeof(colour) * wanted.width) != 0) return false;
  }
  return true;
}

class live_window : public ::testing::Test, protected workspace {
 protected:
  background start(words arguments) const {
    arguments.insert(arguments.begin(), LCDVP_PROGRAM);
    arguments.insert(arguments.end(), {"--window", "--json", "report.json"});
    return {*this, arguments};
  }

  nlohmann::json runs() const { return nlohmann::json::parse(read("report.json"))["runs"]; }

  bool comes_to_show(const picture& wanted) const {
    return eventually([&] { return shows(screen.screenshot(), wanted); });
  }

  /// Runs a miswired demo, and closes its window.
  void expect_no_activity(const words& miswired) {
    background run = start(miswired);
    screen.find(miswired[1]);
    screen.close();
    EXPECT_EQ(run.wait().status, 1);
    EXPECT_THAT(runs()[0]["violations"].dump(), HasSubstr("no-activity"));
  }

  /// Waits until a key is drawn pressed, or until none is.
  region lit_key(bool wanted = true) const {
    region lit;
    EXPECT_TRUE(eventually([&] {
      lit = where(screen.screenshot(), is_amber);
      return (lit.width() > 0) == wanted;
    }));
    return lit;
  }

  point tap(const std::string& key) const {
    screen.act({"keydown", key});
    const point centre = lit_key().centre();
    screen.act({"keyup", key});
    lit_key(false);
    return centre;
  }

  desktop screen{*this};
};

TEST_F(live_window, follows_the_glass_and_keeps_the_last_picture_until_closed) {
  ASSERT_EQ(
      play("cmd 38 0C\ndata \"HI\"\nwait 300ms\ndata \" THERE\"\n", {"--png", "last.png"}).status,
      0);
  const picture last = load_png(path("last.png"));
  background run = start({"play", "test.lcd"});
  screen.find("test.lcd.* ended");
  EXPECT_TRUE(comes_to_show(last));

  const picture whole = screen.screenshot();
  screen.act({"windowsize", "WINDOW", std::to_string(whole.width / 2), "400"});
  EXPECT_TRUE(
      eventually([&] { return where(screen.screenshot(), is_green).width() == last.width / 2; }));

  ASSERT_TRUE(eventually([&] { return !read("report.json").empty(); }));
  EXPECT_TRUE(run.running());
  screen.close();
  EXPECT_EQ(run.wait().status, 0);
}

TEST_F(live_window, the_arduino_demo_plays_its_scenario_and_then_takes_clicks_and_typing) {
  if (!has_arduino_demo) GTEST_SKIP() << how_to_get_the_avr_demo;
  background run = start({"demo", "thermostat", "--strict"});
  screen.find("thermostat");
  const auto comes_to_print = [&](const std::string& text) {
    return eventually([&] { return run.output().find(text) != std::string::npos; });
  };
  ASSERT_TRUE(comes_to_print("target 18"));

  // The fourth button is "right", and the wheel turns the knob.
  const region glass = where(screen.screenshot(), is_green);
  screen.move_mouse({glass.x.min + glass.width() * 0.49, glass.y.max + 76.0});
  screen.act({"mousedown", "1"});
  lit_key();
  screen.act({"mouseup", "1", "click", "4", "click", "4", "click", "4", "click", "5"});
  EXPECT_TRUE(eventually([&] {
    screen.act({"key", "g", "e", "t", "Return"});
    return run.output().find("target 21") != std::string::npos;
  })) << run.output();
  screen.close();
  EXPECT_EQ(run.wait().status, 0);
}

TEST_F(live_window, keyboard_and_mouse_reach_the_scan_registers_of_every_corner) {
  std::string script = "board hd66726-16x5\n";
  for (int scan = 0; scan < 5000; ++scan) script += "wait 20ms\nstatus 4\n";
  write("keys.lcd", script);
  background run = start({"play", "keys.lcd", "--corner", "all"});
  screen.find("keys.lcd");

  const point first = tap("1");
  const point last = tap("comma");
  // The test presses the key of KST2 and KIN5, and then that of KST1 and KIN2 twice. The presses
  // are very brief, and the chip must still see them.
  screen.move_mouse({first.x + (last.x - first.x) * 5 / 7, first.y + (last.y - first.y) * 2 / 3});
  screen.act({"click", "1", "key", "--delay", "20", "e", "e"});
  tap("z");
  screen.act({"keydown", "x"});
  lit_key();
  std::this_thread::sleep_for(1s);
  screen.close();

  const outcome result = run.wait();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("closing the window ended the run early"));
  ASSERT_EQ(runs().size(), 3U);
  for (const auto& corner : runs()) {
    EXPECT_EQ(corner["interrupted"], true);
    std::vector<int> reads = corner["reads"];
    reads.insert(reads.begin(), 4, 0);
    std::multiset<std::pair<int, int>> presses;
    for (std::size_t i = 4; i < reads.size(); ++i) {
      for (int kin = 0; kin < 8; ++kin) {
        if (((reads[i] & ~reads[i - 4]) >> kin & 1) != 0) presses.emplace(i % 4, kin);
      }
    }
    EXPECT_EQ(presses, (decltype(presses){{0, 0}, {3, 7}, {2, 5}, {1, 2}, {1, 2}, {3, 0}, {3, 1}}));
  }
}

TEST_F(live_window, paces_a_timed_run_and_changes_no_result) {
  write("test.lcd", "cmd 38 0F\ndata \"HI\"\n");
  const words arguments{"play", "test.lcd", "--time", "1.5s", "--drive", "line"};
  const auto began = wall_clock::now();
  EXPECT_EQ(start(arguments).wait().status, 0);
  EXPECT_GE(wall_clock::now() - began, 1500ms);
  EXPECT_LT(wall_clock::now() - began, 10s);

  words unseen = arguments;
  unseen.insert(unseen.end(), {"--json", "-"});
  EXPECT_EQ(runs(), lcdvp(unseen).report()["runs"]);
}

TEST_F(live_window, firmware_runs_until_closed_and_is_then_judged) {
  if (!has_avr_demo) GTEST_SKIP() << how_to_get_the_avr_demo;
  background run = start({"demo", "hello"});
  screen.find("hello.* - [2-9] s");
  screen.act({"keydown", "Escape"});
  EXPECT_EQ(run.wait().status, 0);
  EXPECT_EQ(runs()[0]["interrupted"], false);
  EXPECT_GT(runs()[0]["snapshots"][0]["time_ns"], 1'400'000'000);
}

TEST_F(live_window, avr_firmware_that_never_reached_the_chip_fails_when_closed) {
  if (!has_avr_demo) GTEST_SKIP() << how_to_get_the_avr_demo;
  expect_no_activity({"demo", "hello", "--pins", "rs=PC0,e=PC1,d4=PC2,d5=PC3,d6=PC4,d7=PC5"});
}

TEST_F(live_window, soc_firmware_that_never_reached_the_chip_fails_when_closed) {
  if (!has_soc_demos) GTEST_SKIP() << how_to_get_the_soc_demos;
  expect_no_activity({"demo", "plot", "--board", "hd66704-seg"});
}

TEST_F(live_window, serves_two_displays_of_a_users_platform) {
  display<64> keypad{"keypad", load_board("hd66726-16x5")};
  display<0> plain{"plain", load_board("hd66712-16x2")};
  window first{"first", keypad};
  window second{"second", plain, {"Second", true, false}};
  const auto comes_true = [](auto holds) {
    return eventually([&] {
      sc_core::sc_start(20, sc_core::SC_MS);
      return holds();
    });
  };

  const auto began = wall_clock::now();
  sc_core::sc_start(500, sc_core::SC_MS);
  EXPECT_GE(wall_clock::now() - began, 480ms);

  screen.find("Second");
  EXPECT_TRUE(comes_true([&] { return shows(screen.screenshot(), plain.picture()); }));
  screen.close();
  EXPECT_TRUE(comes_true([&] { return !second.is_open(); }));

  screen.find("keypad");
  screen.act({"keydown", "t"});
  EXPECT_TRUE(comes_true([&] { return keypad.keys().connections() == key_rows{0, 0x10, 0, 0}; }));
  screen.close();
  sc_core::sc_start(30, sc_core::SC_SEC);
  EXPECT_FALSE(first.is_open());
  EXPECT_EQ(sc_core::sc_get_status(), sc_core::SC_STOPPED);
}

}  // namespace
}  // namespace lcdvp::testing
