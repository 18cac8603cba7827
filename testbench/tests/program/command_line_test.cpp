// The listings, and input that the program cannot use.
#include <gmock/gmock.h>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using words = std::vector<std::string>;

class command_line : public ::testing::Test, protected workspace {
 protected:
  void SetUp() override { write("good.lcd", "cmd 38 0C\ndata \"HI\"\n"); }

  static void expect_all(const std::string& text, const words& parts) {
    for (const auto& part : parts) EXPECT_THAT(text, HasSubstr(part));
  }

  void expect_listing(const words& arguments, const words& parts) const {
    const outcome result = lcdvp(arguments);
    EXPECT_EQ(result.status, 0) << result.err;
    expect_all(result.out, parts);
  }

  void expect_refusal(words arguments, const words& parts) const {
    SCOPED_TRACE(::testing::PrintToString(arguments));
    write("earlier.json", "earlier");
    const auto files = [this] { return std::distance(fs::directory_iterator{path("")}, {}); };
    const auto before = files();
    if (arguments[0] == "play" || arguments[0] == "run") {
      arguments.insert(arguments.end(), {"--json", "earlier.json"});
    }
    const outcome result = lcdvp(arguments);
    EXPECT_EQ(result.status, 2);
    expect_all(result.err, parts);
    EXPECT_EQ(read("earlier.json"), "earlier");
    EXPECT_EQ(files(), before);
  }
};

TEST_F(command_line, lists_commands_boards_and_rules) {
  expect_listing({"--help"}, {"play SCRIPT", "--expect-text", "--pins"});
  expect_listing({"boards"}, {"hd66712-16x2", "hd66712-24x2", "hd66712-12x4"});
  expect_listing({"rules", "--chip", "hd66712"},
                 {"write-while-busy", "bus-timing", "stray-strobe"});
}

TEST_F(command_line, a_printed_board_behaves_as_the_original) {
  write("mine.toml", lcdvp({"boards", "hd66712-24x2"}).out);
  const auto picture = [this](const char* board) {
    return lcdvp({"play", "good.lcd", "--board", board, "--png", "-"}).out;
  };
  EXPECT_EQ(picture("mine.toml").substr(1, 3), "PNG");
  EXPECT_TRUE(picture("mine.toml") == picture("hd66712-24x2"));
}

TEST_F(command_line, refuses_unknown_commands_and_files) {
  expect_refusal({"paly"}, {"'paly'", "play", "boards"});
  expect_refusal({"play"}, {"SCRIPT"});
  expect_refusal({"play", "absent.lcd"}, {"absent.lcd"});
  expect_refusal({"run", "absent.elf"}, {"absent.elf"});
  expect_refusal({"run", "good.lcd"}, {"good.lcd", "ELF"});
  expect_refusal({"run", "/bin/sh"}, {"/bin/sh", "AVR"});
  expect_refusal({"boards", "hd66712-9x9"}, {"hd66712-9x9", "hd66712-16x2"});
  expect_refusal({"rules", "--chip", "ks0066"}, {"ks0066", "hd66712"});
  expect_refusal({"demo", "absent"}, {"absent"});
}

TEST_F(command_line, refuses_bad_options) {
  const std::pair<std::string, words> cases[] = {
      {"--colour=red", {"--colour", "--corner"}},
      {"--mcu=atmega16", {"--mcu", "run"}},
      {"--board=hd66712-9x9", {"hd66712-9x9", "hd66712-24x2"}},
      {"--set=speed=3", {"'speed'", "fosc", "unused_db"}},
      {"--set=bus=80-16", {"--set", "80-16", "68-4"}},
      {"--corner=hot", {"'hot'", "slow, typ, fast"}},
      {"--drive=dot", {"'dot'", "frame, line"}},
      {"--time=soon", {"--time", "soon"}},
      {"--expect-text=3=HI", {"row 3", "1 to 2"}},
      {"--expect-text=HI", {"ROW=TEXT"}},
      {"--waive=busy", {"'busy'", "write-while-busy"}},
      {"--waive=bus-timing@2ms", {"FROM..TO"}},
      {"--waive=bus-timing@2ms..1ms", {"ends before"}},
      {"--png=absent/out.png", {"absent/out.png", "folder"}},
      {"--png=good.lcd", {"is an input"}},
      {"--png=earlier.json", {"another output"}},
      {"--png=/dev/full", {"/dev/full", "No space"}},
  };
  for (const auto& [option, parts] : cases) expect_refusal({"play", "good.lcd", option}, parts);
  expect_refusal({"play", "good.lcd", "--time=1s", "--snapshot=2s"}, {"raise --time"});
}

TEST_F(command_line, refuses_bad_script_lines) {
  const std::pair<std::string, words> cases[] = {
      {"dta 41", {"'dta'", "data", "strobe"}},
      {"data 100", {"100", "FF"}},
      {"data \"Ж\"", {"Ж"}},
      {"strobe 0 38", {"38", "4 bits"}},
      {"shift F8", {"serial"}},
      {"press 0 0", {"no keys"}},
      {"expect text 3 \"\"", {"1 to 2"}},
      {"expect violation busy", {"'busy'", "write-while-busy"}},
  };
  for (auto [line, parts] : cases) {
    write("bad.lcd", "set bus=68-4\n" + line);
    parts.emplace_back("bad.lcd:2: ");
    expect_refusal({"play", "bad.lcd"}, parts);
  }
}

TEST_F(command_line, an_output_never_replaces_a_board_file) {
  write("mine.toml", lcdvp({"boards", "hd66712-16x2"}).out);
  expect_refusal({"play", "good.lcd", "--board", "mine.toml", "--png", "mine.toml"},
                 {"is an input"});
}

TEST_F(command_line, an_output_is_written_through_a_link) {
  write("report.json", "earlier");
  fs::create_symlink("report.json", path("link.json"));
  EXPECT_EQ(lcdvp({"play", "good.lcd", "--json", "link.json"}).status, 0);
  EXPECT_TRUE(fs::is_symlink(path("link.json")));
  EXPECT_THAT(read("report.json"), HasSubstr("\"runs\""));
}

}  // namespace
}  // namespace lcdvp::testing
