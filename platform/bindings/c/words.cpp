#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "platform/bindings/c/handle.hpp"

using namespace lcdvp;
using namespace lcdvp::bindings;

namespace {

// The master lasts from call to call, since a cycle's start depends on the one before it.
word_master& master_at(lcdvp_device& self, const int64_t* now, bool paced) {
  const picoseconds start = self.reach(*required(now, "now"));
  if (detail::link_of(self.device).wiring().has_backpack())
    throw std::logic_error{"the board is behind a backpack, so send bytes to its expander"};
  if (!self.master || start < self.master->now()) {
    self.master.emplace(self.device.bus(), detail::chips_of(self.device));
    self.master->set_access_hook([&self](picoseconds time) { self.reach(time.count()); });
  }
  self.master->wait_until(start);
  self.master->set_pacing([&self, paced] { return paced ? self.device.ready_at() : never; });
  return *self.master;
}

void require_fit(unsigned value, int bits, const char* holder) {
  if (value >> bits == 0) return;
  throw std::invalid_argument{
      fmt::format("0x{:X} does not fit the {} bits of {}", value, bits, holder)};
}

}  // namespace

int lcdvp_write_words(lcdvp_device* lcd, int64_t* now, bool paced, bool rs, const uint16_t* words,
                      size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    if (count == 0) return;
    required(words, "words");
    const word_master::words values(words, words + count);
    for (const auto word : values) require_fit(word, self.device.bus().word_bits, "a word");
    word_master& master = master_at(self, now, paced);
    master.write(rs, values);
    *now = master.now().count();
  });
}

int lcdvp_read_words(lcdvp_device* lcd, int64_t* now, bool paced, bool rs, uint16_t* words,
                     size_t count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    if (count == 0) return;
    required(words, "words");
    word_master& master = master_at(self, now, paced);
    const word_master::words values = master.read(rs, count);
    std::copy(values.begin(), values.end(), words);
    self.reads.insert(self.reads.end(), values.begin(), values.end());
    *now = master.now().count();
  });
}

const uint16_t* lcdvp_encode(lcdvp_device* lcd, const char* text, size_t* count) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    std::vector<std::uint16_t>& words = self.returned.words;
    words = self.device.encode(required(text, "the text"));
    *required(count, "count") = words.size();
    words.reserve(1);  // An empty text must not give NULL, which means a failure.
    return words.data();
  });
}

int lcdvp_write(lcdvp_device* lcd, int64_t now, bool rs, uint16_t data) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    if (const int lines = data_lines(self.device.bus().kind)) require_fit(data, lines, "the bus");
    self.device.write(self.reach(now), rs, data);
  });
}

int32_t lcdvp_read(lcdvp_device* lcd, int64_t now, bool rs) {
  return with_handle(
      lcd, [&](lcdvp_device& self) { return int32_t{self.device.read(self.reach(now), rs)}; });
}

int lcdvp_select_chips(lcdvp_device* lcd, unsigned mask) {
  return with_handle(lcd, [&](lcdvp_device& self) { self.device.select_chips(mask); });
}

int lcdvp_select(lcdvp_device* lcd, int64_t now, bool selected) {
  return with_handle(lcd,
                     [&](lcdvp_device& self) { self.device.select(self.reach(now), selected); });
}

int lcdvp_shift(lcdvp_device* lcd, int64_t now, bool input) {
  return with_handle(lcd, [&](lcdvp_device& self) {
    return self.device.shift(self.reach(now), input).value_or(true) ? 1 : 0;
  });
}
