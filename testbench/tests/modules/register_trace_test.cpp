// Traces a display's registers, and reads the VCD file back.
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "testbench/tests/modules/display_rig.hpp"
#include "testbench/tests/support/two_chip_board.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Pair;

/// At this clock an instruction's 10 clocks take 40 µs, and the 410 of a clear take 1.64 ms.
board at_250_khz(board module) {
  module.fosc = hertz{250e3};
  return module;
}

struct variable {
  int width = 0;
  std::vector<std::pair<long, int>> changes;  ///< Each is a time in nanoseconds, and a value.
};

class register_trace : public ::testing::Test {
 protected:
  void trace(const controller& chip) {
    file_ = sc_core::sc_create_vcd_trace_file(stem_.c_str());
    file_->set_time_unit(1, sc_core::SC_NS);
    sc_trace(file_, chip, "lcd");
  }

  /// Closes the file, and returns its variables by their names below the top scope.
  std::map<std::string, variable> read_back() {
    sc_core::sc_close_vcd_trace_file(file_);
    std::ifstream in{stem_ + ".vcd"};
    std::map<std::string, variable> found;
    std::map<std::string, variable*> by_code;
    std::string word, scope, code, name;
    while (in >> word && word != "$enddefinitions") {
      if (word == "$scope") in >> word >> scope;
      if (word != "$var") continue;
      int width = 0;
      in >> word >> width >> code >> name;
      (by_code[code] = &found[std::string{scope}.append(".").append(name)])->width = width;
    }
    long time = 0;
    while (in >> word) {
      if (word == "$comment") {
        while (in >> word && word != "$end") continue;
      } else if (word[0] == '#') {
        time = std::stol(word.substr(1));
      } else if (word[0] == 'b') {
        in >> code;
        by_code.at(code)->changes.emplace_back(time, std::stoi(word.substr(1), nullptr, 2));
      } else if (word[0] != '$') {
        by_code.at(word.substr(1))->changes.emplace_back(time, word[0] - '0');
      }
    }
    std::filesystem::remove(stem_ + ".vcd");
    return found;
  }

 private:
  std::string stem_ = ::testing::TempDir() + "lcdvp_registers_" + std::to_string(getpid());
  sc_core::sc_trace_file* file_ = nullptr;
};

TEST_F(register_trace, has_each_register_of_the_state_at_its_width) {
  display_rig rig;
  trace(rig.lcd);
  sc_core::sc_start(us(1));
  auto file = read_back();
  const chip_state state = rig.lcd.state();
  EXPECT_EQ(file.size(), state.size());
  for (auto [name, value] : state) {
    std::string plain = "lcd." + name;
    std::replace(plain.begin(), plain.end(), '/', '_');
    EXPECT_THAT(file[plain].changes, ElementsAre(Pair(0, value))) << name;
  }
  EXPECT_EQ(file["lcd.AC"].width, 7);
  EXPECT_EQ(file["lcd.I_D"].width, 1);
}

TEST_F(register_trace, follows_kernel_time_when_an_initiator_runs_ahead) {
  display_rig rig{at_250_khz(boards::hd66712_16x2())};
  rig.lcd.parallel.set_cycle_time(1us);
  trace(rig.lcd);
  const auto write_at = [&](double microseconds, int address, std::uint8_t word) {
    rig.cpu.delay = us(microseconds - 1);
    rig.cpu.write(address, {word});
  };
  simulate([&] {
    write_at(100, 0, 0x04);
    write_at(200, 0, 0x0C);
    write_at(300, 0, 0xC5);
    write_at(400, 4, 'A');
    write_at(500, 0, 0x01);
    rig.cpu.sync(ms(5));
  });
  auto file = read_back();
  EXPECT_THAT(file["lcd.I_D"].changes, ElementsAre(Pair(0, 1), Pair(100'000, 0), Pair(500'000, 1)));
  EXPECT_THAT(file["lcd.D"].changes, ElementsAre(Pair(0, 0), Pair(200'000, 1)));
  EXPECT_THAT(file["lcd.AC"].changes,
              ElementsAre(Pair(0, 0), Pair(300'000, 0x45), Pair(400'000, 0x44), Pair(500'000, 0)));
  EXPECT_THAT(file["lcd.BF"].changes,
              ElementsAre(Pair(0, 0), Pair(100'000, 1), Pair(140'000, 0), Pair(200'000, 1),
                          Pair(240'000, 0), Pair(300'000, 1), Pair(340'000, 0), Pair(400'000, 1),
                          Pair(440'000, 0), Pair(500'000, 1), Pair(2'140'000, 0)));
  EXPECT_FALSE(sc_core::sc_pending_activity());
}

TEST_F(register_trace, shows_the_busy_flag_of_the_power_on_reset) {
  board module = boards::hd66712_16x2();
  module.head_start = 0ms;
  display_rig rig{module};
  trace(rig.lcd);
  sc_core::sc_start(ms(50));
  EXPECT_THAT(read_back()["lcd.BF"].changes, ElementsAre(Pair(0, 1), Pair(15'000'000, 0)));
}

TEST_F(register_trace, gives_a_second_chip_its_own_names) {
  display_rig rig{at_250_khz(test::two_chip_board())};
  rig.lcd.parallel.set_cycle_time(1us);
  trace(rig.lcd);
  simulate([&] {
    rig.cpu.write(8, {0x85});
    rig.cpu.sync(ms(1));
  });
  auto file = read_back();
  EXPECT_THAT(file["lcd.AC"].changes, ElementsAre(Pair(0, 0)));
  EXPECT_THAT(file["lcd.U2_AC"].changes, ElementsAre(Pair(0, 0), Pair(1000, 5)));
}

}  // namespace
}  // namespace lcdvp::testing
