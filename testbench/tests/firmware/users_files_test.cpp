// No output replaces a file that the firmware was made from, and pictures are outputs like others.
#include "testbench/tests/firmware/firmware_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

using users_files = firmware_test;

const std::string says_hi = R"(int main(void) { hd66712_init(); hd66712_print("Hi"); for (;;); })";

TEST_F(users_files, that_the_debug_information_names_are_no_outputs) {
  for (const std::string folder : {"a", "b"}) {
    std::filesystem::create_directory(path(folder));
    write(folder + "/part.inc", "void " + folder + "(void) { PORTC = '" + folder[0] + "'; }\n");
  }
  build("#include \"a/part.inc\"\n#include \"b/part.inc\"\n" + says_hi);
  std::filesystem::create_symlink("b/part.inc", path("link.json"));
  for (const char* option : {"--json", "--junit", "--html", "--png", "--vcd", "--gif"}) {
    for (const char* name : {"a/part.inc", "link.json"}) {
      const outcome result = lcdvp({"run", "main.elf", option, name});
      EXPECT_EQ(result.status, 2) << option << ' ' << name;
      EXPECT_THAT(result.err, HasSubstr("is an input of this run"));
      EXPECT_THAT(read(name), HasSubstr("PORTC = "));
    }
  }
  EXPECT_EQ(lcdvp({"run", "main.elf", "--json", "part.inc"}).status, 0);
}

TEST_F(users_files, that_are_named_like_sources_are_no_outputs_even_without_debug_information) {
  build(says_hi, {"-s"});
  const outcome result = lcdvp({"run", "main.elf", "--json", "main.c"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("'main.c' is a source file"));
  EXPECT_EQ(read("main.c"), says_hi);
}

TEST_F(users_files, of_pictures_stay_if_another_output_fails) {
  build(says_hi);
  const words update{"run", "main.elf", "--scenario", "s", "--update-pictures"};
  write("s", "wait 1ms\nexpect picture a.png\nwait 0.2s");
  EXPECT_THAT(lcdvp(update).err, HasSubstr("wrote a.png"));
  EXPECT_THAT(lcdvp(update).err, Not(HasSubstr("wrote")));
  const std::string blank = read("a.png");

  write("s", "wait 0.2s\nexpect picture a.png\nexpect picture ./a.png\nexpect picture b.png");
  EXPECT_EQ(lcdvp(update + words{"--json", "/dev/full"}).status, 2);
  EXPECT_EQ(lcdvp(update + words{"--png", "b.png"}).status, 2);
  EXPECT_TRUE(read("a.png") == blank);
  EXPECT_FALSE(exists(path("b.png")));
  EXPECT_EQ(lcdvp(update).status, 0);
  EXPECT_TRUE(read("a.png") != blank && read("a.png") == read("b.png"));
}

TEST_F(users_files, of_pictures_are_written_where_a_linked_folder_leads) {
  build(says_hi);
  std::filesystem::create_directories(path("tests/deep"));
  std::filesystem::create_directory_symlink("tests/deep", path("link"));
  write("a.png", "notes");
  write("tests/deep/s", "wait 0.2s\nexpect picture ../a.png");
  EXPECT_EQ(lcdvp({"run", "main.elf", "--scenario", "link/s", "--update-pictures"}).status, 0);
  EXPECT_EQ(read("a.png"), "notes");
  run(0, {"--scenario", "link/s"});
}

}  // namespace
}  // namespace lcdvp::testing
