// Saves and loads pin decoders in the middle of random traffic.
#include "tlm_sockets/pins/decoder_state.hpp"
#include "tlm_sockets/socket_target.hpp"

#include <deque>
#include <random>

#include "testbench/tests/pins/recording_chip.hpp"

namespace lcdvp::test {
namespace {

using detail::concat;
using detail::state_list;

/// Saves into memory and checks every range. After `rewind` it loads the same values.
class memory_list : public state_list {
 public:
  void rewind() { loading_ = true; }
  bool loading() const override { return loading_; }

 protected:
  void number(std::string_view name, std::int64_t& value, range<std::int64_t> allowed,
              bool) override {
    exchange(numbers_, value);
    EXPECT_TRUE(value >= allowed.min && value <= allowed.max) << name;
  }
  void time(std::string_view name, picoseconds& value,
            std::initializer_list<picoseconds> marks) override {
    exchange(times_, value);
    const bool is_mark = std::find(marks.begin(), marks.end(), value) != marks.end();
    EXPECT_TRUE(is_mark || (value >= times.min && value <= times.max)) << name;
  }
  void text_view(std::string_view, std::string_view& value) override { exchange(texts_, value); }

 private:
  template <class Value>
  void exchange(std::deque<Value>& kept, Value& value) {
    if (!loading_) return kept.push_back(value);
    value = kept.at(0);
    kept.pop_front();
  }

  bool loading_ = false;
  std::deque<std::int64_t> numbers_;
  std::deque<picoseconds> times_;
  std::deque<std::string_view> texts_;
};

/// Loads random values from the allowed ranges, and favours their ends.
class random_list : public state_list {
 public:
  explicit random_list(std::mt19937_64& random) : random_{random} {}
  bool loading() const override { return true; }

 protected:
  void number(std::string_view, std::int64_t& value, range<std::int64_t> allowed, bool) override {
    const std::int64_t choices[] = {
        allowed.min, allowed.max,
        std::uniform_int_distribution<std::int64_t>{allowed.min, allowed.max}(random_)};
    value = choices[random_() % 3];
  }
  void time(std::string_view name, picoseconds& value,
            std::initializer_list<picoseconds> marks) override {
    add_duration(name, value, times);
    if (const std::size_t pick = random_() % 4; pick < marks.size()) value = marks.begin()[pick];
  }
  void text_view(std::string_view, std::string_view& value) override {
    value = random_() % 2 == 0 ? "" : "tX";
  }

 private:
  std::mt19937_64& random_;
};

/// The chip's answers depend only on the time, so it has no state to save.
struct timed_chip : recording_chip<> {
  void select(picoseconds now, bool selected) override {
    cycles.push_back(concat("select ", selected, " at ", now.count()));
  }
  std::optional<bool> serial_output(picoseconds now) override {
    if (now / 3us % 2 == 0) return std::nullopt;
    return now / 10ns % 2 == 0;
  }
  std::optional<bool> shift(picoseconds now, bool input) override {
    cycles.push_back(concat("shift ", input, " at ", now.count()));
    return serial_output(now);
  }
};

/// A decoder's whole behaviour goes into the chip's list of cycles.
struct observed_decoder {
  timed_chip chip;
  violation_log log;
  std::unique_ptr<pin_decoder> decoder;

  explicit observed_decoder(const bus_spec& spec) : decoder{make_pin_decoder(spec, chip, log)} {}

  void forget() {
    chip.cycles.clear();
    log = violation_log{};
  }
  void edge(picoseconds now, pin_levels master) {
    decoder->edge(now, master);
    const pin_levels out = decoder->chip_levels(now);
    chip.cycles.push_back(concat(out.high, ' ', out.driven, ' ', out.unknown, ' ',
                                 decoder->next_change(now).count(), ' ', decoder->cycles()));
  }
  std::vector<std::string> outcome() const {
    std::vector<std::string> lines = chip.cycles;
    for (const violation& each : log.entries())
      lines.push_back(concat(to_string(each), each.count));
    for (const timing_margin& each : decoder->margins()) {
      lines.push_back(concat(each.symbol, each.cycle, each.limit.count(), ' ',
                             each.margin().count(), ' ', each.judged));
    }
    return lines;
  }
};

struct random_master {
  std::mt19937_64& random;
  picoseconds now{};
  pin_levels levels{0, ~pin::data};

  void step() {
    constexpr std::uint32_t pins[] = {pin::e,   pin::e,   pin::e2,  pin::e2,  pin::wr, pin::rd,
                                      pin::scl, pin::scl, pin::scl, pin::sda, pin::rs, pin::rw};
    now += 10ns * (random() % 3 == 0 ? random() % 2 : random() % 30);
    levels.high ^= pins[random() % std::size(pins)];
    if (random() % 4 == 0) levels.high ^= random() & pin::data;
    if (random() % 8 == 0) levels.driven ^= pin::data | pin::sda;
    if (random() % 6 == 0) levels.high &= ~pin::cs;
    if (random() % 30 == 0) levels.high |= pin::cs;
  }
};

std::vector<bus_spec> every_bus() {
  std::vector<bus_spec> all;
  for (const bus_kind kind :
       {bus_kind::m68_4, bus_kind::m68_8, bus_kind::i80_16, bus_kind::serial, bus_kind::serial}) {
    all.push_back(bus_at_5v(kind));
    const detail::serial_clock_timing clock{{"tSCYC", 500ns}, {"tSCH", 200ns}, {"tSCL", 200ns}};
    all.back().serial = {clock,           clock,           {"tSCYC", 2us},
                         {"tCSU", 60ns},  {"tCH", 20ns},   {"tSISU", 100ns},
                         {"tSIH", 100ns}, {"tSOD", 160ns}, {"tSOH", 15ns}};
  }
  all[1].chips = 2;
  all[3].format = detail::serial_format::addressed;
  all[4].format = detail::serial_format::synchronised;
  return all;
}

TEST(decoder_state, lets_a_new_decoder_go_on_exactly_as_the_original) {
  std::mt19937_64 random{1};
  for (const bus_spec& spec : every_bus()) {
    for (int round = 0; round < 200; ++round) {
      observed_decoder original{spec}, loaded{spec};
      random_master master{random};
      if (round % 3 == 0) original.decoder->set_sample_period(20ns);
      for (auto steps = random() % 80; steps > 0; --steps) {
        master.step();
        original.edge(master.now, master.levels);
      }
      memory_list state;
      list_decoder_state(*original.decoder, state);
      state.rewind();
      list_decoder_state(*loaded.decoder, state);
      original.forget();
      for (int steps = 0; steps < 40; ++steps) {
        master.step();
        for (auto* each : {&original, &loaded}) each->edge(master.now, master.levels);
      }
      ASSERT_EQ(loaded.outcome(), original.outcome()) << to_string(spec.kind) << ", " << round;
    }
  }
}

TEST(open_frame_state, survives_saving_and_loading) {
  detail::frame_state original{true, 0x72, true}, loaded;
  memory_list state;
  original.list_state(state);
  state.rewind();
  loaded.list_state(state);
  EXPECT_TRUE(loaded.selected && loaded.held);
  EXPECT_EQ(loaded.start_byte, 0x72);
}

// A build with the sanitizers also finds overflows here.
TEST(decoder_state, gives_bounded_margins_after_loading_any_allowed_values) {
  std::mt19937_64 random{2};
  for (const bus_spec& spec : every_bus()) {
    for (int round = 0; round < 400; ++round) {
      observed_decoder loaded{spec};
      random_list damaged{random};
      list_decoder_state(*loaded.decoder, damaged);
      random_master master{random, round % 2 == 0 ? 0s : state_list::times.max - 1s};
      for (int steps = 0; steps < 20; ++steps) {
        master.step();
        loaded.edge(master.now, master.levels);
      }
      for (const timing_margin& each : loaded.decoder->margins()) {
        EXPECT_LE(std::chrono::abs(each.margin()), never / 2);
      }
    }
  }
}

}  // namespace
}  // namespace lcdvp::test
