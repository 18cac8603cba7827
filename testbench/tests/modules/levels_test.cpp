// A device gives the levels that a display has on its ports and wires, line for line.
#include <gtest/gtest.h>

#include <cmath>
#include <lcdvp/display.hpp>
#include <lcdvp/fan_out.hpp>
#include <lcdvp/socket_master.hpp>
#include <random>

#include "tlm_sockets/word_master.hpp"

namespace lcdvp::test {
namespace {

/// Words as RS and value that light some dots, by the start of a board's name.
const std::map<std::string, std::vector<std::pair<bool, int>>> lighting_words{
    {"hd44780", {{false, 0x38}, {false, 0x0F}}},
    {"hd66712", {{false, 0x38}, {false, 0x0F}}},
    {"hd66704",
     {{false, 0x14},
      {false, 0x18},
      {false, 0x12},
      {false, 0x1A},
      {false, 0x0C},
      {false, 0x23},
      {false, 0x34}}},
    {"hd66726",
     {{false, 0x16}, {false, 0x19}, {false, 0x12}, {false, 0x18}, {false, 0x0C}, {false, 0x34}}},
    {"hd66730", {{false, 1}, {true, 0x7D}, {false, 3}, {true, 3}, {false, 9}}},
    {"hd66731", {{false, 1}, {true, 0x7D}, {false, 3}, {true, 3}, {false, 9}}},
    {"hd66751",
     {{false, 3}, {true, 0x204}, {false, 1}, {true, 0xF}, {false, 7}, {true, 1}, {false, 0x12}}}};

struct timed_call {
  picoseconds time;
  std::function<void(device&)> make;
};

struct seen_levels {
  picoseconds time;
  output_levels ports;
  std::vector<double> wires;
};

/// Sends seeded words far ahead of the kernel, and keeps both them and what came out.
class recorded_display : public sc_core::sc_module, private bus_target {
 public:
  recorded_display(const sc_core::sc_module_name& id, const board& module)
      : sc_module{id}, lcd{"lcd", module, drive::pin} {
    lcd.log().set_sink([](const violation&) {});
    sockets_.parallel.bind(lcd.parallel);
    sockets_.serial.bind(lcd.serial);
    lcd.com.bind(com_);
    lcd.seg.bind(seg_);
    lcd.rails.bind(rails_);
    sc_core::sc_spawn([this] { send(); });
    sc_core::sc_spawn([this] { watch(); });
  }

  display<> lcd;
  std::vector<timed_call> calls;
  std::vector<seen_levels> changes;
  picoseconds steady_until{};  ///< Until then, the extension drivers' clocks have not stopped.

 private:
  void send() {
    std::mt19937 random{1};
    word_master master{lcd.bus(), *this};
    master.set_pacing([this] { return lcd.ready_at(); });
    master.select_chips((1U << lcd.bus().chips) - 1);
    for (int round = 0; round < 3; ++round) {
      for (const auto& [rs, word] : lighting_words.at(lcd.board().name.substr(0, 7)))
        master.write(rs, {static_cast<std::uint16_t>(word)});
      for (int step = 0; step < 150; ++step) {
        // The last round also sends instructions, which may change the scan or stop it.
        const bool rs = round < 2 || random() % 8 != 0;
        master.write(rs, {static_cast<std::uint16_t>(random() % (1U << lcd.bus().word_bits))});
        master.wait(picoseconds{1us} * (random() % 400));
      }
      if (round == 1) steady_until = master.now();
    }
  }

  void watch() {
    sc_core::sc_event_or_list moves;
    moves |= com_.default_event() | seg_.default_event();
    for (const auto& rail : rails_) moves |= rail.default_event();
    for (;;) {
      wait(moves);
      seen_levels seen{to_picoseconds(sc_core::sc_time_stamp()), {}, {}};
      wait(1, sc_core::SC_PS);
      seen.ports = {com_.read(), seg_.read()};
      for (int rail = 0; rail < rail_count; ++rail) seen.ports.rails[rail] = {rails_[rail].read()};
      for (const auto* group : {&lcd.wires().com_pins, &lcd.wires().seg_pins}) {
        for (const auto& wire : *group) seen.wires.push_back(wire.read());
      }
      changes.push_back(std::move(seen));
    }
  }

  void select_chips(unsigned mask) override {
    sockets_.select_chips(mask);
    calls.push_back({{}, [=](device& twin) { twin.select_chips(mask); }});
  }
  void write_cycle(picoseconds now, bool rs, std::uint16_t data) override {
    sockets_.write_cycle(now, rs, data);
    calls.push_back({now, [=](device& twin) { twin.write(now, rs, data); }});
  }
  std::uint16_t read_cycle(picoseconds /*now*/, bool /*rs*/) override { return 0; }
  void select(picoseconds now, bool selected) override {
    sockets_.select(now, selected);
    calls.push_back({now, [=](device& twin) { twin.select(now, selected); }});
  }
  std::optional<bool> serial_output(picoseconds /*now*/) override { return {}; }
  std::optional<bool> shift(picoseconds now, bool input) override {
    calls.push_back({now, [=](device& twin) { twin.shift(now, input); }});
    return sockets_.shift(now, input);
  }

  socket_master<> sockets_;
  sc_core::sc_signal<drive_levels> com_{"com"}, seg_{"seg"};
  sc_core::sc_vector<sc_core::sc_signal<double>> rails_{"rails", rail_count};
};

class device_levels : public ::testing::TestWithParam<board> {
 protected:
  /// Takes a new device through the calls, and asks it at every `stride`th change of the ports.
  template <class Check>
  void replay(std::size_t stride, Check check) {
    device twin{module_};
    twin.levels({});
    auto call = recorded_.calls.begin();
    for (std::size_t at = 0; at < recorded_.changes.size() && !HasFailure(); at += stride) {
      const seen_levels& seen = recorded_.changes[at];
      for (; call != recorded_.calls.end() && call->time <= seen.time; ++call) call->make(twin);
      SCOPED_TRACE("at " + to_string(seen.time));
      check(twin, at, call != recorded_.calls.end() ? call->time : never);
    }
  }

  board module_ = [] {
    board faulty = GetParam();
    faulty.faults = {{wire_fault::kind::shorted, {"SEG3", "SEG4"}},
                     {wire_fault::kind::cut, {"COM2"}}};
    return faulty;
  }();
  recorded_display recorded_{"recorded", module_};
};

TEST_P(device_levels, are_those_of_the_ports_and_the_wires) {
  sc_core::sc_start(150, sc_core::SC_MS);
  const std::vector<seen_levels>& changes = recorded_.changes;
  ASSERT_GT(changes.size(), 20U);
  EXPECT_TRUE(std::any_of(changes.begin(), changes.end(),
                          [](const seen_levels& each) { return each.ports.seg.active.any(); }));

  for (const std::size_t stride : {1, 7}) {
    replay(stride, [&](const device& twin, std::size_t at, picoseconds next_call) {
      const output_levels ours = twin.levels(changes[at].time);
      EXPECT_EQ(ours.com, changes[at].ports.com);
      EXPECT_EQ(ours.seg, changes[at].ports.seg);
      EXPECT_EQ(ours.rails, changes[at].ports.rails);
      EXPECT_GT(ours.next_change, changes[at].time);
      if (at + 1 == changes.size()) return;
      EXPECT_LE(std::min(ours.next_change, next_call), changes[at + 1].time);
    });
  }

  const chip_info pins = extended_chip(module_);
  const std::size_t coms = pins.com_pins.size() / module_.chips;
  replay(5, [&](const device& twin, std::size_t at, picoseconds /*next_call*/) {
    // An extension driver is right once a frame has been shifted into it.
    const seen_levels& seen = changes[at];
    if (seen.time < 30ms || seen.time > recorded_.steady_until) return;
    for (std::size_t wire = 0; wire < seen.wires.size(); ++wire) {
      const std::string name =
          wire < coms ? pins.com_pins[wire] : "SEG" + std::to_string(wire - coms + 1);
      const auto ours =
          static_cast<float>(twin.voltage(seen.time, name).value);  // As the wires are.
      ASSERT_TRUE(ours == seen.wires[wire] || (std::isnan(ours) && std::isnan(seen.wires[wire])))
          << name << " is at " << ours << ", not " << seen.wires[wire];
    }
  });
}

INSTANTIATE_TEST_SUITE_P(on, device_levels, ::testing::ValuesIn(boards::all()),
                         [](const auto& each) {
                           std::string name = each.param.name;
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace lcdvp::test
