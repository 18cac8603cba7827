// Firmware with a display, and the simulators by themselves.
#include <avr_extint.h>
#include <avr_uart.h>
#include <sim_avr.h>
extern "C" {
#include <parts/hd44780.h>
}

#include <lcdvp/device.hpp>

#include "platform/cpu/cpu.hpp"
#include "platform/demos/soc/lcdvp_soc.h"
#include "platform/hosts/firmware/installation.hpp"
#include "platform/machines/load_firmware.hpp"
#include "platform/program/firmware_file.hpp"
#include "platform/session/session.hpp"
#include "testbench/benchmarks/firmware/laps.h"
#include "testbench/benchmarks/measure.hpp"

// simavr's part prints every byte. The linker sends those calls here.
extern "C" int __wrap_printf(const char* /*format*/, ...) { return 0; }
extern "C" int __wrap___printf_chk(int /*flag*/, const char* /*format*/, ...) { return 0; }

namespace lcdvp::benchmarks {
namespace {

constexpr int last_screen = firmware_laps * screens_in_a_lap;
constexpr std::uint32_t avr_clock_hz = 16'000'000;

double seconds_a_screen(const stopwatch& watch) {
  require(watch.laps() == firmware_laps, "the firmware ran all its laps");
  return watch.fastest() / screens_in_a_lap;
}

/// As `lcdvp run` does it. Returns what the display shows in the end.
snapshot run_firmware(const platform::firmware_options& firmware, board module, stopwatch& watch) {
  const platform::host_plan hosts = platform::load_firmware(firmware, module).hosts;
  if (hosts.wire) hosts.wire(module);
  platform::session_options options;
  options.limit = 2s;
  options.console = [&](char) { watch.lap(); };
  const platform::run_result run = platform::run_session(module, hosts, options).typical();
  require_legal(run.violations);
  require(run.passed(), "the run passes");
  return run.snapshots.back();
}

avr_t* make_avr() {
  avr_global_logger_set([](avr_t*, int, const char*, va_list) {});
  avr_t* const avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = avr_clock_hz;
  return avr;
}

/// Ignores all but the console and the exit register.
class empty_devices : public platform::cpu_connections {
 public:
  std::optional<std::uint32_t> read(std::uint32_t /*address*/, unsigned /*bytes*/) override {
    return 0;
  }
  bool write(std::uint32_t address, unsigned /*bytes*/, std::uint32_t /*value*/) override {
    if (address == LCDVP_SYSTEM_BASE + offsetof(lcdvp_system, console)) watch.lap();
    return address != LCDVP_SYSTEM_BASE + offsetof(lcdvp_system, exit);  // a fault stops the CPU
  }

  stopwatch watch;
};

}  // namespace

double pin_write() {
  device lcd{boards::hd44780_16x2()};
  pin_decoder& pins = lcd.pins();
  picoseconds now{};
  const auto write = [&](std::uint32_t levels) {
    constexpr std::uint32_t driven = 0xFF | pin::rs | pin::rw | pin::e | pin::cs;
    pins.edge(now += 100us, {levels, driven});
    pins.edge(now += 1us, {levels | pin::e, driven});
    pins.edge(now += 1us, {levels, driven});
  };
  for (const std::uint32_t instruction : {0x38, 0x0C}) write(instruction);

  constexpr int rounds = 40;
  const auto text = lit_hd44780().noise(80);
  const double seconds = seconds_each(rounds * static_cast<int>(text.size()), [&] {
    for (int round = 0; round < rounds; ++round) {
      for (const std::uint16_t byte : text) write(pin::rs | byte);
    }
  });
  require(lcd.text(now).at(0) == std::string(text.begin(), text.begin() + 16), "the text shows");
  require_legal(lcd.violations(now));
  return seconds;
}

double simavr_part_write() {
  avr_t* const avr = make_avr();
  hd44780_t part;
  hd44780_init(avr, &part, 16, 2);
  const auto pass = [&](int microseconds) {
    avr->cycle += microseconds * (avr_clock_hz / 1'000'000);
    avr_cycle_timer_process(avr);
  };
  const auto write = [&](unsigned byte) {
    for (int bit = 0; bit < 8; ++bit)
      avr_raise_irq(part.irq + IRQ_HD44780_D0 + bit, byte >> bit & 1);
    avr_raise_irq(part.irq + IRQ_HD44780_E, 1);
    pass(1);
    avr_raise_irq(part.irq + IRQ_HD44780_E, 0);
    pass(100);
  };
  hd44780_set_flag(&part, HD44780_FLAG_D_L, 1);
  write(0x06);
  avr_raise_irq(part.irq + IRQ_HD44780_RS, 1);

  constexpr int rounds = 40;
  const auto text = lit_hd44780().noise(80);
  const double seconds = seconds_each(rounds * static_cast<int>(text.size()), [&] {
    for (int round = 0; round < rounds; ++round) {
      part.cursor = 0;  // its own does not wrap
      for (const std::uint16_t byte : text) write(byte);
    }
  });
  require(std::equal(text.begin(), text.end(), part.vram), "the part holds the text");
  return seconds;
}

double avr_with_display(const std::string& name) {
  platform::firmware_options firmware{firmware_file(name)};
  if (name == "avr_polling") firmware.pins = "rs=PB0,rw=PB1,e=PB2,d4=PD4,d5=PD5,d6=PD6,d7=PD7";
  stopwatch watch;
  const snapshot end = run_firmware(
      firmware, name == "avr_busy" ? boards::hd44780_16x2() : boards::hd66712_16x2(), watch);
  require(end.text.at(0) + end.text.at(1) == letters_of_screen(last_screen),
          "the last screen shows");
  return seconds_a_screen(watch);
}

double avr_alone(const std::string& name) {
  avr_t* const avr = make_avr();
  platform::firmware_file file{firmware_file(name)};
  for (auto& [address, bytes] : file.image) {
    avr_loadcode(avr, bytes.data(), bytes.size(), address);
  }
  std::uint32_t quiet = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &quiet);
  stopwatch watch;
  avr_irq_register_notify(
      avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
      [](avr_irq_t*, std::uint32_t, void* timer) { static_cast<stopwatch*>(timer)->lap(); },
      &watch);
  // At its best, simavr runs instructions in batches, and does not poll INT0 and INT1.
  avr->run_cycle_limit = avr_clock_hz / 1000;
  for (const int input : {0, 1}) avr_extint_set_strict_lvl_trig(avr, input, 0);
  while (watch.laps() < firmware_laps && avr_run(avr) == cpu_Running) continue;
  return seconds_a_screen(watch);
}

double rv32_with_display() {
  stopwatch watch;
  const snapshot end =
      run_firmware({firmware_file("rv32_cosim")}, boards::hd66751_128x128(), watch);
  for (int dot = 0; dot < 128 * 128; ++dot) {
    const int word = dot < 8 ? last_screen : dot / 8;
    const int grey = word >> (dot % 8 * 2) & 3;
    require(grey != (end.exposure.dots.at(dot / 128)[dot % 128] ? 0 : 3), "the last frame shows");
  }
  return seconds_a_screen(watch);
}

// The plug-in is Unicorn with the hook, and knows nothing of SystemC or a display.
double rv32_alone() {
  const auto& plugin = platform::load_plugin<platform::cpu_plugin>("unicorn", "libunicorn-dev");
  const platform::address_space space{
      {{LCDVP_ROM_BASE, LCDVP_MEMORY_SIZE, false}, {LCDVP_RAM_BASE, LCDVP_MEMORY_SIZE, true}},
      {LCDVP_SYSTEM_BASE, LCDVP_SPI_BASE - LCDVP_SYSTEM_BASE, true}};
  const platform::firmware_file file{firmware_file("rv32_cosim")};
  empty_devices devices;
  plugin.make_cpu({"rv32imc", 16'000'000, file.image, file.entry, space}, devices)->run(16'000'000);
  return seconds_a_screen(devices.watch);
}

}  // namespace lcdvp::benchmarks
