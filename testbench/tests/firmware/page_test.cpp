// Opens the report's page in Chromium, and uses it by keyboard.
#include <iostream>

#include "testbench/tests/firmware/browser.hpp"
#include "testbench/tests/firmware/firmware_test.hpp"
#include "testbench/tests/support/gdb.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class page : public firmware_test {
 protected:
  void SetUp() override {
    if (!has_program(*this, "chromium")) GTEST_SKIP() << "Chromium is missing: install chromium";
  }
};

TEST_F(page, the_slider_steps_through_the_screens_and_a_finding_leads_to_its_moment) {
  build(R"(int main(void) { hd66712_init(); hd66712_print("one"); _delay_ms(100);
    hd66712_print(" two"); _delay_ms(100);
    PORTB |= E; PORTB &= ~E;  // too short
    _delay_ms(1); write_nibble(1); _delay_ms(100); hd66712_print(" three"); for (;;); })");
  run(1, {"--html", "r.html", "--corner", "all"});
  browser chromium{*this};
  chromium.open("r.html");
  EXPECT_THAT(chromium.text_of("h1"), HasSubstr("FAILED at every corner"));
  EXPECT_THAT(chromium.text_of("#text"), HasSubstr("three"));
  const std::string last_dots = chromium.evaluate("document.querySelector('#glass').toDataURL()");

  chromium.focus("#slider");
  chromium.press("Home", 36);
  words screens;
  for (int step = 0; step < 8; ++step, chromium.press("ArrowRight", 39)) {
    const std::string shown = chromium.text_of("#text").substr(1, 7);
    if (screens.empty() || screens.back() != shown) screens.push_back(shown);
  }
  EXPECT_THAT(screens, ElementsAre("       ", "one    ", "one two"));

  chromium.focus(".finding");
  chromium.press("Enter", 13);
  EXPECT_THAT(chromium.text_of("#text"), AllOf(HasSubstr("one two"), Not(HasSubstr("three"))));
  EXPECT_NE(chromium.evaluate("document.querySelector('#glass').toDataURL()"), last_dots);
  EXPECT_THAT(chromium.text_of("#trace .current"), HasSubstr("DDRAM[06] 'o'"));
  EXPECT_THAT(chromium.text_of("#detail mark"), HasSubstr("// too short"));
  EXPECT_EQ(chromium.text_of("#detail .limit-label"), "needs 230 ns");
  // E falls after 125 of those 230 ns.
  EXPECT_NEAR(
      chromium.evaluate("const box = document.querySelector('.limit').getBBox();"
                        "(document.querySelector('.moment').getBBox().x - box.x) / box.width"),
      125 / 230.0, 0.01);

  chromium.focus("#trace");
  chromium.press("ArrowUp", 38);
  EXPECT_THAT(chromium.text_of("#trace .current"), HasSubstr("'w'"));
  chromium.focus("#search");
  chromium.type("CLEAR");
  EXPECT_THAT(chromium.text_of("#trace-note"), HasSubstr("1 of "));
  EXPECT_THAT(chromium.text_of("#margins .broken"), HasSubstr("PWEH"));
  EXPECT_THAT(chromium.text_of("#instructions"), HasSubstr("Never used: cursor or display shift"));
  EXPECT_EQ(chromium.evaluate("document.querySelectorAll('#corners canvas').length"), 3);
  EXPECT_THAT(chromium.requests, ElementsAre(EndsWith("/r.html")));

  chromium.open("r.html", /*width=*/360);
  chromium.evaluate("document.querySelector('.finding').click()");
  EXPECT_LE(chromium.evaluate("document.documentElement.scrollWidth"), 360);
  EXPECT_THAT(chromium.messages, IsEmpty());
}

TEST_F(page, markup_in_names_source_lines_and_on_the_glass_stays_text) {
  const std::string name = "<img src=x onerror=alert(1)>.lcd";
  write(name, "cmd 38 0C\ndata \"</script><b>x\"\nexpect text 1 \"<!--<script>\" # </pre><i>");
  lcdvp({"play", name, "--html", "r.html"});
  browser chromium{*this};
  chromium.open("r.html");
  chromium.evaluate("document.querySelector('.finding').click()");
  EXPECT_THAT(chromium.text_of("#subject"), HasSubstr(name));
  EXPECT_THAT(chromium.text_of("#detail"),
              AllOf(HasSubstr("</script><b>x"), HasSubstr("# </pre><i>")));
  EXPECT_EQ(chromium.evaluate("document.querySelectorAll('img, i').length"), 0);
  EXPECT_THAT(chromium.messages, IsEmpty());
}

TEST_F(page, a_million_words_give_a_small_page_that_says_what_it_left_out) {
  std::string stream;
  for (int line = 0; line < 1000; ++line)
    stream += "data " + std::to_string(41 + line % 9) + "*1000\nwait 5ms\n";
  for (const char* start :
       {"cmd 38 0C\n",
        "board hd66751-128x128\nreset\nreg 2 4A\nreg 3 204\nreg 4 20\nreg 7 1\ncmd 12\n"}) {
    play(start + stream, {"--html", "r.html"});
    EXPECT_LT(file_size(path("r.html")), 10'000'000U);
    browser chromium{*this};
    chromium.open("r.html");
    EXPECT_THAT(chromium.text_of("#trace-note"), HasSubstr("are left out"));
    EXPECT_THAT(chromium.messages, IsEmpty());
    std::cout << file_size(path("r.html")) << " bytes opened in "
              << chromium.evaluate("performance.now()") << " ms\n";
  }
}

}  // namespace
}  // namespace lcdvp::testing
