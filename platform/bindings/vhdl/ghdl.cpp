// The routines that lcdvp_bridge.vhd calls under GHDL. It reaches them through bsearch, so each
// has the shape of a comparison, and gets its record as the key.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <utility>

#include "platform/bindings/hdl/calls.hpp"
#include "platform/bindings/hdl/simulation.hpp"

using namespace lcdvp::hdl;

void lcdvp::hdl::print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

// Only VPI tells of a simulation's end. GHDL has these parts of IEEE 1364's interface built in.
struct vpi_time {
  int type;
  std::uint32_t high, low;
  double real;
};
struct vpi_callback {
  int reason;
  int (*routine)(vpi_callback*);
  void* object = nullptr;
  vpi_time* time = nullptr;
  void* value = nullptr;
  int index = 0;
  char* user_data = nullptr;
};
extern "C" void* vpi_register_cb(vpi_callback* callback);
extern "C" void vpi_get_time(void* object, vpi_time* time);

namespace {

enum class std_ulogic : std::uint8_t { u, x, zero, one, z, w, l, h, dont_care };
/// Bit 31 comes first.
using pin_word = std::array<std_ulogic, 32>;

// A VHDL time counts in the simulation's resolution, so each record says how long a nanosecond is.
struct call_record {
  std::int64_t moment, nanosecond;
  std::array<double, 3> numbers;
  int display, length;
  std::array<char, 8192> texts;
};
struct ports_record {
  std::int64_t moment, nanosecond, delay;
  int display, errors, heard, revision;
  pin_word wires, inputs, drive, outputs;
  bool looks_again;
};
struct line_record {
  int display;
  std::array<double, LCDVP_LINE_PINS> volts;
};

template <class Record>
double nanoseconds_of(const Record& given) {
  return static_cast<double>(given.moment) / static_cast<double>(given.nanosecond);
}

template <std::size_t Count>
std::array<std::string, Count> texts_of(const call_record& given) {
  std::array<std::string, Count> texts;
  const char* next = given.texts.data();
  for (std::string& each : texts) next += (each = next).size() + 1;
  return texts;
}

template <class... Values>
std::uint32_t bits_with(const pin_word& word, Values... values) {
  std::uint32_t bits = 0;
  for (const std_ulogic each : word) bits = bits << 1 | (((each == values) || ...) ? 1 : 0);
  return bits;
}

lcdvp_levels levels_of(const pin_word& word) {
  const std::uint32_t high = bits_with(word, std_ulogic::one, std_ulogic::h);
  const std::uint32_t driven = ~bits_with(word, std_ulogic::z);
  return {high, driven, driven & ~high & ~bits_with(word, std_ulogic::zero, std_ulogic::l)};
}

pin_word word_of(lcdvp_levels levels) {
  pin_word word{};
  std::uint32_t bit = 1U << 31;
  for (std_ulogic& each : word) {
    each = (levels.driven & bit) == 0    ? std_ulogic::z
           : (levels.unknown & bit) != 0 ? std_ulogic::x
           : (levels.high & bit) != 0    ? std_ulogic::one
                                         : std_ulogic::zero;
    bit >>= 1;
  }
  return word;
}

/// Turns ":bench:lcd:alarm" into "bench.lcd".
std::string instance_path(std::string signal_path) {
  signal_path = signal_path.substr(1, signal_path.rfind(':') - 1);
  std::replace(signal_path.begin(), signal_path.end(), ':', '.');
  return signal_path;
}

// GHDL lets arguments with a + pass, but gives VHDL no way to read them.
void take_plus_arguments(parameters& given) {
  std::ifstream command_line{"/proc/self/cmdline"};
  for (std::string word; std::getline(command_line, word, '\0');) {
    given.trace = given.trace || word == "+lcdvp_trace";
    for (std::size_t which = 0; which < report_kinds.size(); ++which) {
      const std::string start = std::string{"+lcdvp_"} + report_kinds[which].format + '=';
      if (word.rfind(start, 0) == 0) given.report_files[which] = word.substr(start.size());
    }
  }
}

std::int64_t nanosecond = 0;

// A simulation that runs out of events ends at time'high.
int end_simulation(vpi_callback* /*cause*/) {
  constexpr int vpi_sim_time = 2;
  vpi_time time{vpi_sim_time, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  const std::int64_t ticks = std::int64_t{time.high} << 32 | time.low;
  end_instance(0, ticks == INT64_MAX ? std::nullopt
                                     : std::optional{static_cast<double>(ticks) /
                                                     static_cast<double>(nanosecond)});
  return 0;
}

}  // namespace

extern "C" {

int lcdvp_ghdl_open(call_record* call, const void* /*element*/) {
  if (std::exchange(nanosecond, call->nanosecond) == 0) {
    constexpr int cb_end_of_simulation = 12;
    vpi_callback at_end{cb_end_of_simulation, end_simulation};
    vpi_register_cb(&at_end);
  }
  const auto [path, board, bus, settings, waivers, drive] = texts_of<6>(*call);
  parameters given{instance_path(path),
                   board,
                   bus,
                   settings,
                   waivers,
                   drive,
                   call->numbers[1] != 0,
                   static_cast<int>(call->numbers[0])};
  given.bus_syntax = R"(BUS_KIND => "{}")";
  take_plus_arguments(given);
  call->display = open_instance(std::move(given));
  return 0;
}

int lcdvp_ghdl_call(call_record* given, const void* /*element*/) {
  const auto [name, text, other] = texts_of<3>(*given);
  const reply& answer =
      call(given->display, nanoseconds_of(*given), {name, {text, other}, given->numbers});
  given->numbers[0] = answer.number;
  given->length = static_cast<int>(answer.text.copy(given->texts.data(), given->texts.size()));
  return 0;
}

int lcdvp_ghdl_follow(ports_record* ports, const void* /*element*/) {
  with_instance(ports->display, [&](instance& display) {
    const std::uint32_t weak = bits_with(ports->wires, std_ulogic::w, std_ulogic::l, std_ulogic::h);
    const lcdvp_levels before = display.drive();
    const double delay = display.follow(
        nanoseconds_of(*ports),
        {levels_of(ports->wires), levels_of(ports->inputs), weak & (LCDVP_DB | LCDVP_SDA)});
    ports->delay = static_cast<std::int64_t>(delay) * ports->nanosecond;
    ports->drive = word_of(display.drive());
    ports->looks_again = display.drive() != before;
    ports->outputs = word_of(display.others().outputs());
    ports->errors = display.news().errors();
    ports->heard = display.news().heard();
    ports->revision = display.others().volts_revision();
  });
  return 0;
}

int lcdvp_ghdl_line(line_record* line, const void* /*element*/) {
  with_instance(line->display, [&](instance& display) {
    const std::vector<double>& volts = display.others().volts();
    std::copy(volts.begin(), volts.end(), line->volts.begin());
  });
  return 0;
}

}  // extern "C"
