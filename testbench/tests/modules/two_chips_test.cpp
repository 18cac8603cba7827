// Drives a board with two chips through its socket.
#include "testbench/tests/modules/display_rig.hpp"
#include "testbench/tests/support/two_chip_board.hpp"

namespace lcdvp::testing {
namespace {

using test::two_chip_board;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr int first_chip = 0, second_chip = 8, both_chips = 16, data = 4;
constexpr int coms_of_a_chip = 34;

/// Both chips show a full block, and then each its own letters.
void fill(display_rig& rig) {
  rig.cpu.paced(both_chips, {0x38, 0x0C});
  rig.cpu.paced(both_chips + data, {0xFF});
  rig.cpu.paced(first_chip + data, {'o', 'n', 'e'});
  rig.cpu.paced(second_chip + data, {'2'});
  rig.cpu.sync();
}

TEST(two_chip_display, the_address_chooses_the_chip) {
  display_rig rig{two_chip_board()};
  std::vector<int> chips;
  simulate([&] {
    fill(rig);
    rig.lcd.trace_accesses([&](const access& word) { chips.push_back(word.chip); });
    rig.cpu.sync(us(10));
    EXPECT_THAT(rig.cpu.read(first_chip), ElementsAre(4));
    EXPECT_THAT(rig.cpu.read(second_chip), ElementsAre(2));
  });
  EXPECT_THAT(chips, ElementsAre(0, 1));
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("█one", "", "█2", ""));
  EXPECT_THAT(fired(rig.lcd), IsEmpty());
}

TEST(two_chip_display, a_board_with_one_chip_ignores_the_choice) {
  display_rig rig;
  simulate([&] { fill(rig); });
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("█one2", ""));
}

TEST(two_chip_display, the_debugger_reaches_the_registers_and_ram_of_each_chip) {
  display_rig rig{two_chip_board()};
  simulate([&] {
    fill(rig);
    rig.cpu.sync(us(10));
    EXPECT_THAT(rig.cpu.debug_read(first_chip, 1), ElementsAre(4));
    EXPECT_THAT(rig.cpu.debug_read(second_chip, 1), ElementsAre(2));
    EXPECT_THAT(rig.cpu.debug_read(0x1000, 3), ElementsAre(0xFF, 'o', 'n'));
    EXPECT_THAT(rig.cpu.debug_read(0x9000, 3), ElementsAre(0xFF, '2', ' '));
    EXPECT_THAT(rig.cpu.debug_read(both_chips, 1), ::testing::SizeIs(1));
    transaction poke{tlm::TLM_WRITE_COMMAND, 0x9028, {'o', 'k'}};
    EXPECT_EQ(rig.cpu.socket->transport_dbg(poke.payload), 2U);
  });
  EXPECT_THAT(trimmed(rig.lcd.text()), ElementsAre("█one", "", "█2", "ok"));
  EXPECT_THAT(fired(rig.lcd), IsEmpty());
}

TEST(two_chip_display, has_the_same_dots_at_each_level_of_drive) {
  display_rig frame{two_chip_board()}, line{two_chip_board(), drive::line};
  display_rig pin{two_chip_board(), drive::pin};
  simulate([&] {
    for (display_rig* rig : {&frame, &line, &pin}) fill(*rig);
    wait(ms(100));
  });
  const exposure expected = frame.lcd.exposure();
  for (const display_rig* rig : {&line, &pin}) {
    const exposure seen = rig->lcd.exposure();
    ASSERT_EQ(seen.com_pins, 2 * coms_of_a_chip);
    EXPECT_TRUE(seen.dots == expected.dots);
    for (const int com : {3, coms_of_a_chip + 3}) {
      for (int seg = 0; seg < 20; ++seg) {
        EXPECT_NEAR(seen.rms(com, seg).value, expected.rms(com, seg).value, 0.002);
      }
    }
  }
}

TEST(two_chip_display, a_cut_in_u2_com3_takes_only_that_row) {
  board module = two_chip_board();
  module.faults = {{wire_fault::kind::cut, {"U2_COM3"}}};
  display_rig rig{module};
  simulate([&] {
    fill(rig);
    wait(ms(100));
  });
  const exposure seen = rig.lcd.exposure();
  const double lit = lit_rms(5 - rig.lcd.supplies().v[4].value);
  for (int com = 1; com <= 8; ++com) {
    EXPECT_NEAR(seen.rms(com, 0).value, lit, 0.002) << com;
    EXPECT_NEAR(seen.rms(coms_of_a_chip + com, 0).value, com == 3 ? 0 : lit, 0.002) << com;
  }
}

TEST(two_chip_display, is_saved_with_both_chips) {
  display_rig first{two_chip_board()}, second{two_chip_board(), drive::line};
  simulate([&] {
    fill(first);
    second.lcd.load(first.lcd.save());
    wait(ms(100));
  });
  EXPECT_THAT(trimmed(second.lcd.text()), ElementsAre("█one", "", "█2", ""));
  EXPECT_TRUE(second.lcd.exposure().dots == first.lcd.exposure().dots);
}

}  // namespace
}  // namespace lcdvp::testing
