// A master of a 16x2 module that starts it in one of the ways that people write, and moves the pins
// of one port.
#pragma once

#include <random>

#include "platform/wiring/strobe_log.hpp"

namespace lcdvp::test {

enum class hookup { four_lines, eight_lines, backpack };
enum class mistake {
  none,
  short_wait_after_clear,
  unwritten_pattern,
  bad_address,
  text_in_patterns,
  text_off_glass,
  early_start,
  no_wait_after_word,  // This and the next cannot happen behind a backpack.
  short_pulse,
};

class random_master {
 public:
  /// `pins` has the bits of RS, E, and the data lines from the lowest up.
  random_master(std::mt19937& random, hookup how, std::vector<int> pins, mistake planted)
      : random_{random}, how_{how}, pins_{std::move(pins)}, planted_{planted} {
    static const char* const texts[] = {
        "Hello, world", "Temp 21.5 C", "READY",   "12:34:56",      "AAAAAAAA", "Menu > Setup",
        "Hi",           "Volt: 4.98V", "Zurueck", "Press any key", "lcd test", "Speed 0 km/h"};
    text = texts[pick(std::size(texts))];
    set(0);
    now_ = planted == mistake::early_start ? picoseconds{1ms} : picoseconds{20ms + pick(40) * 1ms};
    start_up();
    show_text();
  }

  std::string text;
  std::vector<platform::port_change> changes;
  picoseconds now() const { return now_; }

 private:
  unsigned pick(std::size_t count) { return random_() % count; }
  unsigned one_of(std::initializer_list<unsigned> words) {
    return words.begin()[pick(words.size())];
  }

  void set(unsigned lines) {
    std::uint32_t high = how_ == hookup::backpack ? 8 : 0,
                  driven = how_ == hookup::backpack ? 0xFF : 0;
    for (std::size_t line = 0; line < pins_.size(); ++line) {
      high |= (lines >> line & 1) << pins_[line];
      driven |= 1U << pins_[line];
    }
    changes.push_back({now_, 0, {high, driven}});
  }

  void strobe(bool rs, unsigned data, picoseconds pulse = 1us) {
    const unsigned lines = data << 2 | (rs ? 1 : 0);
    for (const unsigned enable : {0, 2, 0}) {
      set(lines | enable);
      now_ += how_ == hookup::backpack ? 90us : enable != 0 ? pulse : 1us;
    }
  }

  void send(bool rs, unsigned word, picoseconds wait = 60us, picoseconds pulse = 1us) {
    if (how_ != hookup::eight_lines) strobe(rs, word >> 4);
    strobe(rs, how_ == hookup::eight_lines ? word : word & 15, pulse);
    now_ += wait;
  }

  void choose_width() {
    static const std::vector<unsigned> narrow[] = {{3, 3, 3, 2}, {3, 3, 2}, {2}, {0, 2}, {3, 2}};
    static const std::vector<unsigned> wide[] = {{0x30, 0x30, 0x30}, {0x38, 0x38}, {0x30}, {}};
    for (const unsigned each : how_ == hookup::eight_lines ? wide[pick(4)] : narrow[pick(5)]) {
      strobe(false, each);
      now_ += 5ms;
    }
    send(false, (how_ == hookup::eight_lines ? 0x30 : 0x20) | one_of({8, 8, 8, 0xC}));
  }

  void start_up() {
    choose_width();
    std::vector<unsigned> words{one_of({0x0C, 0x0C, 0x0E, 0x0F, 0x0D}), 0x01};
    if (pick(4) != 0) words.push_back(0x06);
    if (pick(4) == 0) words.push_back(0x02);
    std::shuffle(words.begin(), words.end(), random_);
    if (pick(3) == 0) words.insert(words.begin(), 0x08);
    if (pick(2) == 0) words.push_back(0x80);
    const std::size_t hasty = pick(words.size());
    for (std::size_t place = 0; place < words.size(); ++place) {
      picoseconds wait = words[place] < 4 ? 3ms : 60us;
      if (planted_ == mistake::short_wait_after_clear && words[place] == 1) wait = pick(1200) * 1us;
      if (planted_ == mistake::no_wait_after_word && place == hasty) wait = pick(30) * 1us;
      const bool is_short = planted_ == mistake::short_pulse && place == hasty;
      send(false, words[place], wait, is_short ? 150ns : 1us);
    }
  }

  void show_text() {
    if (planted_ == mistake::bad_address) send(false, one_of({0xB0, 0xF0, 0xA9}));
    if (planted_ == mistake::bad_address) send(false, 0x80);
    if (planted_ == mistake::text_off_glass) send(false, one_of({0x98, 0x9A}));
    if (planted_ == mistake::text_in_patterns) {
      text = "Level 42";
      send(false, 0x40);
      for (int row = 0; row < 8; ++row) send(true, pick(32));
    }
    for (const char each : text) send(true, each);
    if (planted_ == mistake::unwritten_pattern) send(true, pick(8));
    now_ += 100ms;
  }

  std::mt19937& random_;
  hookup how_;
  std::vector<int> pins_;
  mistake planted_;
  picoseconds now_{};
};

}  // namespace lcdvp::test
