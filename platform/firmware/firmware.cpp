#include "platform/firmware/firmware.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "platform/firmware/avr_host.hpp"
#include "platform/firmware/installation.hpp"
#include "platform/input/input_error.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

// An Arduino Uno, wired as in its examples.
constexpr char default_mcu[] = "atmega328p";
constexpr hertz default_clock{16e6};
constexpr char default_pins[] = "rs=PB4,e=PB3,d4=PD5,d5=PD4,d6=PD3,d7=PD2";

constexpr range<hertz> clocks{{1e3}, {1e9}};

std::string choose_mcu(const avr_setup& setup, const std::optional<std::string>& given) {
  const auto families = setup.plugin->mcus();
  std::vector<std::string> names;
  for (const auto& family : families) {
    names.insert(names.end(), family.names.begin(), family.names.end());
  }
  std::sort(names.begin(), names.end());
  const auto family_of = [&](const std::string& name) {
    return std::find_if(families.begin(), families.end(), [&](const auto& family) {
      return std::count(family.names.begin(), family.names.end(), name) != 0;
    });
  };

  std::string mcu =
      names[located("--mcu", [&] { return choose("MCU", given.value_or(default_mcu), names); })];
  const std::string device = setup.file.avr_device();
  if (device.empty() || family_of(device) == family_of(mcu)) return mcu;
  if (family_of(device) != families.end()) {
    setup.file.refuse(fmt::format("built for the {0}, not the {1}; {2} --mcu {0}", device, mcu,
                                  given ? "use" : "add"));
  }
  if (!given) {
    setup.file.refuse(fmt::format(
        "built for the {}, which is not simulated; add --mcu with a compatible one of {}", device,
        detail::listed(names)));
  }
  return mcu;
}

std::uint32_t whole_hertz(hertz clock) {
  if (clock < clocks.min || clock > clocks.max) {
    throw input_error(detail::say("--clock: ", clock, " is not between ", clocks.min, " and ",
                                  clocks.max, "; give a unit, as in 16MHz"));
  }
  return std::lround(clock.value);
}

}  // namespace

firmware_plan load_firmware(const firmware_options& options) {
  const auto setup = std::make_shared<avr_setup>(options.file);
  const elf_file& file = setup->file;
  if (file.machine() != EM_AVR) {
    file.refuse(fmt::format("built for {}; lcdvp runs firmware for AVR", file.machine_name()));
  }
  setup->image = file.image();
  setup->plugin = &load_plugin("simavr", "libsimavr-dev");
  setup->mcu = choose_mcu(*setup, options.mcu);
  if (const auto cause = setup->plugin->misfit(setup->mcu, setup->image); !cause.empty()) {
    file.refuse(fmt::format("does not fit the {}: {}; give the right --mcu", setup->mcu, cause));
  }
  setup->clock_hz = whole_hertz(options.clock.value_or(default_clock));
  setup->wiring = located(options.pins ? "--pins" : "add --pins, as the default does not fit", [&] {
    return parse_wiring(options.pins.value_or(default_pins), setup->mcu,
                        pins_in(setup->plugin->port_pins(setup->mcu)));
  });

  firmware_plan plan;
  plan.source_hint = setup->sources.hint();
  plan.hosts.drives_reset = setup->wiring.reset.has_value();
  plan.hosts.wire = [setup](board& module) { setup->wiring.bus.fit(module); };
  plan.hosts.make = [setup](bench& on) { return make_avr_host(setup, on); };
  return plan;
}

}  // namespace lcdvp::platform
