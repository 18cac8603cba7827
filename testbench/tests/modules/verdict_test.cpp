// A display's verdict, and what it tells sc_report.
#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pair;

struct verdict : ::testing::Test, display_rig {
  /// The handler of reports is a plain function, so it needs a static list.
  static inline std::vector<std::pair<std::string, sc_core::sc_severity>> reports;

  verdict() {
    sc_core::sc_report_handler::set_handler(
        [](const sc_core::sc_report& report, const sc_core::sc_actions& actions) {
          reports.emplace_back(report.get_msg_type(), report.get_severity());
          if ((actions & sc_core::SC_THROW) != 0) {
            sc_core::sc_report_handler::default_handler(report, sc_core::SC_THROW);
          }
        });
  }

  void write_while_busy() {
    cpu.write(4, {'A'});
    cpu.put("B");
  }
  void read_stale_data() {
    cpu.put("A");
    cpu.read(4);
    cpu.delay += us(50);
    cpu.paced(0, {0x80});
  }
};

TEST_F(verdict, a_warning_fails_only_a_strict_one_and_an_error_fails_both) {
  simulate([&] {
    show("");
    EXPECT_TRUE(lcd.passed(severity::warning));
    read_stale_data();
    EXPECT_TRUE(lcd.passed());
    EXPECT_FALSE(lcd.passed(severity::warning));
    write_while_busy();
    EXPECT_FALSE(lcd.passed());
  });
  EXPECT_THAT(reports, ElementsAre(Pair("/lcdvp/stale-read", sc_core::SC_WARNING),
                                   Pair("/lcdvp/write-while-busy", sc_core::SC_WARNING)));
}

TEST_F(verdict, a_waived_error_passes_in_silence) {
  lcd.map_severities();
  lcd.log().set_waiver([](auto&&...) { return true; });
  simulate([&] { write_while_busy(); });
  EXPECT_TRUE(lcd.passed());
  EXPECT_THAT(reports, IsEmpty());
}

TEST_F(verdict, a_cleared_log_passes_until_the_mistake_comes_again) {
  simulate([&] {
    write_while_busy();
    lcd.log().clear();
    EXPECT_TRUE(lcd.passed());
    EXPECT_THAT(fired(lcd), IsEmpty());
    write_while_busy();
    EXPECT_FALSE(lcd.passed());
    EXPECT_EQ(lcd.violations().at(0).count, 1U);
  });
  EXPECT_EQ(reports.size(), 2U);
}

TEST_F(verdict, a_fault_that_lasts_comes_back_after_a_clear) {
  sc_core::sc_signal<double> vcc{"vcc", 5.8};
  lcd.vcc(vcc);
  simulate([&] {
    wait(ms(100));
    EXPECT_THAT(fired(lcd), ::testing::Contains("supply-range"));
    lcd.log().clear();
    wait(ms(100));
    EXPECT_THAT(fired(lcd), ::testing::Contains("supply-range"));
  });
}

TEST_F(verdict, mapped_severities_throw_an_error_and_leave_the_display_working) {
  lcd.map_severities();
  simulate([&] {
    show("");
    read_stale_data();
    EXPECT_THROW(write_while_busy(), sc_core::sc_report);
    cpu.sync(us(50));
    cpu.put("C");
    EXPECT_THAT(trimmed(lcd.text()), ElementsAre("AC", ""));
    EXPECT_FALSE(lcd.passed());
    lcd.map_severities(false);
    lcd.log().clear();
    write_while_busy();
  });
  EXPECT_THAT(reports, ElementsAre(Pair("/lcdvp/stale-read", sc_core::SC_WARNING),
                                   Pair("/lcdvp/write-while-busy", sc_core::SC_ERROR),
                                   Pair("/lcdvp/write-while-busy", sc_core::SC_WARNING)));
}

TEST_F(verdict, a_mapped_note_is_an_info) {
  display<> phone{"phone", boards::hd66726_16x5()};
  bus_driver<> driver{"driver", phone};
  phone.map_severities();
  simulate([&] {
    driver.cmd({0x3D, 0x16, 0x19, 0x12, 0x18, 0x0C});
    driver.cmd({0x09, 0x03});  // Standby is followed by start oscillation.
    wait(ms(20));
    driver.cmd({0x0C, 0x34});
    wait(ms(500));
  });
  phone.violations();
  EXPECT_THAT(reports,
              ::testing::Contains(Pair("/lcdvp/not-restored-after-standby", sc_core::SC_INFO)));
}

TEST_F(verdict, late_accesses_are_counted_and_reported_once) {
  initiator<> behind{"behind"};
  behind.socket.bind(lcd.parallel);
  std::vector<bool> late;
  simulate([&] {
    show("");
    lcd.trace_accesses([&](const access& word) { late.push_back(word.late); });
    cpu.delay = ms(1);
    cpu.put("A");
    EXPECT_EQ(lcd.late_accesses(), 0U);
    behind.put("BC");
    cpu.sync(ms(1));
    cpu.put("D");
  });
  EXPECT_EQ(lcd.late_accesses(), 2U);
  EXPECT_THAT(late, ElementsAre(false, true, true, false));
  EXPECT_THAT(trimmed(lcd.text()), ElementsAre("ABCD", ""));
  EXPECT_THAT(reports, ElementsAre(Pair("/lcdvp/late-access", sc_core::SC_INFO)));
  EXPECT_THAT(fired(lcd), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::testing
