// The routines that lcdvp_bridge.vhd calls under GHDL. It reaches them through bsearch, so each
// has the shape of a comparison, and gets its record as the key.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <map>
#include <utility>

#include "platform/bindings/hdl/calls.hpp"
#include "platform/bindings/hdl/simulation.hpp"
#include "platform/bindings/vhdl/ghdl_vpi.hpp"

using namespace lcdvp::hdl;

void lcdvp::hdl::print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

namespace {

enum class std_ulogic : std::uint8_t { u, x, zero, one, z, w, l, h, dont_care };
/// Bit 31 comes first.
using pin_word = std::array<std_ulogic, 32>;
/// E2, and then the bits 23 to 16.
using control_signal = std::array<std_ulogic, 9>;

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

port_levels ports_of(const pin_word& wires) {
  const std::uint32_t weak = bits_with(wires, std_ulogic::w, std_ulogic::l, std_ulogic::h);
  return {levels_of(wires), {}, weak & (LCDVP_DB | LCDVP_SDA)};
}

struct followed_ports {
  pin_word wires;
  const control_signal* controls;  ///< GHDL passes a signal's own value, which stays in place.
};
std::map<int, followed_ports> ports_of_displays;

// The testbench's process may run before the display's in the delta cycle of an edge.
void sample_ports(int handle, double now) {
  const auto found = ports_of_displays.find(handle);
  if (found == ports_of_displays.end()) return;
  auto [wires, controls] = found->second;
  wires[31 - 25] = controls->front();
  std::copy(controls->begin() + 1, controls->end(), &wires[31 - 23]);
  with_instance(handle,
                [now, seen = ports_of(wires)](auto& display) { display.sample(now, seen); });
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
  vpi_time time{vpi_sim_time, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  const std::int64_t ticks = std::int64_t{time.high} << 32 | time.low;
  std::optional<double> now;
  if (ticks != INT64_MAX) {
    now = static_cast<double>(ticks) / static_cast<double>(nanosecond);
    for (const auto& each : ports_of_displays) sample_ports(each.first, *now);
  }
  end_instance(0, now);
  return 0;
}

}  // namespace

extern "C" {

int lcdvp_ghdl_open(call_record* call, const void* /*element*/) {
  if (std::exchange(nanosecond, call->nanosecond) == 0) {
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
  call->display = open_instance(given);
  return 0;
}

int lcdvp_ghdl_call(call_record* given, const void* /*element*/) {
  const auto [name, text, other] = texts_of<3>(*given);
  sample_ports(given->display, nanoseconds_of(*given));
  const reply& answer =
      call(given->display, nanoseconds_of(*given), {name, {text, other}, given->numbers});
  given->numbers[0] = answer.number;
  given->length = static_cast<int>(answer.text.copy(given->texts.data(), given->texts.size()));
  return 0;
}

int lcdvp_ghdl_follow(ports_record* ports, const control_signal* controls) {
  ports_of_displays[ports->display] = {ports->wires, controls};
  with_instance(ports->display, [&](instance& display) {
    port_levels seen = ports_of(ports->wires);
    seen.inputs = levels_of(ports->inputs);
    const lcdvp_levels before = display.drive();
    const double delay = display.follow(nanoseconds_of(*ports), seen);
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
