#include "platform/cli/outputs.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "platform/input/input_error.hpp"
#include "platform/output/json_report.hpp"
#include "platform/output/png.hpp"
#include "platform/output/text_report.hpp"

namespace lcdvp::platform {
namespace {

std::string last_picture(const session_result& result) {
  return encode_png(draw(result.board.glass, result.typical().snapshots.back().exposure));
}

}  // namespace

void flush_standard_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  throw input_error{std::string{"cannot write to standard output: "} + std::strerror(errno)};
}

outputs::outputs(const arguments& given, const std::vector<std::filesystem::path>& inputs) {
  const std::pair<std::string, renderer> kinds[] = {{"json", json_report}, {"png", last_picture}};
  for (const auto& kind : kinds) {
    if (const auto name = given.one(kind.first)) {
      located("--" + kind.first, [&] { add(*name, kind.second, inputs); });
    }
  }
  if (takes_standard_output()) {
    std::fflush(stdout);
    standard_output_ = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }
}

outputs::~outputs() { restore_standard_output(); }

void outputs::write(const session_result& result) {
  restore_standard_output();
  if (!takes_standard_output()) {
    std::fputs(text_report(result, standard_output_terminal()).c_str(), stdout);
    flush_standard_output();
  }
  for (auto& each : files_) each.file.stage(each.render(result));
  for (auto& each : files_) each.file.commit();
}

void outputs::add(const std::string& name, renderer render,
                  const std::vector<std::filesystem::path>& inputs) {
  const output_file& file = files_.emplace_back(name, render).file;
  for (const auto& input : inputs) {
    if (file.replaces(input)) {
      throw input_error{"'" + name + "' is an input of this run; choose another name"};
    }
  }
  for (const auto& other : files_) {
    if (&other.file == &file) continue;
    if (other.file.is_standard_output() ? file.is_standard_output()
                                        : file.replaces(other.file.name())) {
      throw input_error{"'" + name + "' already takes another output; choose another name"};
    }
  }
}

bool outputs::takes_standard_output() const {
  return std::any_of(files_.begin(), files_.end(),
                     [](const output& each) { return each.file.is_standard_output(); });
}

void outputs::restore_standard_output() {
  if (standard_output_ < 0) return;
  std::fflush(stdout);
  dup2(standard_output_, STDOUT_FILENO);
  close(standard_output_);
  standard_output_ = -1;
}

}  // namespace lcdvp::platform
