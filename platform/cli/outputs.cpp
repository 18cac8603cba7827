#include "platform/cli/outputs.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/outputs/golden_pictures.hpp"
#include "platform/outputs/png.hpp"
#include "platform/outputs/recorders/recorders.hpp"
#include "platform/outputs/reports/reports.hpp"

namespace lcdvp::platform {
namespace {

std::string last_picture(const session_result& result) {
  return encode_png(usual_picture(result.board.glass, result.typical().snapshots.back().exposure));
}

}  // namespace

void flush_standard_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  // The cause of an earlier failure is lost, but another try meets the same one.
  std::fputc('\n', stdout);
  std::fflush(stdout);
  throw input_error{std::string{"cannot write to standard output: "} + std::strerror(errno)};
}

void watch_standard_output() {
  if (std::ferror(stdout) != 0) requested_stop = stop_cause::terminated;
}

outputs::outputs(const arguments& given, const std::vector<std::filesystem::path>& inputs,
                 const board& lcd_board, std::vector<stored_waiver> waivers)
    : full_{given.has("full")} {
  // The reasons that people have written into a file outlast its rewriting.
  if (const auto name = given.one("write-waivers");
      name && std::filesystem::is_regular_file(*name)) {
    const auto earlier =
        with_location("--write-waivers does not replace a file that it cannot read",
                      [&] { return load_waivers(*name, chip_named(lcd_board.chip)); });
    waivers.insert(waivers.end(), earlier.begin(), earlier.end());
  }
  const auto new_waivers = [waivers](const session_result& result) {
    return waivers_for(result, waivers);
  };
  const auto whole = [](auto render) -> renderer {
    return [render](const session_result& result, const text_sink& out) { out(render(result)); };
  };
  const std::pair<std::string, renderer> kinds[] = {{"json", write_json_report},
                                                    {"junit", whole(junit_report)},
                                                    {"html", whole(html_report)},
                                                    {"write-waivers", whole(new_waivers)},
                                                    {"png", whole(last_picture)},
                                                    {"vcd", nullptr},
                                                    {"gif", nullptr}};
  for (const auto& kind : kinds) {
    if (const auto name = given.one(kind.first)) {
      with_location("--" + kind.first, [&] { add(*name, kind.second, inputs); });
      files_.back().option = kind.first;
    }
  }
  if (takes_standard_output()) {
    std::fflush(stdout);
    standard_output_ = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }
}

outputs::~outputs() { restore_standard_output(); }

void outputs::record(const arguments& given, const board& lcd_board, session_options& options) {
  if (given.has("vcd-signals") && !given.has("vcd")) throw input_error{"--vcd-signals needs --vcd"};
  if (given.has("record") && !given.has("vcd") && !given.has("gif")) {
    throw input_error{"--record needs --vcd or --gif"};
  }
  const auto window =
      with_location("--record", [&] { return parse_period(given.one("record").value_or("..")); });
  for (auto& each : files_) {
    each.file.on_failure = [this, &each] {
      failed_recording_ = &each.file;
      requested_stop = stop_cause::terminated;
    };
    if (each.option == "gif") {
      recorders_.push_back(make_gif_recorder(each.file, window));
      if (window.max - window.min > longest_gif) gif_full_at_ = window.min + longest_gif;
    }
    if (each.option != "vcd") continue;
    recorders_.push_back(with_location("--vcd-signals", [&] {
      return make_vcd_recorder(each.file, window, given.one("vcd-signals"), lcd_board,
                               options.level);
    }));
  }
  for (const auto& each : recorders_) options.recorders.push_back(each.get());
}

void outputs::write(const session_result& result) {
  flush_standard_output();
  restore_standard_output();
  if (failed_recording_ != nullptr) failed_recording_->close();  // `close` throws the file's error.
  std::vector<std::string> warnings = result.typical().warnings;
  if (result.typical().snapshots.back().time > gif_full_at_) {
    warnings.emplace_back("a GIF is limited to 10 minutes; choose which with --record FROM..TO");
  }
  for (const std::string& warning : warnings) {
    std::fprintf(stderr, "lcdvp: warning: %s\n", for_terminal(warning).c_str());
  }
  if (!takes_standard_output()) {
    write_text_report(result, standard_output_terminal(), full_, [](std::string_view piece) {
      std::fwrite(piece.data(), 1, piece.size(), stdout);
    });
    flush_standard_output();
  }
  for (auto& each : files_) {
    if (each.render) each.render(result, [&](std::string_view piece) { each.file.append(piece); });
    each.file.close();
  }
  for (auto& each : files_) each.file.commit();
}

void outputs::add(const std::string& name, const renderer& render,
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
