#include "platform/hosts/capture/csv_dialects.hpp"

#include <fnmatch.h>

#include <string>
#include <utility>
#include <vector>

namespace lcdvp::platform {
namespace {

struct csv_dialect {
  const char* name;
  std::vector<std::pair<csv_sign, const char*>> signs;  ///< With the wildcards of a shell.
};

using is = csv_sign;

// clang-format off
const csv_dialect dialects[] = {
    {"sigrok",        {{is::whole_times, "*libsigrok*"}, {is::short_period, "*libsigrok 0.5*"},
                       {is::channel_list, "*channels*"}, {is::listed, "logic"},
                       {is::comment, "META *"}, {is::rate, "*samplerate*"}}},
    {"Saleae Logic",  {{is::decoded_bytes, "*Packet ID*"}, {is::decoded_bytes, "*start_time*"},
                       {is::decoded_bytes, "*Decoded Protocol Result*"}}},
    {"Rigol",         {{is::interval, "increment"}, {is::interval, "xincrement"},
                       {is::interval, "tinc"}, {is::not_a_column, "start"},
                       {is::not_a_column, "increment"}, {is::not_a_column, "t*=*"}}},
    {"Siglent",       {{is::interval, "*sampleinterval*"}, {is::header, "source"},
                       {is::nameless, "value"}}},
    {"Tektronix",     {{is::time_unit, "horizontal units"}}},
    {"Tektronix TDS", {{is::one_channel, "Record Length,?.??????e+0?,, *"}}},
    {"GW Instek",     {{is::interval, "*samplingperiod*"}}},
    {"Vivado",        {{is::clocked, "sample in buffer"}, {is::window, "sample in window"},
                       {is::radix_row, "radix*"}}},
    {"SignalTap",     {{is::clocked, "time unit:*"}, {is::bus_radix, "*="}}},
    {"others",        {{is::rate, "*samplingrate*"}, {is::rate, "*samplefrequency*"},
                       {is::rate, "*samplingfrequency*"}, {is::interval, "*sampleperiod*"},
                       {is::interval, "*samplinginterval*"}}}};
// clang-format on

}  // namespace

const char* dialect_with(csv_sign sign, std::string_view text) {
  const std::string terminated{text};
  for (const auto& [name, signs] : dialects) {
    for (const auto& [meaning, pattern] : signs) {
      if (meaning == sign && fnmatch(pattern, terminated.c_str(), 0) == 0) return name;
    }
  }
  return nullptr;
}

}  // namespace lcdvp::platform
