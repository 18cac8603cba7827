// An AVR that masters a display pin by pin.
#pragma once

#include <memory>

#include "platform/firmware/elf_file.hpp"
#include "platform/firmware/pin_wiring.hpp"
#include "platform/firmware/source_map.hpp"
#include "platform/run/host.hpp"

namespace lcdvp::platform {

/// What the hosts of all corners share.
struct avr_setup {
  explicit avr_setup(const std::filesystem::path& path) : file{path} {}

  elf_file file;
  source_map sources{file};
  const cpu_plugin* plugin = nullptr;
  std::vector<memory_segment> image;
  std::string mcu;
  std::uint32_t clock_hz = 0;
  pin_wiring wiring;
};

std::unique_ptr<host> make_avr_host(std::shared_ptr<const avr_setup> setup, bench& on);

}  // namespace lcdvp::platform
