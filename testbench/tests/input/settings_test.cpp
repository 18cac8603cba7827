// The public way to apply a setting to a board.
#include <lcdvp/settings.hpp>

#include <stdexcept>
#include <string>
#include <utility>

#include <gmock/gmock.h>

#include "platform/input/board_file.hpp"

namespace lcdvp {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(applied_setting, changes_its_own_field_and_no_other) {
  board expected = boards::hd66712_16x2();
  expected.bus = bus_kind::m68_4;
  expected.vcc = volts{3.3};

  board lcd_board = boards::hd66712_16x2();
  apply_setting(lcd_board, "bus=68-4");
  apply_setting(lcd_board, " VCC = 3.3 V ");
  EXPECT_EQ(platform::to_toml(lcd_board), platform::to_toml(expected));
}

TEST(applied_setting, is_refused_with_its_cause_and_leaves_the_board_as_it_was) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "expected KEY=VALUE"},
      {"fsoc=1", "did you mean 'fosc'?"},
      {"vcc=3,3", "vcc: bad voltage '3,3'"},
      {"key_bounce=5ms", "key_bounce: the HD66712 scans no keys"},
      {"rom=absent.bin", "cannot read EPROM image 'absent.bin'"},
      // Values that can be read, but give a board that is not valid.
      {"steepness=1", "steepness is 1, but must be from 1.01 to 10"},
      {"faults=cut:COM99", "COM99"},
  };
  const board stock = boards::hd66712_16x2();
  for (const auto& each : cases) {
    SCOPED_TRACE(each.first);
    board lcd_board = stock;
    EXPECT_THAT([&] { apply_setting(lcd_board, each.first); },
                ThrowsMessage<std::runtime_error>(HasSubstr(each.second)));
    EXPECT_EQ(platform::to_toml(lcd_board), platform::to_toml(stock));
  }
}

}  // namespace
}  // namespace lcdvp
