#include "platform/results/waiver_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "platform/input/format_version.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"
#include "platform/input/toml_node.hpp"
#include "platform/results/waiver.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t largest_waiver_file = 4 * mebibyte;

stored_waiver entry_from(const toml_node& table, const chip_info& chip) {
  table.allow_only({"rule", "symbol", "file", "functions", "places", "reason"});
  stored_waiver entry;
  const std::string& name = table["rule"].text();
  const auto& broken = *table["rule"].locate_errors([&] { return &rule_named(chip, name); });
  entry.rule = broken.name;
  if (const toml_node* symbol = table.find("symbol");
      symbol != nullptr && !symbol->text().empty()) {
    entry.symbol =
        symbol->locate_errors([&] { return symbol_named(broken, chip, symbol->text()); });
  }
  if (const toml_node* file = table.find("file")) entry.file = file->text();
  if (const toml_node* functions = table.find("functions")) {
    for (const toml_node& each : functions->items()) entry.functions.push_back(each.text());
  }
  if (const toml_node* places = table.find("places"))
    entry.places = places->whole_number(1, 1'000'000);
  entry.reason = table["reason"].text();
  if (trimmed(entry.reason).empty()) table["reason"].fail("say why this finding is accepted");
  entry.given_at = table.file_and_line();
  return entry;
}

stored_waiver entry_for(const violation& broken, const source_files& sources) {
  stored_waiver entry;
  entry.rule = broken.rule;
  entry.symbol = broken.symbol;
  const std::vector<source_frame> frames = frames_of(broken.origin);
  entry.file = std::filesystem::path{frames[sources.own_frame(frames)].file()}.filename();
  for (const source_frame& each : frames) {
    if (!each.function.empty() && !sources.is_library(each))
      entry.functions.push_back(each.function);
  }
  return entry;
}

bool covers(const stored_waiver& entry, const stored_waiver& found) {
  return entry.rule == found.rule && (entry.symbol.empty() || entry.symbol == found.symbol) &&
         (entry.file.empty() || entry.file == found.file) &&
         std::mismatch(entry.functions.begin(), entry.functions.end(), found.functions.begin(),
                       found.functions.end())
                 .first == entry.functions.end();
}

auto identity_of(const stored_waiver& entry) {
  return std::tie(entry.rule, entry.symbol, entry.file, entry.functions);
}

std::string toml_for(const stored_waiver& entry) {
  std::string text = "\n[[waiver]]\nrule = " + toml_string(entry.rule) + '\n';
  if (!entry.symbol.empty()) text += "symbol = " + toml_string(entry.symbol) + '\n';
  if (!entry.file.empty()) text += "file = " + toml_string(entry.file) + '\n';
  std::vector<std::string> functions;
  functions.reserve(entry.functions.size());
  for (const std::string& each : entry.functions) functions.push_back(toml_string(each));
  if (!functions.empty()) text += fmt::format("functions = [{}]\n", fmt::join(functions, ", "));
  return text + fmt::format("places = {}\nreason = {}\n", entry.places, toml_string(entry.reason));
}

}  // namespace

std::vector<stored_waiver> parse_waivers(std::string_view text, const std::string& file_name,
                                         const chip_info& chip) {
  const toml_node file = toml_node::parse(text, file_name);
  if (const toml_node* format = file.find("format")) {
    const int stated = format->whole_number(0, 1'000'000);
    format->locate_errors([&] { check_format(stated); });
  }
  file.allow_only({"format", "waiver"});
  std::vector<stored_waiver> entries;
  if (const toml_node* tables = file.find("waiver")) {
    for (const toml_node& each : tables->items()) entries.push_back(entry_from(each, chip));
  }
  return entries;
}

std::vector<stored_waiver> load_waivers(const std::filesystem::path& path, const chip_info& chip) {
  return parse_waivers(read_text_file(path, "waiver file", largest_waiver_file), path.string(),
                       chip);
}

void apply_waivers(const std::vector<stored_waiver>& entries, session_result& result) {
  std::vector<bool> is_used(entries.size());
  for (run_result& run : result.runs) {
    std::vector<int> uses(entries.size());
    for (violation& broken : run.violations) {
      const stored_waiver found = entry_for(broken, result.sources);
      // The entry that says most is taken first, so that a general one stays free for others.
      std::optional<std::size_t> best;
      const auto detail = [&](std::size_t at) {
        return std::tuple{entries[at].functions.size(), entries[at].file.size(),
                          entries[at].symbol.size()};
      };
      for (std::size_t at = 0; at < entries.size(); ++at) {
        const bool has_room = entries[at].places == 0 || uses[at] < entries[at].places;
        if (has_room && covers(entries[at], found) && (!best || detail(at) > detail(*best)))
          best = at;
      }
      if (!best) continue;
      is_used[*best] = true;
      if (!run.is_waived_or_expected(broken)) ++uses[*best];
      broken.waived = true;
    }
  }
  for (std::size_t at = 0; at < entries.size(); ++at) {
    if (is_used[at]) continue;
    for (run_result& run : result.runs) {
      run.warnings.push_back(fmt::format("{}: the waiver of {} matches nothing in this run",
                                         entries[at].given_at, entries[at].rule));
    }
  }
}

std::string waivers_for(const session_result& result, const std::vector<stored_waiver>& earlier) {
  const auto is_before = [](const stored_waiver& a, const stored_waiver& b) {
    return identity_of(a) < identity_of(b);
  };
  std::map<stored_waiver, int, decltype(is_before)> most_places{is_before};
  for (const run_result& run : result.runs) {
    std::map<stored_waiver, int, decltype(is_before)> places{is_before};
    for (const violation& broken : run.violations) {
      if (broken.level == severity::note || run.expects(broken)) continue;
      stored_waiver entry = entry_for(broken, result.sources);
      const auto known =
          std::find_if(earlier.begin(), earlier.end(),
                       [&](const stored_waiver& each) { return covers(each, entry); });
      entry.reason = known != earlier.end() ? known->reason : "Not yet reviewed: " + broken.message;
      int& most = most_places[entry];
      most = std::max(most, ++places[entry]);
    }
  }
  std::string text = fmt::format(
      "# lcdvp accepts these findings with --waivers. Give each its reason.\nformat = {}\n",
      file_format);
  for (const auto& [found, places] : most_places) {
    stored_waiver entry = found;
    entry.places = places;
    text += toml_for(entry);
  }
  return text;
}

}  // namespace lcdvp::platform
