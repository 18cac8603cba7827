#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <systemc>

#include "platform/cli/commands.hpp"
#include "platform/cli/outputs.hpp"
#include "platform/cli/signals.hpp"
#include "platform/outputs/terminal.hpp"

namespace lcdvp::platform {
namespace {

enum exit_status { passed = 0, failed = 1, unusable_input = 2 };

exit_status print(const std::string& text) {
  std::fputs(for_terminal(text).c_str(), stdout);
  flush_standard_output();
  return passed;
}

// A closed standard stream must be reopened. An output file would otherwise get its descriptor, and
// with it all that is printed there.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

exit_status run_command(const arguments& given) {
  switch (given.command) {
    case command::play:
      return play_script(given) ? passed : failed;
    case command::run:
      return run_firmware(given) ? passed : failed;
    case command::replay:
      return replay_capture(given) ? passed : failed;
    case command::demo:
      return run_demo(given) ? passed : failed;
    case command::coverage: {
      const coverage_verdict verdict = merge_coverage(given);
      print(verdict.text);
      return verdict.passed ? passed : failed;
    }
    case command::boards:
      return print(boards_listing(given));
    case command::rules:
      return print(rules_listing(given));
    case command::flags:
      return print(simulator_flags(given));
    case command::version:
      return print("lcdvp " LCDVP_VERSION_TEXT "\n");
    case command::help:
      break;
  }
  return print(help_text());
}

}  // namespace
}  // namespace lcdvp::platform

int sc_main(int argc, char* argv[]) {
  using namespace lcdvp::platform;
  occupy_closed_streams();
  try {
    return run_command(parse_arguments({argv + 1, argv + argc}));
  } catch (const std::bad_alloc&) {
    std::fputs("lcdvp: error: out of memory\n", stderr);
    return unusable_input;
  } catch (const std::exception& error) {
    std::fflush(stdout);
    std::fprintf(stderr, "lcdvp: error: %s\n", for_terminal(error.what()).c_str());
    pass_on_signal();
    return unusable_input;
  }
}

int main(int argc, char* argv[]) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
