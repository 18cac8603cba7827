// Runs on the chips of several makers, and the reports that tell those runs apart.
#include "testbench/tests/support/run_test.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

const words all_variants{"--variant", "all"}, all_corners{"--corner", "all"};

std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// Leaves `wait` and a bus cycle between two letters.
std::string letters_after(const std::string& wait) {
  return "board hd44780-16x2\ncmd 38 0C\ndata 41\npace off\nwait " + wait + "\ndata 42\n";
}

class variants : public run_test {
 protected:
  /// The variants of the runs that pass.
  static words passing(const outcome& played) {
    words names;
    const nlohmann::json report = played.report();
    for (const auto& run : report.at("runs")) {
      if (run.at("passed")) names.push_back(run.at("variant"));
    }
    return names;
  }

  /// A recording of RS, R/W, E and DB0 to DB7. Each cycle has its time in microseconds.
  struct cycle {
    int time, rs, rw, data;
  };
  void write_capture(const std::vector<cycle>& cycles, double high = 1) const {
    std::string text = "Time [s],RS,RW,E,D0,D1,D2,D3,D4,D5,D6,D7\n0,0,0,0,0,0,0,0,0,0,0,0\n";
    const auto level = [high](int bit) {
      return bit == 0 ? "0" : high == 1 ? "1" : std::to_string(high);
    };
    for (const cycle& each : cycles) {
      for (const int step : {-2, -1, 0}) {
        text += std::to_string(each.time + step) + "e-6," + level(each.rs) + ',' + level(each.rw) +
                ',' + level(step == -1 ? 1 : 0);
        for (int line = 0; line < 8; ++line) text += ',' + level(each.data >> line & 1);
        text += '\n';
      }
    }
    write("bus.csv", text);
  }
  outcome replay(const words& options) const {
    return lcdvp(words{"replay", "bus.csv", "--board", "hd44780-16x2", "--sample-rate", "exact"} +
                 options);
  }
};

TEST_F(variants, the_verdict_says_on_which_parts_it_works_and_why_not_on_the_others) {
  const outcome played = play(letters_after("40us"), all_variants);
  EXPECT_EQ(played.status, 1);
  EXPECT_THAT(played.out, EndsWith("FAILED: passes on all but the KS0066U and AIP31066, which need "
                                   "43 us after data\n"));
  EXPECT_EQ(count_of(played.out, "[write-while-busy]"), 1U);
  EXPECT_THAT(played.out, HasSubstr("[write-while-busy] on the KS0066U and AIP31066\n"));
  EXPECT_THAT(played.out, HasSubstr("KS0066U Table 7: "));
  EXPECT_THAT(play(letters_after("43us"), all_variants).out, EndsWith("PASSED on every variant\n"));
  EXPECT_THAT(play(letters_after("0us"), all_variants).out, EndsWith("FAILED on every variant\n"));
}

TEST_F(variants, each_failing_variant_gives_its_own_need) {
  EXPECT_THAT(play(letters_after("40us"), all_variants + words{"--set", "logic=3.3"}).out,
              EndsWith("passes on all but the ST7066U, which needs 3.5 V for VIH, and the KS0066U "
                       "and AIP31066, which need 43 us after data\n"));
}

// At 190 kHz, 37 and 38 us become 52.6 and 54, and 43 becomes 61.1.
TEST_F(variants, with_all_corners_the_verdict_names_the_corners_too) {
  const words both = all_variants + all_corners;
  const outcome hasty = play(letters_after("40us"), both);
  EXPECT_THAT(hasty.out,
              EndsWith("FAILED: passes at fast on all variants; at typ on all but the KS0066U and "
                       "AIP31066, which need 43 us after data; at slow on none\n"));
  EXPECT_EQ(count_of(hasty.out, "[write-while-busy]"), 1U);
  EXPECT_THAT(hasty.out, HasSubstr("] at slow, and on the KS0066U and AIP31066 at typ\n"));
  EXPECT_THAT(
      play(letters_after("55us"), both).out,
      HasSubstr("at slow on all but the KS0066U and AIP31066, which need 61.11 us after data"));
  EXPECT_THAT(play(letters_after("61us"), both).out,
              EndsWith("PASSED on every variant at every corner\n"));
}

TEST_F(variants, the_verdict_asks_for_no_wait_that_would_put_the_bus_out_of_step) {
  EXPECT_THAT(
      play("board hd44780-16x2\nset bus=68-4\nstrobe 0 3\ncmd 28 28 0C\ndata 41\n", all_variants)
          .out,
      EndsWith("passes on all but the HD44780U, KS0066U, SPLC780D and AIP31066\n"));
}

TEST_F(variants, the_verdict_says_where_there_are_warnings) {
  EXPECT_THAT(play("board hd44780-16x2\ncmd 38\npace off\nstatus\n", all_variants).out,
              EndsWith("PASSED on every variant; warnings on the ST7066U\n"));
}

// The ST7066U's waveform has RS and R/W move just as E rises.
TEST_F(variants, the_fastest_legal_waveform_of_each_passes_its_replay) {
  for (const std::string variant : {"hd44780u", "st7066u", "ks0066u", "splc780d", "aip31066"}) {
    const words chosen{"--board",  "hd44780-16x2",  "--variant", variant,
                       "--strict", "--expect-text", "1=AB"};
    ASSERT_EQ(play("cmd 38 0C\ndata 41\nstatus\ndata 42\ncmd 80\nread\n",
                   chosen + words{"--vcd", "bus.vcd", "--vcd-signals", "bus"})
                  .status,
              0);
    const outcome replayed = lcdvp(words{"replay", "bus.vcd"} + chosen);
    EXPECT_EQ(replayed.status, 0) << replayed.out;
  }
}

TEST_F(variants, every_report_tells_the_runs_apart) {
  const outcome played =
      play(letters_after("40us"),
           all_variants + all_corners +
               words{"--json", "-", "--junit", "junit.xml", "--html", "page.html", "--trace"});
  const nlohmann::json runs = played.report().at("runs");
  ASSERT_EQ(runs.size(), 15U);
  std::size_t place = 0;
  for (const std::string variant : {"hd44780u", "st7066u", "ks0066u", "splc780d", "aip31066"}) {
    for (const std::string corner : {"slow", "typ", "fast"}) {
      EXPECT_EQ(runs[place].at("variant"), variant);
      EXPECT_EQ(runs[place++].at("corner"), corner);
      const std::string name = (variant + '.').append(corner);
      EXPECT_EQ(count_of(read("junit.xml"), "<testsuite name=\"hd44780-16x2." + name + '"'), 1U);
      EXPECT_EQ(count_of(read("page.html"), "\"name\":\"" + name + '"'), 1U);
      EXPECT_EQ(count_of(played.err, name + ' '), 4U) << "a line for each word";
    }
  }
}

TEST_F(variants, a_failed_check_that_several_share_is_shown_once) {
  const outcome played = play(letters_after("40us") + "expect text 1 \"AB\"\n",
                              all_variants + words{"--html", "page.html"});
  EXPECT_EQ(count_of(played.out, "not \"AB\""), 1U);
  EXPECT_THAT(played.out, HasSubstr("not \"AB\", on the KS0066U and AIP31066\n"));
  EXPECT_EQ(count_of(read("page.html"), "not \\\"AB\\\""), 1U);
}

TEST_F(variants, one_is_chosen_by_a_setting_a_board_file_or_the_option) {
  const auto variant_of = [this](const std::string& script, const words& options) {
    return play(script + "\ncmd 38\n", options + words{"--json", "-"})
        .report()
        .at("runs")
        .at(0)
        .at("variant");
  };
  write("mine.toml", "size = \"12x2\"\nvariant = \"splc780d\"\n");
  EXPECT_EQ(variant_of("board hd44780-16x2", {}), "hd44780u");
  EXPECT_EQ(variant_of("board hd44780-16x2\nset variant=KS0066U", {}), "ks0066u");
  EXPECT_EQ(variant_of("board mine.toml", {}), "splc780d");
  EXPECT_EQ(variant_of("board mine.toml", {"--variant", "st7066u"}), "st7066u");
  EXPECT_EQ(variant_of("board hd66712-16x2", {}), nullptr);
  EXPECT_THAT(play("board mine.toml\ncmd 38\n").out, HasSubstr("PASSED on the SPLC780D at typ"));
}

TEST_F(variants, a_wrong_choice_is_an_error_that_says_what_is_right) {
  for (const auto& [options, cause] :
       {std::pair<words, const char*>{{"--board", "hd44780-16x2", "--variant", "ks0066"},
                                      "ks0066u"},
        {{"--board", "hd44780-16x2", "--set", "variant=all"}, "--variant all"},
        {all_variants, "has no variants; give a --board like hd44780-16x2"},
        {{"--set", "variant=st7066u"}, "the HD66712 has no variants"}}) {
    const outcome played = play("cmd 38\n", options);
    EXPECT_EQ(played.status, 2);
    EXPECT_THAT(played.err, HasSubstr(cause));
  }
}

TEST_F(variants, written_waivers_accept_only_the_runs_that_had_the_finding) {
  const words both = all_variants + all_corners, waived{"--waivers", "waivers.toml", "--json", "-"};
  play(letters_after("40us"), {"--corner", "slow", "--write-waivers", "waivers.toml"});
  EXPECT_THAT(
      passing(play(letters_after("40us"), all_variants + words{"--corner", "slow"} + waived)),
      ElementsAre("hd44780u"));

  play(letters_after("40us"), both + words{"--write-waivers", "waivers.toml"});
  const std::string written = read("waivers.toml");
  EXPECT_THAT(written,
              HasSubstr("variants = [\"ks0066u\", \"aip31066\"]\ncorners = [\"slow\", \"typ\"]"));
  EXPECT_EQ(play(letters_after("40us"), both + waived).status, 0);
  EXPECT_THAT(play(letters_after("40us"), waived).err, Not(HasSubstr("warning")));

  play(letters_after("40us"), {"--write-waivers", "waivers.toml"});
  EXPECT_EQ(read("waivers.toml"), written) << "a run of one variant loses nothing";
}

TEST_F(variants, a_waiver_without_variants_holds_on_all_even_after_a_run_of_one_rewrote_it) {
  write("waivers.toml", "[[waiver]]\nrule = \"write-while-busy\"\nreason = \"Known.\"\n");
  play(letters_after("20us"), all_corners + words{"--write-waivers", "waivers.toml"});
  EXPECT_EQ(play(letters_after("20us"), all_variants + words{"--waivers", "waivers.toml"}).status,
            0);

  write("waivers.toml", "[[waiver]]\nrule = \"bad-address\"\nvariants = [\"x\"]\nreason = \"?\"\n");
  EXPECT_THAT(play(letters_after("20us"), {"--waivers", "waivers.toml"}).err,
              HasSubstr("waivers.toml:3: variants: unknown variant"));
}

TEST_F(variants, a_capture_is_judged_by_each_ones_times_and_levels) {
  const words options = all_variants + words{"--json", "-"};
  write_capture({{100, 0, 0, 0x38}, {200, 0, 0, 0x0C}, {300, 1, 0, 'A'}, {340, 1, 0, 'B'}});
  EXPECT_THAT(passing(replay(options)), ElementsAre("hd44780u", "st7066u", "splc780d"));
  write_capture({{100, 0, 0, 0x38}, {200, 0, 0, 0x0C}, {300, 1, 0, 'A'}, {400, 1, 0, 'B'}}, 3.3);
  EXPECT_THAT(passing(replay(options)), ElementsAre("hd44780u", "ks0066u", "splc780d", "aip31066"));
}

// A fast HD44780U is free after 28.6 us, and a slow KS0066U still busy after 60.
TEST_F(variants, a_captured_master_that_polls_would_have_waited_for_any_of_them) {
  write_capture({{100, 0, 0, 0x38},
                 {200, 0, 0, 0x0C},
                 {300, 1, 0, 'A'},
                 {331, 0, 1, 0x01},
                 {335, 1, 0, 'B'},
                 {395, 0, 1, 0x81},
                 {430, 0, 1, 0x02},
                 {434, 1, 0, 'C'}});
  const outcome replayed =
      replay(all_variants + words{"--strict", "--waive", "early-poll", "--expect-text", "1=ABC"});
  EXPECT_EQ(replayed.status, 0) << replayed.out;
}

// On the recorded part the flag fell 17 us before the poll, and a slow one would still be busy.
TEST_F(variants, a_capture_gets_no_finding_for_a_fall_of_the_flag_that_it_does_not_show) {
  const words chosen{"--board", "hd44780-16x2", "--variant", "ks0066u", "--strict"};
  ASSERT_EQ(play("pace off\nwait 50ms\ncmd 38\nwait 100us\ncmd 0C\nwait 100us\ndata 41\nwait "
                 "50us\nstatus\ndata 42\n",
                 chosen + words{"--corner", "fast", "--vcd", "bus.vcd", "--vcd-signals", "bus"})
                .status,
            0);
  const outcome replayed = lcdvp(words{"replay", "bus.vcd"} + chosen + all_corners);
  EXPECT_EQ(replayed.status, 0) << replayed.out;
}

}  // namespace
}  // namespace lcdvp::testing
