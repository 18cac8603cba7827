#include "platform/hosts/firmware/find_wiring.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::uint64_t longest_probe_seconds = 8;
constexpr std::size_t most_listed = 6;

// Only an ELF file brings its EEPROM with it.
bool may_lack_eeprom(const loaded_firmware& firmware) {
  return !firmware.counts_instructions && !firmware.file.elf && !firmware.options.eeprom;
}

std::string what_was_seen(const loaded_firmware& firmware, const strobe_log& log,
                          const cpu& processor) {
  if (!processor.fault().empty()) return "the CPU stopped at " + processor.fault();
  if (const auto& addresses = log.i2c_addresses(); !addresses.empty()) {
    return fmt::format("it used I2C, so try --backpack {:02x} instead",
                       addresses.size() == 1 ? *addresses.begin() : 0x27);
  }
  std::set<std::string> pulsed;
  for (std::size_t pin = 0; pin < log.pins().size(); ++pin) {
    if (!log.strobes_of(pin).empty()) pulsed.insert(name_of(log.pins()[pin]));
  }
  if (pulsed.empty()) return "it pulsed no pin, so it may be waiting for an input";
  return fmt::format(
      "it pulsed {}{}", fmt::join(pulsed, ", "),
      may_lack_eeprom(firmware) ? ". If its text is in the EEPROM, give --eeprom" : "");
}

}  // namespace

wiring_probe probe_wiring(const loaded_firmware& firmware, double seconds) {
  strobe_log log;
  const std::unique_ptr<cpu> processor = firmware.plugin->make_cpu(firmware.setup, log);
  const auto at_rest = firmware.wire_inputs(*processor, {});
  const std::uint64_t second = firmware.ticks_a_second;
  wiring_probe result;
  const auto last =
      static_cast<std::uint64_t>(std::min<double>(seconds, longest_probe_seconds) * second);
  for (std::uint64_t end = second / 2;
       result.candidates.size() != 1 && processor->cycle() < last && processor->fault().empty();
       end *= 2) {
    processor->run(std::min(end, last) - processor->cycle());
    result.candidates = likely_wirings(log, name_of);
  }
  result.ran_for = std::chrono::milliseconds{processor->cycle() * 1000 / second};
  result.seen = what_was_seen(firmware, log, *processor);
  return result;
}

wiring_probe find_wiring(const loaded_firmware& firmware) {
  wiring_probe probe = probe_wiring(firmware, longest_probe_seconds);
  const auto& candidates = probe.candidates;
  if (candidates.size() == 1) return probe;
  if (candidates.empty()) {
    throw input_error{
        fmt::format("auto found no start-up of a character display on a parallel bus, followed by "
                    "text, in the firmware's first {} s; {}",
                    longest_probe_seconds, probe.seen)};
  }
  std::string message =
      "auto is not sure, since several wirings give a valid start-up; give one of";
  for (std::size_t place = 0; place < std::min(candidates.size(), most_listed); ++place) {
    message += "\n    --pins " + candidates[place].pins.text();
  }
  throw input_error{candidates.size() > most_listed ? message + "\n    and others" : message};
}

}  // namespace lcdvp::platform
