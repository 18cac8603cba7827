#include <fmt/core.h>

#include "platform/cli/commands.hpp"
#include "platform/hosts/firmware/installation.hpp"
#include "platform/input/input_error.hpp"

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
};

}  // namespace

std::string simulator_flags(const arguments& given) {
  const simulator_tool& tool =
      simulator_tools[choose("tool", given.operand.value_or(""), names_of(simulator_tools))];
  const std::string prefix = installation_prefix().string();
  if (!std::filesystem::exists(installation_prefix() / tool.needed_file)) {
    throw input_error{fmt::format("{}/{} is missing; {}", prefix, tool.needed_file, tool.remedy)};
  }
  if (prefix.find_first_of(" \t\n") != std::string::npos) {
    throw input_error{fmt::format(
        "a shell would split the flags at the blank in '{}'; move lcdvp to a path that has none",
        prefix)};
  }
  return fmt::format(fmt::runtime(tool.flags), prefix) + '\n';
}

}  // namespace lcdvp::platform
