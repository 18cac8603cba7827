#include "testbench/tests/support/program.hpp"

#include <sys/wait.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <system_error>

namespace lcdvp::testing {
namespace {

std::string shell_word(const std::string& word) {
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string{"'\\''"} : std::string{c};
  return text + "' ";
}

}  // namespace

nlohmann::json outcome::report() const { return nlohmann::json::parse(out); }

workspace::workspace() {
  std::string name = std::filesystem::temp_directory_path() / "lcdvp-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::system_error{errno, std::generic_category()};
  root_ = name;
  std::filesystem::create_directory(path(""));
}

workspace::~workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

void workspace::write(const std::string& name, const std::string& content) const {
  std::ofstream{path(name), std::ios::binary} << content;
}

std::string workspace::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream{path(name), std::ios::binary}.rdbuf();
  return content.str();
}

outcome workspace::execute(const std::vector<std::string>& words) const {
  std::string command = "cd " + shell_word(path("")) + "&& exec ";
  for (const auto& word : words) command += shell_word(word);
  command += "</dev/null 2>../stderr";

  FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::system_error{errno, std::generic_category()};
  outcome result;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) result.out += static_cast<char>(c);
  const int status = pclose(pipe);
  result.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  result.err = read("../stderr");
  return result;
}

outcome workspace::lcdvp(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), LCDVP_PROGRAM);
  return execute(arguments);
}

outcome workspace::play(const std::string& script, std::vector<std::string> options) const {
  write("test.lcd", script);
  options.insert(options.begin(), {"play", "test.lcd"});
  return lcdvp(std::move(options));
}

}  // namespace lcdvp::testing
