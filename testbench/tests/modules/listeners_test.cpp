// A display with several listeners of each kind.
#include "testbench/tests/modules/display_rig.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

TEST(listeners, all_hear_each_word_until_null_removes_them) {
  display_rig rig;
  std::array<std::vector<std::string>, 3> heard;
  for (auto& list : heard) {
    rig.lcd.trace_accesses([&list](const access& word) { list.push_back(word.instruction); });
  }
  simulate([&] {
    rig.cpu.paced(0, {0x38});
    rig.cpu.put("A");
    rig.lcd.trace_accesses(nullptr);
    rig.cpu.put("B");
  });
  EXPECT_THAT(heard, Each(ElementsAre("function set", "RAM write")));
}

TEST(listeners, all_hear_a_violation_once) {
  display_rig rig;
  std::array<std::vector<std::string>, 3> heard;
  const auto into = [](std::vector<std::string>& list) {
    return [&list](const violation& broken) { list.push_back(broken.rule); };
  };
  rig.lcd.log().add_listener(into(heard[0]));
  rig.lcd.log().add_listener(into(heard[1]));
  rig.lcd.log().set_sink(into(heard[2]));
  simulate([&] {
    for (int word = 0; word < 3; ++word) rig.cpu.write(4, {'A'});
  });
  EXPECT_THAT(heard, Each(ElementsAre("write-while-busy")));
}

TEST(listeners, of_the_keys_leave_the_keypad_connected_to_the_chip) {
  display<> lcd{"lcd", boards::hd66726_16x5()};
  initiator<> cpu{"cpu"};
  cpu.socket.bind(lcd.addressed);
  std::array<std::vector<key_rows>, 2> heard;
  for (auto& list : heard) {
    lcd.keys().on_change([&list](const key_rows& rows) { list.push_back(rows); });
  }
  const auto scan = [&] {
    cpu.sync(ms(1));
    return cpu.read(0x38, bytes(4));
  };
  simulate([&] {
    lcd.keys().press(1, 3);
    EXPECT_THAT(scan(), ElementsAre(0, 0x08, 0, 0));
    cpu.sync();
    lcd.keys().on_change(nullptr);
    lcd.keys().press(2, 0);
    EXPECT_THAT(scan(), ElementsAre(0, 0x08, 0x01, 0));
  });
  EXPECT_THAT(heard, Each(ElementsAre(key_rows{0, 0x08, 0, 0})));
}

}  // namespace
}  // namespace lcdvp::testing
