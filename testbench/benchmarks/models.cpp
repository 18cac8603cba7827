// The models in a SystemC platform, and what SystemC itself costs.
#include <benchmark/benchmark.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <cstring>

#include <lcdvp/fan_out.hpp>

#include "models/core/polarities.hpp"
#include "models/device/frame.hpp"
#include "testbench/benchmarks/measure.hpp"

namespace lcdvp::benchmarks {
namespace {

// The count is a prime, so that one lost write changes all that is left in the RAM.
constexpr int stream_words = 10'007;
constexpr int stream_rounds = 2;
constexpr int screen_size = 128;
constexpr int lap_lines = 6 * screen_size;  // Whole periods of the greys, in both polarities.
constexpr picoseconds line_time{std::pico::den * 8 / 72'000};  // HD66751S Table 18

/// A loosely timed initiator, which runs ahead of the kernel until it is told to catch up.
class initiator : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<initiator> socket{"socket"};

  explicit initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}

  void write(bool rs, std::uint32_t value) {
    prepare(tlm::TLM_WRITE_COMMAND, rs ? 4 : 0, &value, sizeof value);
    socket->b_transport(payload_, delay_);
    if (!payload_.is_response_ok()) require(false, "the target accepts a write");
  }
  /// lcdvp's own hosts keep the time themselves, and say so with this extension.
  void set_cycle_time_as_hosts_do() { payload_.set_extension(new timing_extension); }

  void write_word(bool rs, std::uint16_t word, bool in_nibbles) {
    if (in_nibbles) write(rs, word >> 4);
    write(rs, in_nibbles ? word & 0xF : word);
  }

  /// Returns the seconds of one transaction. The same machine code times every target.
  [[gnu::noinline]] double time_stream(const std::vector<std::uint16_t>& words, bool in_nibbles) {
    const sc_core::sc_time pause{100, sc_core::SC_US};  // No chip is busy for so long.
    return seconds_each(stream_rounds * stream_words * (in_nibbles ? 2 : 1), [&] {
      for (int round = 0; round < stream_rounds; ++round) {
        for (const std::uint16_t word : words) {
          write_word(true, word, in_nibbles);
          delay_ += pause;
        }
      }
      words_sent += stream_rounds * words.size();
    });
  }

  void light(const lit_board& setup) {
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
    for (const auto [rs, value] : setup.start) {
      write_word(rs, value, data_lines(setup.module.bus) == 4);
      delay_ += sc_core::sc_time{5, sc_core::SC_MS};
    }
    catch_up();
  }
  void catch_up() { sc_core::sc_start(std::exchange(delay_, sc_core::SC_ZERO_TIME)); }

  std::uint16_t ram_word(int index, unsigned bytes) {
    std::uint16_t word = 0;
    prepare(tlm::TLM_READ_COMMAND, /*RAM*/ 0x1000 + index * bytes, &word, bytes);
    socket->transport_dbg(payload_);
    return word;
  }

  std::size_t words_sent = 0;

 private:
  void prepare(tlm::tlm_command command, std::uint64_t address, void* data, unsigned length) {
    payload_.set_command(command);
    payload_.set_address(address);
    payload_.set_data_ptr(static_cast<unsigned char*>(data));
    payload_.set_data_length(length);
    payload_.set_streaming_width(length);
    payload_.set_byte_enable_ptr(nullptr);
    payload_.set_dmi_allowed(false);
    payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  }

  tlm::tlm_generic_payload payload_;
  sc_core::sc_time delay_;
};

class plain_target : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<plain_target> socket{"socket"};
  std::uint8_t stored = 0;

  explicit plain_target(const sc_core::sc_module_name& module_name) : sc_module{module_name} {
    socket.register_b_transport(this, &plain_target::transport);
  }

 private:
  void transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& /*delay*/) {
    stored = *payload.get_data_ptr();
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
};

struct lit_platform {
  explicit lit_platform(const lit_board& setup, drive level = drive::frame)
      : lcd{"lcd", setup.module, level} {
    bus.socket.bind(lcd.parallel);
  }

  display<> lcd;
  initiator bus{"bus"};
};

/// Runs `body` once a raster line, after `start` is notified.
template <class Body>
void spawn_each_line(sc_core::sc_event& start, Body body) {
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.set_sensitivity(&start);
  options.dont_initialize();
  sc_core::sc_spawn(
      [&start, body, period = to_sc_time(line_time)] {
        body();
        start.notify(period);
      },
      "each_line", &options);
}

double time_lines() {
  const sc_core::sc_time lap = to_sc_time(lap_lines * line_time);
  return seconds_each(lap_lines, [&] { sc_core::sc_start(lap); });
}

int grey_at(const std::vector<std::uint16_t>& ram, int row, int column) {
  return ram[(row * screen_size + column) / 8] >> (column % 8 * 2) & 3;
}

/// Black dots must be on and white ones off. The top left dot is the cursor's.
void require_picture(const dot_matrix& dots, const std::vector<std::uint16_t>& ram) {
  for (int dot = 1; dot < screen_size * screen_size; ++dot) {
    const int row = dot / screen_size;
    const int grey = grey_at(ram, row, dot % screen_size);
    if (grey == (dots.at(row)[dot % screen_size] ? 0 : 3)) require(false, "the dots show the RAM");
  }
}

}  // namespace

double socket_write(const lit_board& setup) {
  lit_platform system{setup};
  system.bus.light(setup);
  system.bus.set_cycle_time_as_hosts_do();
  const auto words = setup.noise(stream_words);
  const double seconds = system.bus.time_stream(words, data_lines(setup.module.bus) == 4);
  system.bus.catch_up();

  const std::size_t sent = system.bus.words_sent;
  const unsigned bytes = system.lcd.bus().word_bits / 8;
  for (std::size_t nth = sent - setup.ram_words; nth < sent; ++nth) {
    require(system.bus.ram_word(nth % setup.ram_words, bytes) == words[nth % stream_words],
            "the RAM holds the last words");
  }
  require_legal(system.lcd.violations());
  return seconds;
}

double plain_target_write() {
  initiator bus{"bus"};
  plain_target target{"target"};
  bus.socket.bind(target.socket);
  sc_core::sc_start(sc_core::SC_ZERO_TIME);
  bus.set_cycle_time_as_hosts_do();
  const auto words = lit_hd66712().noise(stream_words);
  const double seconds = bus.time_stream(words, false);
  require(target.stored == words.back(), "the target holds the last byte");
  return seconds;
}

double changed_picture() {
  const lit_board setup = lit_hd66751s();
  lit_platform system{setup};
  system.bus.light(setup);
  picture seen = system.lcd.picture();
  std::uint16_t word = 0;
  const double seconds = seconds_each(1, [&] {
    const std::uint8_t before = seen.pixels[seen.pixels.size() / 2].green;
    system.bus.write(true, word += 0x1357);
    sc_core::sc_start(1, sc_core::SC_MS);
    seen = system.lcd.picture();
    require(seen.pixels[seen.pixels.size() / 2].green == before, "the middle has not changed");
  });
  const exposure last = system.lcd.exposure();
  require(seen.width >= 8 * screen_size && seen.height >= 8 * screen_size, "all is drawn");
  for (int column = 1; column < 8; ++column) {
    const int grey = 0x1357 >> 2 * column & 3;
    require(grey != (last.dots.at(0)[column] ? 0 : 3), "the new dots are on the glass");
  }
  require_legal(system.lcd.violations());
  return seconds;
}

double picture_copy() {
  const picture from = draw(lit_hd66751s().module.glass, {});
  picture to = from;
  return seconds_each(1, [&] {
    std::memcpy(to.pixels.data(), from.pixels.data(), from.pixels.size() * sizeof(colour));
    benchmark::DoNotOptimize(to.pixels.back());
    benchmark::ClobberMemory();
  });
}

double idle_then_snapshot(picoseconds length) {
  lit_board setup = lit_hd66712();
  setup.data({'I', 'd', 'l', 'e'});
  lit_platform system{setup};
  system.bus.light(setup);
  constexpr int laps = 200;
  snapshot seen;
  const auto lap = [&] {
    sc_core::sc_start(to_sc_time(length));
    seen = system.lcd.snapshot();
  };
  const double seconds = seconds_each(1, lap, laps);
  require(to_picoseconds(sc_core::sc_time_stamp()) > laps * length, "time has passed");
  require(seen.text.at(0).find("Idle") == 0, "the text shows");
  require_legal(system.lcd.violations());
  return seconds;
}

double frame_dots() {
  const lit_board setup = lit_hd66751s();
  const auto core = detail::type_named(setup.module.chip).make(setup.module);
  violation_log log;
  core->set_log(log);
  core->start();
  for (const auto [rs, value] : setup.start) {
    core->advance(core->now() + std::chrono::microseconds{10});
    core->write(rs, value);
  }

  constexpr int frames = 192;  // Whole periods of the greys and the blink.
  const picoseconds period = core->frame_period();
  std::vector<std::uint16_t> ram = setup.noise(setup.ram_words);
  std::size_t address = 0;
  dot_matrix dots;
  const double seconds = seconds_each(frames, [&] {
    for (int frame = 0; frame < frames; ++frame) {
      core->write(true, ram[address] ^= 0xFFFF);
      address = (address + 1) % ram.size();
      core->advance(core->now() + period);
      detail::draw_frame(*core, 0, dots);
    }
  });
  require_picture(dots, ram);
  require_legal(log.entries());
  return seconds;
}

double memory_copy() {
  constexpr int copies = 5000;
  alignas(64) static std::array<std::uint8_t, 4096> from, to;
  std::size_t size = from.size();
  benchmark::DoNotOptimize(size);  // Keeps the compiler from using a copy of its own.
  const double seconds = seconds_each(copies, [&] {
    for (int copy = 0; copy < copies; ++copy) {
      std::memcpy(to.data(), from.data(), size);
      benchmark::DoNotOptimize(to);
    }
    ++from.back();
  });
  require(to.back() + 1 == from.back(), "the bytes were copied");
  return seconds;
}

double raster_line(drive level) {
  const lit_board setup = lit_hd66751s();
  lit_platform system{setup, level};
  system.bus.light(setup);
  const double seconds = time_lines();

  const exposure seen = system.lcd.exposure();
  const auto ram = setup.noise(setup.ram_words);
  require_picture(seen.dots, ram);
  require(std::abs(seen.frame_rate.value * in_seconds(screen_size * line_time) - 1) < 1e-3,
          "the panel got every line");
  std::array<double, 4> sums{}, counts{};
  for (int dot = 0; dot < screen_size * screen_size; ++dot) {
    const int grey = grey_at(ram, dot / screen_size, dot % screen_size);
    sums[grey] += seen.lagged_square.at(dot);
    ++counts[grey];
  }
  for (int grey = 1; grey < 4; ++grey) {
    require(sums[grey] / counts[grey] > sums[grey - 1] / counts[grey - 1],
            "the glass has followed all four greys");
  }
  require_legal(system.lcd.violations());
  return seconds;
}

double empty_method() {
  sc_core::sc_event tick;
  spawn_each_line(tick, [] {});
  tick.notify(to_sc_time(line_time));
  const double seconds = time_lines();
  require(sc_core::sc_delta_count() >= lap_lines, "the method ran");
  return seconds;
}

double bare_signals() {
  constexpr int pins = 2 * screen_size;
  constexpr int recorded_lines = 3 * screen_size;
  const lit_board setup = lit_hd66751s();
  lit_platform system{setup, drive::pin};
  std::vector<sc_core::sc_signal<double>> signals(pins);
  std::vector<float> levels;
  int line = 0;
  sc_core::sc_event tick;
  spawn_each_line(tick, [&] {
    line = (line + 1) % recorded_lines;
    for (int pin = 0; pin < pins; ++pin) signals[pin].write(levels[line * pins + pin]);
  });

  // The values are a display's own, which is then turned off and so causes no more events.
  system.bus.light(setup);
  for (int recorded = 0; recorded < recorded_lines; ++recorded) {
    sc_core::sc_start(to_sc_time(line_time));
    for (const auto& wire : system.lcd.wires().com_pins) levels.push_back(wire.read());
    for (const auto& wire : system.lcd.wires().seg_pins) levels.push_back(wire.read());
  }
  system.bus.write(false, 0x07);
  system.bus.write(true, 0);
  sc_core::sc_start(1, sc_core::SC_SEC);
  require(!sc_core::sc_pending_activity(), "the display rests");

  tick.notify(to_sc_time(line_time));
  const double seconds = time_lines();
  for (int pin = 0; pin < pins; ++pin) {
    require(signals[pin].read() == levels[line * pins + pin], "the signals hold the last line");
  }
  return seconds;
}

}  // namespace lcdvp::benchmarks
