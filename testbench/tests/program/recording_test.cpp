// The options --vcd and --gif.
#include <gif_lib.h>
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class recording : public ::testing::Test, protected workspace {};

/// Returns each variable's values, with the time of each change.
std::map<std::string, std::map<long, std::string>> changes_in(const std::string& vcd) {
  std::map<std::string, std::string> names;
  std::map<std::string, std::map<long, std::string>> changes;
  std::istringstream in{vcd};
  std::string word, code;
  while (in >> word && word != "$enddefinitions") {
    if (word == "$var" && in >> word >> word >> code) in >> names[code];
  }
  for (long time = 0; in >> word;) {
    if (word[0] == '#') time = std::stol(word.substr(1));
    if (word[0] == '#' || word[0] == '$') continue;
    const bool real = word[0] == 'r' && in >> code;
    changes[names.at(real ? code : word.substr(1))][time] =
        real ? word.substr(1) : word.substr(0, 1);
  }
  return changes;
}

TEST_F(recording, a_vcd_holds_pins_in_volts_and_survives_gtkwave) {
  ASSERT_EQ(play("set vlcd=6.7 contrast=0\ncmd 38 0C\ndata 48\nwait 30ms\n",
                 {"--drive", "pin", "--vcd", "a.vcd"})
                .status,
            0);
  ASSERT_EQ(execute({"vcd2fst", "a.vcd", "a.fst"}).status, 0);
  const auto changes = changes_in(execute({"fst2vcd", "a.fst"}).out);
  const auto levels = [&](const char* pin) {
    std::set<double> seen;
    for (const auto& change : changes.at(pin)) seen.insert(std::stod(change.second));
    return seen;
  };
  // The ladder goes down from 5 V in steps of 1 V.
  EXPECT_THAT(levels("COM1"), ElementsAre(-1.7, -0.7, 4, 5));
  EXPECT_THAT(levels("SEG1"), ElementsAre(-1.7, 0.3, 3, 5));
  EXPECT_THAT(levels("V2"), ElementsAre(3));
  EXPECT_EQ(changes.at("E").size(), 7U);
}

TEST_F(recording, signals_and_a_window_can_be_chosen) {
  const std::string script = "cmd 38 0C\nwait 30ms\n";
  ASSERT_EQ(play(script, {"--drive", "pin", "--vcd", "a.vcd", "--vcd-signals", "com2, E",
                          "--record", "20ms..35ms"})
                .status,
            0);
  const auto changes = changes_in(read("a.vcd"));
  ASSERT_EQ(changes.size(), 2U);
  EXPECT_EQ(changes.at("COM2").begin()->first, 20'000'000);
  EXPECT_GT(changes.at("COM2").size(), 2U);
  EXPECT_LE(changes.at("COM2").rbegin()->first, 35'000'000);

  const std::string before = read("a.vcd");
  EXPECT_THAT(play(script, {"--vcd", "a.vcd", "--vcd-signals", "seg"}).err,
              HasSubstr("--drive pin"));
  EXPECT_THAT(play(script, {"--vcd", "a.vcd", "--vcd-signals", "V9"}).err, HasSubstr("rails"));
  EXPECT_EQ(read("a.vcd"), before);
  EXPECT_THAT(play(script, {"--vcd", "/dev/full"}).err, HasSubstr("No space"));
}

TEST_F(recording, a_window_after_the_run_claims_no_time_that_was_not_simulated) {
  ASSERT_EQ(play("wait 30ms\n", {"--vcd", "a.vcd", "--record", "5s..6s"}).status, 0);
  EXPECT_THAT(changes_in(read("a.vcd")).at("VCC"), ElementsAre(::testing::Pair(30'000'000, "5")));
}

TEST_F(recording, a_gif_shows_the_cursor_blink) {
  ASSERT_EQ(play("cmd 38 0D\nwait 2s\n", {"--gif", "a.gif", "--record", "0.4s..1.8s"}).status, 0);
  GifFileType* gif = DGifOpenFileName(path("a.gif").c_str(), nullptr);
  ASSERT_NE(gif, nullptr);
  ASSERT_EQ(DGifSlurp(gif), GIF_OK);
  // The cursor changes every 370 ms: at 0.74, 1.11 and 1.48 s.
  ASSERT_EQ(gif->ImageCount, 4);
  const auto pixels = [&](int frame) {
    const GifByteType* first = gif->SavedImages[frame].RasterBits;
    return std::vector<GifByteType>(first, first + gif->SWidth * gif->SHeight);
  };
  EXPECT_TRUE(pixels(0) == pixels(2));
  EXPECT_FALSE(pixels(0) == pixels(1));
  GraphicsControlBlock control{};
  DGifSavedExtensionToGCB(gif, 1, &control);
  EXPECT_NEAR(control.DelayTime, 37, 4);
  DGifCloseFile(gif, nullptr);
}

}  // namespace
}  // namespace lcdvp::testing
