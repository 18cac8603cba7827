// A saved state that is damaged, foreign or old.
#include <filesystem>
#include <fstream>

#include "models/device/state_file.hpp"
#include "random_calls.hpp"
#include "testbench/fuzz/state_target.hpp"
#include "tlm_sockets/state_list.hpp"

namespace lcdvp::test {
namespace {

using bytes = std::vector<std::uint8_t>;

bytes saved_greeting(const board& module = boards::hd66712_16x2()) {
  paced_device rig{module};
  rig.cmd({0x38, 0x0C});
  rig.print("Saved");
  return rig.lcd.save();
}

std::string refusal_of(const bytes& state, const board& module = boards::hd66712_16x2()) {
  device lcd{module};
  return fuzz::try_state_on(lcd, state);
}

bytes edited(const std::function<void(detail::state_fields&)>& edit) {
  detail::state_fields fields = detail::unpack_state(saved_greeting());
  edit(fields);
  return detail::pack_state(fields);
}

TEST(load, refuses_bytes_that_are_changed_or_cut_short) {
  const bytes whole = saved_greeting();
  EXPECT_EQ(refusal_of(whole), "");
  EXPECT_THAT(refusal_of({}), HasSubstr("not a saved state"));
  EXPECT_THAT(refusal_of({whole.begin(), whole.begin() + 10}), HasSubstr("cut short"));
  EXPECT_THAT(refusal_of({whole.begin(), whole.end() - 1}), HasSubstr("checksum"));
  bytes flipped = whole;
  flipped[whole.size() / 2] ^= 0x10;
  EXPECT_THAT(refusal_of(flipped), HasSubstr("checksum"));
}

TEST(load, names_a_later_version) {
  bytes later = saved_greeting();
  later[8] = 3;
  EXPECT_THAT(fuzz::try_state(later),
              HasSubstr("has version 3, but this lcdvp reads versions 1 to 2"));
}

TEST(load, names_the_other_board_and_what_differs) {
  EXPECT_THAT(refusal_of(saved_greeting(), boards::hd66726_16x5()),
              HasSubstr("\"hd66712-16x2\": it has chip hd66712, and this one has chip hd66726"));
  EXPECT_THAT(refusal_of(saved_greeting(), boards::hd66712_24x2()), HasSubstr("it has glass"));
  board other = boards::hd66712_16x2();
  other.bus = bus_kind::m68_4;
  EXPECT_THAT(refusal_of(saved_greeting(), other),
              HasSubstr("bus 68-8, and this one has bus 68-4"));
  other = boards::hd66712_16x2();
  other.corner = corner::slow;
  EXPECT_THAT(refusal_of(saved_greeting(), other), HasSubstr("corner typ"));
}

TEST(load, tells_the_variants_apart_and_takes_the_default_by_its_name) {
  const bytes state = saved_greeting(boards::hd44780_16x2());
  board module = boards::hd44780_16x2();
  module.variant = "hd44780u";
  EXPECT_EQ(refusal_of(state, module), "");
  module.variant = "st7066u";
  EXPECT_THAT(refusal_of(state, module), HasSubstr("this one has variant st7066u"));
}

TEST(load, goes_on_after_an_ignored_strobe_as_if_it_had_not_come) {
  board module = boards::hd44780_16x2();
  module.bus = bus_kind::m68_4;
  paced_device first{module}, second{module};
  first.cmd({0x28});
  second.lcd.load(first.lcd.save());
  second.cmd({0x28, 0x0C});
  second.print("Hi");
  EXPECT_THAT(second.text(), ElementsAre("Hi", ""));
  EXPECT_THAT(second.fired(), ElementsAre("write-while-busy"));
}

TEST(load, names_the_field_that_is_wrong) {
  EXPECT_THAT(refusal_of(edited([](auto& all) { all["chip/0/AC"] = detail::number_field(128); })),
              HasSubstr("\"chip/0/AC\" is 128, but must be from 0 to 127"));
  EXPECT_THAT(refusal_of(edited([](auto& all) { all.erase("chip/0/D"); })),
              HasSubstr("\"chip/0/D\" is missing"));
  EXPECT_THAT(refusal_of(edited([](auto& all) { all["chip/0/DDRAM"] += 'x'; })),
              HasSubstr("\"chip/0/DDRAM\" has 81 bytes, not 80"));
  EXPECT_THAT(refusal_of(edited([](auto& all) { all["chip/0/\x1B"] = ""; })),
              HasSubstr("no part has \"chip/0/?\""));
}

// The sanitizers judge whether the ranges in each list of state are safe.
TEST(load, bears_any_value_that_it_accepts) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const std::int64_t values[] = {0,
                                 1,
                                 2,
                                 3,
                                 7,
                                 15,
                                 127,
                                 255,
                                 -1,
                                 most,
                                 -most - 1,
                                 detail::state_list::highest_count,
                                 detail::state_list::times.min.count(),
                                 detail::state_list::times.max.count()};
  std::mt19937 random{1};
  for (const board& module : every_chip_and_bus()) {
    if (module.bus != bus_kind::serial && module.bus != bus_kind::m68_8) continue;
    device lcd{module};
    std::vector<device_call> calls = random_calls{module, true, 1}.calls;
    calls.resize(200);
    for (const device_call& call : calls) call.make(lcd);
    const detail::state_fields sound = detail::unpack_state(lcd.save());
    int accepted = 0;
    for (int round = 0; round < 40; ++round) {
      detail::state_fields fields = sound;
      for (int count = 0; count < 2; ++count) {
        std::string& value = std::next(fields.begin(), random() % fields.size())->second;
        value = detail::number_field(values[random() % std::size(values)]);
      }
      accepted += fuzz::try_state_on(lcd, detail::pack_state(fields)).empty() ? 1 : 0;
    }
    EXPECT_GT(accepted, 0) << module.name;
  }
}

TEST(load, bears_any_value_in_a_backpack) {
  const std::int64_t values[] = {0,
                                 1,
                                 3,
                                 8,
                                 9,
                                 255,
                                 -1,
                                 std::numeric_limits<std::int64_t>::max(),
                                 detail::state_list::times.min.count(),
                                 detail::state_list::times.max.count()};
  std::mt19937 random{1};
  for (const link_wiring& backpack :
       {link_wiring::pcf8574(), link_wiring::mcp23008(), link_wiring::hc595()}) {
    device lcd{boards::hd44780_16x2(), backpack};
    const detail::state_fields sound = detail::unpack_state(lcd.save());
    int accepted = 0;
    for (const auto& [path, value] : sound) {
      if (path.rfind("link/", 0) != 0 || path.rfind("link/pins/decoder/", 0) == 0) continue;
      detail::state_fields fields = sound;
      fields[path] = detail::number_field(values[random() % std::size(values)]);
      accepted += fuzz::try_state_on(lcd, detail::pack_state(fields)).empty() ? 1 : 0;
    }
    EXPECT_GT(accepted, 0);
  }
}

// These files were saved with version 1. They are never made again: a later version must read them.
TEST(load, reads_the_states_that_users_have_stored) {
  const auto stored = [](const char* name) {
    std::ifstream file{std::filesystem::path{LCDVP_STATES} / name, std::ios::binary};
    return bytes{std::istreambuf_iterator<char>{file}, {}};
  };
  for (const board& module : every_chip_and_bus()) {
    const std::string name = module.name + "-" + std::string{to_string(module.bus)} + ".state";
    const bytes state = stored(name.c_str());
    if (!state.empty()) {
      EXPECT_EQ(refusal_of(state, module), "") << name;
    }
  }
  // This one was saved after "Saved", and the upper nibble of "!".
  board module = boards::hd66712_16x2();
  module.bus = bus_kind::m68_4;
  device lcd{module};
  lcd.load(stored("hd66712-16x2-68-4.state"));
  lcd.write(1s, true, '!' & 0x0F);
  EXPECT_THAT(lcd.text(2s).at(0), HasSubstr("Saved! "));
}

}  // namespace
}  // namespace lcdvp::test
