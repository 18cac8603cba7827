#include <fmt/core.h>

#include <boost/algorithm/hex.hpp>
#include <cstdlib>
#include <regex>

#include "platform/cli/commands.hpp"
#include "platform/hosts/firmware/installation.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text_file.hpp"
#include "platform/outputs/output_file.hpp"

namespace lcdvp::platform {
namespace {

struct simulator_tool {
  std::string_view name;
  std::string_view needed_file;
  std::string_view remedy;
  std::string_view flags;  ///< The prefix goes in place of {0}.
};

constexpr simulator_tool simulator_tools[] = {
    {"iverilog", "share/lcdvp/verilog/lcdvp_display.v", "install lcdvp again",
     "-y {0}/share/lcdvp/verilog"},
    {"vvp", "lib/lcdvp/lcdvp.vpi", "install iverilog and build lcdvp again",
     "-M {0}/lib/lcdvp -m lcdvp"},
    {"verilator", "lib/lcdvp/liblcdvp_dpi.so", "install lcdvp again",
     "-y {0}/share/lcdvp/verilog "
     "{0}/lib/lcdvp/liblcdvp_dpi.so -LDFLAGS -Wl,-rpath,{0}/lib/lcdvp"},
    {"ghdl", "lib/lcdvp/liblcdvp_ghdl.so", "install lcdvp again",
     "{1} {0}/share/lcdvp/vhdl/lcdvp_bridge.vhd {0}/share/lcdvp/vhdl/lcdvp.vhd "
     "{0}/share/lcdvp/vhdl/lcdvp_display.vhd"},
};

std::filesystem::path cache_folder() {
  const char* const cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache == '/') return cache;
  const char* const home = std::getenv("HOME");
  if (home != nullptr && *home == '/') return std::filesystem::path{home} / ".cache";
  throw input_error{"lcdvp has been moved, and needs to write a file; set HOME or XDG_CACHE_HOME"};
}

// VHDL cannot find a library from its own place, so one file holds the prefix. An install that has
// been moved may be read-only, and gets that file in the user's cache.
std::string vhdl_place_file(const std::string& prefix) {
  const std::filesystem::path installed = prefix + "/share/lcdvp/vhdl/lcdvp_place.vhd";
  const std::string text = read_text_file(installed, "VHDL file", mebibyte);
  const std::string here = std::regex_replace(text, std::regex{R"(X"\w*")"},
                                              "X\"" + boost::algorithm::hex_lower(prefix) + '"');
  if (here == text) return installed;
  const std::filesystem::path cached = cache_folder() / "lcdvp" /
                                       fmt::format("{:016x}", std::hash<std::string>{}(here)) /
                                       installed.filename();
  if (exists(cached)) return cached;
  create_directories(cached.parent_path());
  save_file(here, cached);
  return cached;
}

}  // namespace

std::string simulator_flags(const arguments& given) {
  const simulator_tool& tool =
      simulator_tools[choose("tool", given.operand.value_or(""), names_of(simulator_tools))];
  const std::string prefix = installation_prefix().string();
  if (!std::filesystem::exists(installation_prefix() / tool.needed_file)) {
    throw input_error{fmt::format("{}/{} is missing; {}", prefix, tool.needed_file, tool.remedy)};
  }
  const std::string place = tool.name == "ghdl" ? vhdl_place_file(prefix) : prefix;
  for (const std::string& path : {prefix, place}) {
    if (path.find_first_of(" \t\n") == std::string::npos) continue;
    throw input_error{fmt::format(
        "a shell would split the flags at the blank in '{}'; move {} to a path that has none", path,
        path == prefix ? "lcdvp" : "XDG_CACHE_HOME")};
  }
  return fmt::format(fmt::runtime(tool.flags), prefix, place) + '\n';
}

}  // namespace lcdvp::platform
