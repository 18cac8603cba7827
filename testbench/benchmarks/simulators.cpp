// Firmware with a display, and the simulators by themselves.
#include <avr_uart.h>
#include <sim_avr.h>
#include <unicorn/unicorn.h>
extern "C" {
#include <parts/hd44780.h>
}

#include "platform/demos/soc/lcdvp_soc.h"
#include "platform/firmware/elf_file.hpp"
#include "platform/firmware/firmware.hpp"
#include "platform/run/session.hpp"
#include "testbench/benchmarks/firmware/laps.h"
#include "testbench/benchmarks/measure.hpp"

// simavr's part prints every byte. The linker sends those calls here.
extern "C" int __wrap_printf(const char* /*format*/, ...) { return 0; }
extern "C" int __wrap___printf_chk(int /*flag*/, const char* /*format*/, ...) { return 0; }

namespace lcdvp::benchmarks {
namespace {

constexpr int last_screen = firmware_laps * screens_in_a_lap;
constexpr std::uint32_t avr_clock_hz = 16'000'000;

std::string firmware_file(const std::string& name) {
  return LCDVP_FIRMWARE_DIR "/" + name + ".elf";
}

double seconds_a_screen(const stopwatch& watch) {
  require(watch.laps() == firmware_laps, "the firmware ran all its laps");
  return watch.fastest() / screens_in_a_lap;
}

/// As `lcdvp run` does it. Returns what the display shows in the end.
snapshot run_firmware(const platform::firmware_options& firmware, board module, stopwatch& watch) {
  const platform::host_plan hosts = platform::load_firmware(firmware).hosts;
  if (hosts.wire) hosts.wire(module);
  platform::session_options options;
  options.limit = 1s;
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

void require_ok(uc_err result) {
  if (result != UC_ERR_OK) throw std::runtime_error{uc_strerror(result)};
}

}  // namespace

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
  const auto text = lit_hd66712().noise(80);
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
  platform::firmware_options firmware{firmware_file(name), {}, {}, {}};
  if (name == "avr_polling") firmware.pins = "rs=PB0,rw=PB1,e=PB2,d4=PD4,d5=PD5,d6=PD6,d7=PD7";
  stopwatch watch;
  const snapshot end = run_firmware(firmware, boards::hd66712_16x2(), watch);
  std::string letters;
  for (int place = 0; place < 32; ++place) letters += 'A' + (last_screen + place) % 26;
  require(end.text.at(0) + end.text.at(1) == letters, "the last screen shows");
  return seconds_a_screen(watch);
}

double avr_alone(const std::string& name) {
  avr_t* const avr = make_avr();
  for (auto& [address, bytes] : platform::elf_file{firmware_file(name)}.image()) {
    avr_loadcode(avr, bytes.data(), bytes.size(), address);
  }
  std::uint32_t quiet = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &quiet);
  stopwatch watch;
  avr_irq_register_notify(
      avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
      [](avr_irq_t*, std::uint32_t, void* timer) { static_cast<stopwatch*>(timer)->lap(); },
      &watch);
  while (avr_run(avr) == cpu_Running) continue;
  return seconds_a_screen(watch);
}

double rv32_with_display() {
  stopwatch watch;
  const snapshot end =
      run_firmware({firmware_file("rv32_cosim"), {}, {}, {}}, boards::hd66751_128x128(), watch);
  for (int dot = 0; dot < 128 * 128; ++dot) {
    const int word = dot < 8 ? last_screen : dot / 8;
    const int grey = word >> (dot % 8 * 2) & 3;
    require(grey != (end.exposure.dots.at(dot / 128)[dot % 128] ? 0 : 3), "the last frame shows");
  }
  return seconds_a_screen(watch);
}

double rv32_alone() {
  uc_engine* engine = nullptr;
  require_ok(uc_open(UC_ARCH_RISCV, UC_MODE_RISCV32, &engine));
  require_ok(uc_ctl_set_cpu_model(engine, UC_CPU_RISCV32_SIFIVE_E31));
  require_ok(uc_mem_map(engine, LCDVP_ROM_BASE, LCDVP_MEMORY_SIZE, UC_PROT_READ | UC_PROT_EXEC));
  require_ok(uc_mem_map(engine, LCDVP_RAM_BASE, LCDVP_MEMORY_SIZE, UC_PROT_ALL));
  const platform::elf_file file{firmware_file("rv32_cosim")};
  for (const auto& [address, bytes] : file.image()) {
    require_ok(uc_mem_write(engine, address, bytes.data(), bytes.size()));
  }

  stopwatch watch;
  const auto system = [](uc_engine* self, std::uint64_t offset, unsigned, std::uint64_t,
                         void* timer) {
    if (offset == offsetof(lcdvp_system, console)) static_cast<stopwatch*>(timer)->lap();
    if (offset == offsetof(lcdvp_system, exit)) uc_emu_stop(self);
  };
  const auto empty = [](uc_engine*, std::uint64_t, unsigned, std::uint64_t, void*) {};
  require_ok(
      uc_mmio_map(engine, LCDVP_SYSTEM_BASE, LCDVP_DEVICE_SIZE, nullptr, nullptr, system, &watch));
  require_ok(uc_mmio_map(engine, LCDVP_PARALLEL_BASE, LCDVP_DEVICE_SIZE, nullptr, nullptr, empty,
                         nullptr));

  // The plug-in's hook on every instruction, with only its count of cycles.
  std::uint64_t cycles = 0;
  const uc_cb_hookcode_t count = [](uc_engine*, std::uint64_t, std::uint32_t, void* total) {
    ++*static_cast<std::uint64_t*>(total);
  };
  uc_hook hook = 0;
  require_ok(
      uc_hook_add(engine, &hook, UC_HOOK_CODE, reinterpret_cast<void*>(count), &cycles, 1, 0));
  require_ok(uc_emu_start(engine, file.entry(), LCDVP_MEMORY_SIZE, 0, 0));
  require(cycles > last_screen * 2048, "the hook ran");
  return seconds_a_screen(watch);
}

}  // namespace lcdvp::benchmarks
