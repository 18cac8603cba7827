// Runs --live on a pseudo-terminal, and checks what both live views refuse.
#include <gmock/gmock.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cstdlib>

#include "testbench/tests/support/background.hpp"

namespace lcdvp::testing {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;
using words = std::vector<std::string>;

class live_view : public ::testing::Test, protected workspace {
 protected:
  /// Returns all that the program sends to a terminal with `rows` rows.
  std::string on_terminal(unsigned short rows, const std::string& script,
                          const std::string& option = "--strict") const {
    write("test.lcd", script);
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    const winsize size{rows, 140, 0, 0};
    EXPECT_TRUE(grantpt(master) == 0 && unlockpt(master) == 0 &&
                ioctl(master, TIOCSWINSZ, &size) == 0);
    background run{
        *this,
        {"env", "TERM=xterm", "NO_COLOR=1", LCDVP_PROGRAM, "play", "test.lcd", "--live", option},
        ptsname(master)};
    std::string sent;
    eventually([&] {
      const bool ended = !run.running();
      char bytes[4096];
      for (ssize_t count = 0; (count = ::read(master, bytes, sizeof bytes)) > 0;)
        sent.append(bytes, count);
      return ended;
    });
    close(master);
    EXPECT_EQ(run.wait().status, 0);
    return sent;
  }

  /// Takes the pictures off the front of `sent`. Each must go back up as many lines as it came
  /// down.
  static words take_pictures(std::string& sent, int rows) {
    words pictures;
    const std::string end = "\033[?7h\r\033[";
    for (std::size_t at = 0; (at = sent.find(end)) != std::string::npos;) {
      const std::string& drawn = pictures.emplace_back(sent.substr(0, at));
      const int up = std::stoi(sent.substr(at + end.size(), 4));
      EXPECT_EQ(up, std::count(drawn.begin(), drawn.end(), '\n'));
      EXPECT_LT(up, rows);
      sent.erase(0, sent.find('A', at) + 1);
    }
    return pictures;
  }
};

TEST_F(live_view, redraws_in_place_in_real_time_and_leaves_the_report) {
  const auto began = std::chrono::steady_clock::now();
  std::string sent = on_terminal(24, "cmd 38 0C\nwait 500ms\ndata \"HI\"\nwait 1s\n");
  EXPECT_GE(std::chrono::steady_clock::now() - began, 1500ms);

  const words pictures = take_pictures(sent, 24);
  ASSERT_GE(pictures.size(), 2U);
  EXPECT_THAT(pictures.front(), ::testing::Not(HasSubstr("█")));
  EXPECT_THAT(pictures.back(), HasSubstr("█   █"));  // The uprights of the H.
  EXPECT_THAT(sent, ::testing::StartsWith("\r\033[J"));
  EXPECT_THAT(sent, HasSubstr("PASSED"));
}

TEST_F(live_view, clears_the_picture_before_other_lines) {
  const std::string sent = on_terminal(24, "wait 15ms\ncmd 38\n", "--trace");
  EXPECT_THAT(sent, ::testing::ContainsRegex("A\r\033.J +[0-9.]+ us  write"));
}

TEST_F(live_view, fits_a_low_terminal) {
  for (const unsigned short rows : {20, 5}) {
    std::string sent = on_terminal(rows, "board hd66726-16x5\nwait 20ms\n");
    const words pictures = take_pictures(sent, rows);
    ASSERT_FALSE(pictures.empty());
    EXPECT_THAT(pictures.front(), HasSubstr("\u2800"));  // U+2800 is the blank of braille.
  }
}

TEST_F(live_view, refuses_with_nowhere_to_draw) {
  for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"}) unsetenv(name);
  const std::pair<words, std::string> cases[] = {
      {{"--live"}, "--live: standard output is not a terminal"},
      {{"--live", "--window"}, "--live and --window"},
      {{"--window"}, "--window: "}};
  for (auto [options, cause] : cases) {
    options.insert(options.end(), {"--gif", "out.gif"});
    const outcome result = play("cmd 38\n", options);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(execute({"ls", "-A"}).out, "test.lcd\n");
  }
}

}  // namespace
}  // namespace lcdvp::testing
