// What reaches a run from outside: keys and signals.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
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

}  // namespace
}  // namespace lcdvp::testing
