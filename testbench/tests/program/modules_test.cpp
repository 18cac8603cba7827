// Uses the HD44780U's modules from the command line.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;

class modules : public ::testing::Test, protected workspace {};

TEST_F(modules, one_line_of_a_board_file_gives_any_size) {
  write("small.toml", "size = \"12x4\"\n");
  const std::string script = "cmd 38 0E CC\ndata \"Last\"\n";
  const outcome played = play(script, {"--board", "small.toml", "--strict", "--json", "-"});
  ASSERT_EQ(played.status, 0) << played.err;
  const auto seen = played.report().at("runs").at(0).at("snapshots").back();
  EXPECT_EQ(seen.at("text").at(3), "Last        ");
  EXPECT_EQ(seen.at("cursor"), (nlohmann::json{{"row", 4}, {"column", 5}}));
  EXPECT_EQ(seen.at("backlight"), true);
}

TEST_F(modules, a_wrong_size_names_its_line) {
  for (const auto& [text, cause] :
       {std::pair{"size = \"41x2\"", "up to 40"},
        {"size = \"wide\"", "like \"12x2\""},
        {"chip = \"hd66712\"\nsize = \"8x2\"", "makes an HD44780U module"}}) {
    write("odd.toml", text);
    const outcome played = play("", {"--board", "odd.toml"});
    EXPECT_EQ(played.status, 2);
    EXPECT_THAT(played.err, ::testing::AllOf(HasSubstr("odd.toml:1"), HasSubstr(cause)));
  }
}

TEST_F(modules, what_a_board_lacks_is_an_error_that_says_so) {
  const std::array<const char*, 3> cases[] = {
      {"hd44780-16x2", "select 2", "no second chip"},
      {"hd44780-40x4", "select all\nstatus", "cannot be read at once"},
      {"hd44780-16x2", "cmd 38\nreset", "no RESET* pin"},
      {"hd44780-16x2", "set vlcd=5", "has no booster; set v0"},
      {"hd66712-16x2", "set v0=1", "no V0 pin"},
      {"hd66726-16x5", "set internal_reset=fails", "no internal reset"}};
  for (const auto& [board, script, cause] : cases) {
    const outcome played = play(script, {"--board", board});
    EXPECT_EQ(played.status, 2) << script;
    EXPECT_THAT(played.err, HasSubstr(cause));
  }
}

TEST_F(modules, a_finding_names_its_chip) {
  const outcome played = play("board hd44780-40x4\nselect 2\ncmd FF\n", {"--trace"});
  EXPECT_THAT(played.out, HasSubstr("on chip 2, DDRAM address 7F"));
  EXPECT_THAT(played.out + played.err, HasSubstr("(chip 2)"));
}

TEST_F(modules, a_3_volt_module_needs_a_negative_v0) {
  const std::string script = "board hd44780-16x2\nset vcc=3.3\ncmd 38 0C\nwait 1s\n";
  EXPECT_THAT(play(script).out, HasSubstr("low-contrast"));
  EXPECT_EQ(play(script, {"--strict", "--set", "v0=-1.2V"}).status, 0);
}

}  // namespace
}  // namespace lcdvp::testing
