// A chip by itself, with a panel on its ports.
#include <fstream>
#include <random>

#include <lcdvp/hd66712.hpp>
#include <lcdvp/hd66726.hpp>
#include <lcdvp/hd66751s.hpp>
#include <lcdvp/panel.hpp>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;

template <class Chip>
struct chip_and_panel {
  explicit chip_and_panel(const board& module)
      : chip{sc_core::sc_gen_unique_name("chip"), module},
        glass{sc_core::sc_gen_unique_name("glass"), module.glass} {
    chip.com(com);
    chip.seg(seg);
    chip.rails(rails);
    glass.com(com);
    glass.seg(seg);
    glass.rails(rails);
  }

  Chip chip;
  panel glass;
  sc_core::sc_signal<drive_levels> com, seg;
  sc_core::sc_vector<sc_core::sc_signal<double>> rails{sc_core::sc_gen_unique_name("rails"),
                                                       rail_count};
  bus_driver<> bus{sc_core::sc_gen_unique_name("bus"), chip};
};

TEST(a_bare_chip, goes_on_from_the_saved_state_of_another) {
  chip_and_panel<hd66712<>> first{boards::hd66712_16x2()}, second{boards::hd66712_16x2()};
  hd66751s<> stranger{"stranger"};
  simulate([&] {
    first.bus.cmd({0x38, 0x0C});
    first.bus.print("Hel");
    second.chip.load(first.chip.save());
    EXPECT_THROW(stranger.load(first.chip.save()), std::invalid_argument);
    first.bus.print("lo");
    second.bus.print("lo");
    sc_core::wait(ms(50));
    EXPECT_EQ(second.chip.state().at("AC"), 5);
    EXPECT_EQ(second.glass.exposure().dots, first.glass.exposure().dots);
  });
}

// At 1/33 duty, the HD66712 selects COM0 or COM33 and then COM1 to COM32, for 100 clocks each.
TEST(a_bare_chip, has_a_trace_for_each_pin_which_holds_the_number_of_its_rail) {
  chip_and_panel<hd66712<>> rig{boards::hd66712_16x2()};
  const std::string name = ::testing::TempDir() + "lcdvp-pins";
  auto* file = sc_core::sc_create_vcd_trace_file(name.c_str());
  sc_trace(file, rig.com, "com");
  sc_trace(file, rig.seg, "seg");
  simulate([&] {
    rig.bus.cmd({0x38});
    sc_core::wait(ms(50));
  });
  sc_core::sc_close_vcd_trace_file(file);

  std::ifstream in{name + ".vcd"};
  std::map<std::string, std::string> pin_of_code;
  std::map<std::string, std::set<int>> rails_of_pin;
  for (std::string word, kind, width, code; in >> word;) {
    if (word == "$var" && in >> kind >> width >> code) in >> pin_of_code[code];
    if (word[0] == 'b' && word.find_first_not_of("01", 1) == std::string::npos && in >> code)
      rails_of_pin[pin_of_code[code]].insert(std::stoi(word.substr(1), nullptr, 2));
  }
  EXPECT_EQ(pin_of_code.size(), 34U + 60U);
  EXPECT_EQ(rails_of_pin["COM4"], (std::set{0, 1, 4, 5}));
  EXPECT_EQ(rails_of_pin["SEG60"], (std::set{2, 3})) << "never lit";
}

double most_dc(const exposure& seen) {
  double most = 0;
  for (const float com : seen.com_mean) {
    for (const float seg : seen.seg_mean) most = std::max<double>(most, std::abs(com - seg));
  }
  return most;
}

// The panel measures the waveform, which the rule and the display never look at.
TEST(dc, that_a_panel_measures_is_that_of_a_display_at_each_level_and_decides_the_rule) {
  const board module = boards::hd66751_128x128();
  chip_and_panel<hd66751s<>> measured{module};
  display<> frame{"frame", module}, line{"line", module, drive::line},
      pin{"pin", module, drive::pin};
  bus_driver<> to_frame{"to_frame", frame}, to_line{"to_line", line}, to_pin{"to_pin", pin};
  for (controller* each : std::vector<controller*>{&measured.chip, &frame, &line, &pin})
    expect_violations(*each);
  const auto reg = [&](std::uint16_t index, const words& values) {
    for (bus_driver<>* bus : {&measured.bus, &to_frame, &to_line, &to_pin}) bus->reg(index, values);
  };
  int with_dc = 0;
  simulate([&] {
    std::mt19937 random{1};
    reg(1, {1});
    reg(3, {0x0204});
    reg(4, {0x20});
    for (int round = 0; round < 24; ++round) {
      const std::uint16_t waveform = round == 0 ? 0 : 0x40 | random() % 2 * 0x20 | random() % 8;
      words dots(2048, 0x5555);
      if (round != 0) std::generate_n(dots.begin(), 256, std::ref(random));
      reg(2, {waveform});
      reg(0x11, {0});
      reg(0x12, dots);
      reg(7, {static_cast<std::uint16_t>(round % 2 == 0 ? 5 : 1)});
      sc_core::wait(ms(100));
      frame.log().clear();
      const std::vector<snapshot> early{frame.snapshot(), line.snapshot(), pin.snapshot()};
      sc_core::wait(to_sc_time(410 * frame.pattern().frame_period));

      const double right = most_dc(measured.glass.exposure());
      EXPECT_TRUE(round != 0 || right < 1e-3) << "the 1/2 grey leaves " << right;
      for (const snapshot& seen : early) EXPECT_NEAR(seen.vdc.value, right, 2e-3) << round;
      EXPECT_THAT(fired(frame), Contains("dc-bias").Times(right > 0.05 ? 1 : 0)) << round;
      with_dc += right > 0.05 ? 1 : 0;
    }
  });
  EXPECT_GT(with_dc, 2);
  EXPECT_LT(with_dc, 20);
}

TEST(dc, of_segment_drivers_that_get_no_m_is_seen_at_frame_level_too_and_fires_the_rule) {
  display<> frame{"frame", boards::hd66730_10x4()},
      line{"line", boards::hd66730_10x4(), drive::line};
  bus_driver<> to_frame{"to_frame", frame}, to_line{"to_line", line};
  expect_violations(frame);
  expect_violations(line);
  simulate([&] {
    for (bus_driver<>* bus : {&to_frame, &to_line}) {
      bus->reg(1, {0x4D});
      bus->reg(4, {0x13});
      bus->reg(3, {0x02});
    }
    sc_core::wait(ms(500));
  });
  EXPECT_GT(line.snapshot().vdc, 1_V);
  EXPECT_NEAR(frame.snapshot().vdc.value, line.snapshot().vdc.value, 2e-3);
  EXPECT_THAT(fired(frame), Contains("dc-bias"));
}

// Table 14 gives the frames out of 32 for which an icon is lit.
TEST(dc, no_grey_icon_of_the_hd66726_leaves_any_and_each_is_lit_for_its_share) {
  constexpr int lit_frames[] = {0, 32, 11, 12, 13, 14, 15, 16, -1, 17, 18, 19, 20, 21, 22, 23};
  chip_and_panel<hd66726<>> rig{boards::hd66726_16x5()};
  simulate([&] {
    words icons(96);
    for (std::size_t grey = 0; grey < 16; ++grey) icons[3 * grey] = grey == 8 ? 0 : grey;
    rig.bus.cmd({0x3D, 0x16, 0x19, 0x12, 0x18, 0x0C, 0xB0, 0xC0});
    rig.bus.data(icons);
    rig.bus.cmd({0x02, 0x34});
    const sc_core::sc_time frame = to_sc_time(rig.chip.pattern().frame_period);
    sc_core::wait(140 * frame);
    EXPECT_LT(most_dc(rig.glass.exposure()), 1e-3);
    int lit[16] = {};
    for (int count = 0; count < 64; ++count) {
      sc_core::wait(frame);
      const dot_matrix dots = rig.glass.exposure().dots;
      for (int grey = 0; grey < 16; ++grey) lit[grey] += dots[40][3 * grey] ? 1 : 0;
    }
    for (int grey = 0; grey < 16; ++grey) EXPECT_EQ(lit[grey], std::max(0, 2 * lit_frames[grey]));
  });
  EXPECT_THAT(fired(rig.chip), IsEmpty());
}

}  // namespace
}  // namespace lcdvp::testing
