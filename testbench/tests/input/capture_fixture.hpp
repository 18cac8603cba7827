// Reads a capture of two wires, SCL and SDA.
#pragma once

#include <gmock/gmock.h>

#include "platform/hosts/capture/channel_finder.hpp"
#include "platform/input/input_error.hpp"
#include "testbench/tests/support/program.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::testing {

/// Most of the tests' captures hold these changes.
inline constexpr char levels[] = "0 ns:01 250 ms:11 1 s:10 ";

class captures : public ::testing::Test, protected workspace {
 protected:
  std::unique_ptr<platform::capture> open() const {
    return open_capture(platform::capture_source{path("capture"), limit_}, options_);
  }

  /// The result is SCL and SDA at each change and then any warning, or else the error.
  std::string changes(const std::string& content, const std::string& pins = "") const try {
    write("capture", content);
    const auto file = open();
    for (const auto& wire : find_wiring(*file, platform::parse_pins(pins)).wires)
      file->assign(wire.channel, wire.line);
    std::string text;
    for (platform::capture_sample sample; file->next(sample);) {
      text += detail::concat(sample.time, ':');
      for (const std::uint32_t bit : {pin::scl, pin::sda}) {
        const auto has = [bit](std::uint32_t set) { return (set & bit) != 0; };
        text += !has(sample.levels.driven)   ? 'z'
                : has(sample.levels.unknown) ? 'x'
                                             : "01"[has(sample.levels.high)];
      }
      text += ' ';
    }
    return text + detail::listed(file->warnings);
  } catch (const platform::input_error& error) {
    return error.what();
  }

  platform::capture_options options_;
  std::uint64_t limit_ = platform::most_streamed_bytes;
};

}  // namespace lcdvp::testing
