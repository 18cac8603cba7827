// The HD66751S's buses, RAM access and bit operations.
#include <array>
#include <random>

#include "hd66751s_rig.hpp"

namespace lcdvp::test::hd66751s {
namespace {

/// Follows Graphics Operation Function pixel by pixel. Its address is a row and a column.
struct per_pixel_reference {
  using pixels = std::array<int, 8>;

  std::vector<std::array<pixels, row_words>> screen{size};
  pixels latch{};
  pixels mask{};
  int row = 0, column = 0;
  int direction = 1, am = 0, lg = 0, rt = 0;
  int writes = 0;

  static pixels split(int word) {
    pixels values{};
    for (int& value : values) {
      value = word % 4;
      word /= 4;
    }
    return values;
  }

  void set(int number, int value) {
    if (number == rotation) rt = value % 8;
    if (number == write_mask) mask = split(value);
    if (number == entry_mode) {
      direction = value / 16 % 2 == 1 ? 1 : -1;
      am = value / 4 % 4;
      lg = value % 4;
    }
    if (number == ram_address) {
      row = value / row_words % size;
      column = value % row_words;
    }
    if (number == entry_mode || number == ram_address) writes = 0;
  }

  pixels read() { return std::exchange(latch, screen[row][column]); }

  void write(int word) {
    const bool even = ++writes % 2 == 0;
    const pixels given = split(word);
    for (int from = 0; from < 8; ++from) {
      const int to = (from + rt) % 8;
      const int by_lg[] = {given[from], given[from] | latch[to], given[from] & latch[to],
                           given[from] ^ latch[to]};
      const int masked = am == 2 && even ? 3 - mask[to] : mask[to];
      int& pixel = screen[row][column][to];
      for (const int bit : {1, 2}) {
        if ((masked & bit) == 0) pixel += (by_lg[lg] & bit) - (pixel & bit);
      }
    }
    if (am == 0) return count(direction);
    if (am == 2) count(even ? -direction : direction);
    if (am == 1 || even) down();
  }

  void count(int by) {
    column += by;
    if (column >= 0 && column < row_words) return;
    column -= by * row_words;
    row = (row + by + size) % size;
  }
  void down() {
    if (++row < size) return;
    row = 0;
    column = (column + direction + row_words) % row_words;
  }
};

class chip_and_reference {
 public:
  chip_and_reference(bus_kind bus, unsigned seed) : lcd_{on_bus(bus)}, random_{seed} {
    lcd_.select(ram_data);
    for (int address = 0; address < ram_words; ++address) write();
  }

  void take_a_random_step() {
    switch (below(8)) {
      case 0:
        return set(entry_mode, (below(0x10000) & ~0xC) | below(3) << 2);
      case 1:
        return set(rotation, below(0x10000));
      case 2:
        return set(write_mask, below(3) == 0 ? 0 : below(0x10000));
      case 3:
        return set(ram_address,
                   below(32) << 11 | often_near_an_end(size) << 4 | often_near_an_end(row_words));
      case 4:
        return read();
      default:
        for (int left = below(20); left >= 0; --left) {
          if (below(4) != 0) read();
          write();
        }
    }
  }

  void expect_same_ram() {
    for (int address = 0; address < ram_words; ++address) {
      ASSERT_EQ(per_pixel_reference::split(lcd_.get(address)),
                reference_.screen[address / row_words][address % row_words])
          << "at " << address;
    }
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  /// Half of the results lie near an end of the range.
  int often_near_an_end(int limit) {
    return below(2) == 0 ? below(limit) : (limit - 2 + below(4)) % limit;
  }

  void set(int number, int value) {
    lcd_.reg(number, value);
    lcd_.select(ram_data);
    reference_.set(number, value);
  }
  void read() { ASSERT_EQ(per_pixel_reference::split(lcd_.read()[0]), reference_.read()); }
  void write() {
    const auto word = static_cast<std::uint16_t>(random_());
    lcd_.data({word});
    reference_.write(word);
  }

  hd66751s_rig lcd_;
  per_pixel_reference reference_;
  std::mt19937 random_;
};

struct hd66751s_bus : testing::TestWithParam<bus_kind> {
  hd66751s_rig lcd{on_bus(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(every, hd66751s_bus, testing::ValuesIn(every_bus), [](const auto& run) {
  return (is_80_system(run.param) ? "i80_" : "m68_") + std::to_string(data_lines(run.param));
});

TEST_P(hd66751s_bus, bit_operations_agree_with_a_per_pixel_engine) {
  for (unsigned round = 0; round < 4; ++round) {
    const unsigned seed = 100 * static_cast<unsigned>(GetParam()) + round;
    SCOPED_TRACE(seed);
    chip_and_reference both{GetParam(), seed};
    for (int step = 0; step < 1500 && !HasFailure(); ++step) both.take_a_random_step();
    both.expect_same_ram();
  }
}

TEST_P(hd66751s_bus, the_device_code_is_read_at_once) {
  lcd.select(0xFFE0);  // Only five bits of an index count.
  EXPECT_THAT(lcd.read(2), ElementsAre(0x0750, 0x0750));
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66751s_bus, status_follows_the_raster) {
  lcd.reg(contrast, 0xFFEA);
  for (int line = 1; line < 2 * size; ++line) {
    // The read comes in the middle of a line, which takes 8 clocks at 72 kHz.
    lcd.wait_until(picoseconds{1s} * (8 * line + 4) / 72'000);
    EXPECT_EQ(lcd.status(), line % size << 8 | 0x2A);
  }
}

TEST_P(hd66751s_bus, a_read_gives_the_latch_and_leaves_the_address) {
  lcd.put(0x123, {0x1234, 0xABCD, 0x5555});
  EXPECT_EQ(lcd.get(0x123), 0x1234);
  lcd.seek(0x124);
  EXPECT_THAT(lcd.read(3), ElementsAre(0x1234, 0xABCD, 0xABCD));
  lcd.data({0x0F0F});
  EXPECT_THAT(lcd.read(2), ElementsAre(0xABCD, 0x5555));
  EXPECT_EQ(lcd.get(0x124), 0x0F0F);
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST_P(hd66751s_bus, ac_limits_follow_vcc) {
  const std::vector<picoseconds> low{600ns, 800ns, 120ns, 350ns, 300ns, 400ns,
                                     50ns,  20ns,  60ns,  20ns,  300ns, 5ns};
  const std::vector<picoseconds> high{380ns, 500ns, 70ns, 250ns, 150ns, 200ns,
                                      50ns,  20ns,  60ns, 20ns,  200ns, 5ns};
  for (const volts vcc : {2.39_V, 2.4_V}) {
    lcd.set_supply({vcc, {}, {}, {}});
    const detail::parallel_timing& bus = lcd.chip().bus().parallel;
    std::vector<picoseconds> times;
    for (const detail::ac_limit& limit :
         {bus.write.cycle, bus.read.cycle, bus.write.active, bus.read.active, bus.write.idle,
          bus.read.idle, bus.write.address_setup, bus.write.address_hold, bus.write_setup,
          bus.write_hold, bus.read_delay, bus.read_hold}) {
      times.push_back(limit.time);
    }
    EXPECT_EQ(times, vcc < 2.4_V ? low : high);
    EXPECT_EQ(bus.read.idle.symbol, is_80_system(GetParam()) ? "PWHR" : "PWEL");
  }
  EXPECT_EQ(lcd.chip().bus().first_data_pin, data_lines(GetParam()) == 8 ? 8 : 0);
}

TEST(hd66751s_bytes, the_upper_byte_comes_first_and_four_zeros_synchronise) {
  for (const bus_kind bus : {bus_kind::i80_8, bus_kind::m68_8}) {
    for (const int strays : {0, 1}) {
      hd66751s_rig lcd{on_bus(bus)};
      lcd.seek(0);
      lcd.strobe(true, 0x12);
      lcd.strobe(true, 0x34);
      if (strays == 1) lcd.strobe(true, 0x56);
      for (int zero = 0; zero < 4; ++zero) lcd.strobe(false, 0);
      EXPECT_EQ(lcd.get(0), 0x1234);
      EXPECT_THAT(lcd.fired(), IsEmpty());
    }
  }
}

TEST(hd66751s_ram, the_address_moves_as_in_figures_26_to_28) {
  const struct {
    int mode;
    std::vector<int> path;
  } cases[] = {{0x10, {0x00E, 0x00F, 0x010}},
               {0x10, {0x7FF, 0x000}},
               {0x00, {0x011, 0x010, 0x00F}},
               {0x00, {0x000, 0x7FF}},
               {0x14, {0x7E0, 0x7F0, 0x001, 0x011}},
               {0x04, {0x7F5, 0x004}},
               {0x18, {0x7E0, 0x7E1, 0x7F0, 0x7F1, 0x001}},
               {0x08, {0x005, 0x004, 0x015, 0x014}}};
  for (const auto& each : cases) {
    started_rig lcd;
    lcd.reg(entry_mode, each.mode);
    lcd.reg(write_mask, 0x00FF);
    lcd.seek(each.path[0]);
    const int count = static_cast<int>(each.path.size());
    for (int nth = 1; nth <= count; ++nth) lcd.data({static_cast<std::uint16_t>(0x0101 * nth)});
    for (int nth = 1; nth <= count; ++nth) {
      const bool mask_reversed = (each.mode & 0x08) != 0 && nth % 2 == 0;
      EXPECT_EQ(lcd.get(each.path[nth - 1]), mask_reversed ? nth : nth << 8) << each.mode;
    }
  }
}

TEST(hd66751s_ram, two_words_place_a_glyph_at_any_dot) {
  started_rig lcd;
  lcd.put(0, {0x0003, 0xC000});
  lcd.reg(entry_mode, 0x19);
  lcd.reg(rotation, 2);
  lcd.reg(write_mask, 0x000F);
  lcd.seek(0);
  for (int half = 0; half < 2; ++half) {
    lcd.read();
    lcd.data({0xCC0F});  // The dots are ##...#.#
  }
  EXPECT_EQ(lcd.dots("COM1", 0, 16), "#.##...#.#.....#");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66751s_reset, restores_the_registers_and_keeps_the_ram) {
  started_rig lcd;
  lcd.number_rows();
  lcd.put(1, {0x00E4});
  const words spoilt{0x0001, 0x0343, 0x0041, 0x1E0C, 0x0015, 0x000B, 0x0003,
                     0x003F, 0x0006, 0x2010, 0x0033, 0x2010, 0x2010};
  for (int number = 0; number <= cursor_rows; ++number) lcd.reg(number, spoilt[number]);
  lcd.reg(write_mask, 0x0FF0);
  lcd.reg(ram_address, 0x345);
  lcd.reg(power, 0x1E0C | slp);
  lcd.reset();
  EXPECT_EQ(lcd.pattern().lines, 0);
  EXPECT_EQ(lcd.status() & 0xFF, 0);
  EXPECT_EQ(lcd.supply().rails, rail_volts{});

  lcd.reg(ram_data, 0x00C0);
  lcd.data({0x001B});
  lcd.reg(display_control, 1);
  EXPECT_EQ(lcd.greys(1, 12), "000600006420");
  const auto shown = lcd.rows_shown();
  for (int com = 2; com <= size; ++com) EXPECT_EQ(shown[com], com);
  lcd.reg(cursor_control, 0b110);
  EXPECT_EQ(lcd.greys(1, 2) + lcd.greys(2, 2), "6006");
  EXPECT_THAT(lcd.fired(), IsEmpty());
}

TEST(hd66751s_trace, names_registers_and_fields) {
  hd66751s_rig lcd;
  strings meanings;
  lcd.trace([&](const access& word) { meanings.push_back(word.meaning); });
  lcd.reg(entry_mode, 0x19);
  lcd.seek(0x7F0);
  lcd.read();
  lcd.data({0xFFFF});
  using testing::AllOf;
  using testing::HasSubstr;
  using testing::StartsWith;
  EXPECT_THAT(meanings,
              ElementsAre(StartsWith("index"), AllOf(StartsWith("entry mode"), HasSubstr("AM=2")),
                          StartsWith("index"), StartsWith("RAM address set"), StartsWith("index"),
                          "dummy read", HasSubstr("7F0")));
}

}  // namespace
}  // namespace lcdvp::test::hd66751s
