// Sends keys and signals to a run.
#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "testbench/tests/support/background.hpp"
#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using namespace std::chrono_literals;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using ::testing::UnorderedElementsAre;
using words = std::vector<std::string>;

class key_option : public ::testing::Test, protected workspace {};

TEST_F(key_option, holds_keys_for_their_periods_at_every_corner) {
  // SCAN0 to SCAN3 are read at about 100, 200 and 300 ms.
  const outcome result =
      play("board hd66726-16x5\nwait 100ms\nstatus 4\nwait 100ms\nstatus 4\nwait 100ms\nstatus 4\n",
           {"--key", "1,4@50ms..150ms", "--key", "1,4@20ms..60ms", "--key", "3,7@150ms..", "--key",
            "0,0@..250ms", "--key", "2,2@1s..2s", "--corner", "all", "--json", "-"});
  ASSERT_EQ(result.status, 0) << result.err;
  const auto runs = result.report()["runs"];
  ASSERT_EQ(runs.size(), 3U);
  for (const auto& run : runs) {
    EXPECT_EQ(run["reads"], nlohmann::json({1, 0x10, 0, 0, 1, 0, 0, 0x80, 0, 0, 0, 0x80}));
    EXPECT_EQ(run["snapshots"].back()["time_ns"], 2'000'000'000);
  }
}

TEST_F(key_option, refuses_what_cannot_be_pressed) {
  const std::pair<words, std::string> cases[] = {
      {{"0,0@..", "--board", "hd66712-16x2"}, "hd66712-16x2 has no keys"},
      {{"4,0@.."}, "KST: "},
      {{"0,8@.."}, "KIN: "},
      {{"0,0"}, "is not KST,KIN@FROM..TO"},
      {{"0,0@5ms"}, "is not FROM..TO"},
      {{"0,0@5ms..5ms"}, "lasts no time"},
      {{"0,0@2s..", "--time", "1s"}, "raise --time"}};
  for (auto [options, cause] : cases) {
    options.insert(options.begin(), "--key");
    const outcome result = play("board hd66726-16x5\n", options);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, ::testing::AllOf(HasSubstr("--key: "), HasSubstr(cause)));
  }
}

class interruption : public ::testing::Test, protected workspace {
 protected:
  void SetUp() override {
    write("long.lcd",
          "cmd 38 0C\ndata \"HI\"\nexpect text 1 \"HI\"\nwait 100000s\nexpect text 1 \"HI\"\n");
  }

  words files() const {
    words names;
    for (const auto& file : std::filesystem::directory_iterator{path("")}) {
      names.push_back(file.path().filename());
    }
    return names;
  }

  // A GIF's temporary file appears with its first picture.
  bool is_recording() const { return ::testing::Value(files(), Contains(StartsWith(".lcdvp-"))); }
};

TEST_F(interruption, writes_what_was_simulated_and_does_not_pass) {
  for (const auto& [level, number] : {std::pair{"line", SIGINT}, {"pin", SIGTERM}}) {
    background run{*this, {LCDVP_PROGRAM, "play",          "long.lcd",  "--drive", level,
                           "--corner",    "all",           "--json",    "r.json",  "--junit",
                           "r.xml",       "--png",         "r.png",     "--gif",   "r.gif",
                           "--vcd",       "r.vcd",         "--record",  "..50ms",  "--expect-text",
                           "1=HI",        "--expect-text", "1=HI@9000s"}};
    ASSERT_TRUE(eventually([&] { return is_recording(); }));
    std::this_thread::sleep_for(300ms);  // The run is then in its long wait, with no event due.
    run.signal(number);
    const outcome result = run.wait();
    EXPECT_EQ(result.status, 128 + number);
    EXPECT_THAT(result.out, HasSubstr("INTERRUPTED at typ"));
    EXPECT_THAT(result.out, Not(HasSubstr("PASSED")));
    EXPECT_THAT(files(),
                UnorderedElementsAre("long.lcd", "r.json", "r.xml", "r.png", "r.gif", "r.vcd"));
    EXPECT_THAT(read("r.xml"), HasSubstr("name=\"interruption\"><failure"));
    EXPECT_THAT(read("r.gif"), ::testing::EndsWith(";"));

    const auto runs = nlohmann::json::parse(read("r.json"))["runs"];
    ASSERT_EQ(runs.size(), 3U);
    for (const auto& each : runs) {
      EXPECT_EQ(each["interrupted"], true);
      EXPECT_EQ(each["passed"], false);
      EXPECT_EQ(each["snapshots"].back()["text"][0], "HI              ");
      EXPECT_EQ(each["snapshots"].back()["time_ns"], each["failures"][1]["time_ns"]);
      words places;
      for (const auto& failure : each["failures"]) places.push_back(failure["where"]);
      EXPECT_EQ(places, (words{"long.lcd:5", "", "--expect-text", "--expect-text"}));
    }
  }
}

TEST_F(interruption, a_second_signal_kills_and_leaves_no_file) {
  // Nothing reads the pipe, so the program cannot finish writing.
  ASSERT_EQ(execute({"mkfifo", "pipe"}).status, 0);
  background run{
      *this,
      {LCDVP_PROGRAM, "play", "long.lcd", "--drive", "line", "--gif", "r.gif", "--json", "pipe"}};
  ASSERT_TRUE(eventually([&] { return is_recording(); }));
  run.signal(SIGINT);
  ASSERT_TRUE(eventually([&] { return run.output().find("INTERRUPTED") != std::string::npos; }));
  std::this_thread::sleep_for(200ms);
  EXPECT_TRUE(run.running());
  run.signal(SIGINT);
  EXPECT_EQ(run.wait().status, 128 + SIGINT);
  EXPECT_THAT(files(), UnorderedElementsAre("long.lcd", "pipe"));
}

}  // namespace
}  // namespace lcdvp::testing
