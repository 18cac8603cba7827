#include "platform/hosts/firmware/console_search.hpp"

#include <gtest/gtest.h>

namespace lcdvp::platform {
namespace {

constexpr std::size_t console_limit = 16 << 20;

void print_to(console_search& console, const std::string& text) {
  for (const char byte : text) console.add(byte, /*next_step=*/0);
}

TEST(long_console, holds_what_was_printed_before_its_limit_and_nothing_else) {
  const scenario source =
      parse_scenario("wait 1s\nexpect console \"boot\"\nexpect console \"never\"", "s");
  console_search console{source.steps};
  print_to(console, "boot" + std::string(console_limit, '.'));
  EXPECT_LE(console.newest().size(), console_limit);
  EXPECT_TRUE(console.has_printed("boot"));
  EXPECT_FALSE(console.has_printed("never"));
}

TEST(long_console, meets_waits_in_their_order_even_across_the_part_that_it_drops) {
  const scenario source = parse_scenario(
      "wait 1s\nwait console \"one\"\nwait console \"two\"\nwait console \"one\"", "s");
  console_search console{source.steps};
  print_to(console, "one one" + std::string(console_limit / 2 - 8, '.') + "two" +
                        std::string(console_limit, '.'));
  EXPECT_TRUE(console.finds_next("one"));
  EXPECT_TRUE(console.finds_next("two"));
  EXPECT_FALSE(console.finds_next("one"));
  print_to(console, "one");
  EXPECT_TRUE(console.finds_next("one"));
}

TEST(long_console, meets_no_wait_after_a_reset_with_what_came_before_it) {
  const scenario source = parse_scenario("wait 1s\nreset mcu\nwait console \"boot\"", "s");
  console_search console{source.steps};
  print_to(console, "boot" + std::string(console_limit, '.'));
  console.pass_over_all();
  EXPECT_FALSE(console.finds_next("boot"));
}

}  // namespace
}  // namespace lcdvp::platform
