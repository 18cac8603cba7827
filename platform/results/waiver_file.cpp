#include "platform/results/waiver_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/predicate.hpp>
#include <climits>

#include "platform/input/format_version.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"
#include "platform/input/toml_node.hpp"
#include "platform/results/waiver.hpp"

namespace lcdvp::platform {
namespace {

std::string text_at(const toml_node& table, std::string_view key) {
  const toml_node* value = table.find(key);
  return value != nullptr ? value->text() : "";
}

std::vector<std::string> texts_in(const toml_node& list) {
  std::vector<std::string> texts;
  for (const toml_node& each : list.items()) texts.push_back(each.text());
  return texts;
}

// An empty list would read as "none", and act as "any".
const std::vector<toml_node>& some_items(const toml_node& list) {
  if (list.items().empty()) list.fail("the list is empty; leave it out to accept any");
  return list.items();
}

corner corner_from(const toml_node& item) {
  const std::string& name = item.text();
  return item.locate_errors([&] {
    return static_cast<corner>(choose("corner", name, {"slow", "typ", "fast"}));
  });
}

std::string variant_from(const toml_node& item, const chip_info& chip) {
  if (chip.variants.empty()) item.fail(fmt::format("the {} has no variants", chip.title));
  const std::vector<std::string> names{chip.variants.begin(), chip.variants.end()};
  const std::string& name = item.text();
  return names[item.locate_errors([&] { return choose("variant", name, names); })];
}

accepted_occurrence occurrence_from(const toml_node& table) {
  table.allow_only({"lost", "during", "at_least", "at_most"});
  const auto bound = [&](std::string_view key) -> std::optional<detail::amount> {
    const toml_node* value = table.find(key);
    if (value == nullptr) return std::nullopt;
    const std::string& text = value->text();
    return value->locate_errors([&] { return parse_amount(text); });
  };
  return {text_at(table, "lost"), text_at(table, "during"), bound("at_least"), bound("at_most")};
}

stored_waiver entry_from(const toml_node& table, const chip_info& chip) {
  table.allow_only({"rule", "symbol", "file", "functions", "statement", "addresses", "variants",
                    "corners", "occurrences", "places", "count", "reason"});
  stored_waiver entry;
  const std::string& name = table["rule"].text();
  const auto& broken = *table["rule"].locate_errors([&] { return &rule_named(chip, name); });
  entry.rule = broken.name;
  if (const std::string symbol = text_at(table, "symbol"); !symbol.empty())
    entry.symbol =
        table["symbol"].locate_errors([&] { return symbol_named(broken, chip, symbol); });
  entry.file = text_at(table, "file");
  if (const toml_node* list = table.find("functions")) entry.functions = texts_in(*list);
  entry.statement = text_at(table, "statement");
  if (const toml_node* list = table.find("addresses")) entry.addresses = texts_in(*list);
  if (const toml_node* list = table.find("variants")) {
    for (const toml_node& each : some_items(*list))
      entry.variants.push_back(variant_from(each, chip));
  }
  if (const toml_node* list = table.find("corners")) {
    for (const toml_node& each : some_items(*list)) entry.corners.insert(corner_from(each));
  }
  if (const toml_node* list = table.find("occurrences")) {
    for (const toml_node& each : some_items(*list))
      entry.occurrences.push_back(occurrence_from(each));
  }
  if (const toml_node* places = table.find("places"))
    entry.places = places->whole_number(1, 1'000'000);
  if (const toml_node* count = table.find("count")) entry.count = count->whole_number(1, INT_MAX);
  entry.reason = table["reason"].text();
  if (trimmed(entry.reason).empty()) table["reason"].fail("say why this finding is accepted");
  entry.given_at = table.file_and_line();
  return entry;
}

/// The lines of a table, or the parts of an inline one.
struct toml_pairs {
  void add(std::string_view key, std::string_view value) {
    pairs.push_back(fmt::format("{} = {}", key, value));
  }
  void add_text(std::string_view key, std::string_view text) {
    if (!text.empty()) add(key, toml_string(text));
  }
  void add_list(std::string_view key, std::vector<std::string> texts) {
    for (std::string& each : texts) each = toml_string(each);
    add(key, fmt::format("[{}]", fmt::join(texts, ", ")));
  }
  void add_amount(std::string_view key, const std::optional<detail::amount>& bound) {
    if (!bound) return;
    const std::string usual = std::visit([](auto value) { return to_string(value); }, *bound);
    const std::string exact = std::visit([](auto value) { return exact_text(value); }, *bound);
    add_text(key, parse_amount(usual) == *bound ? usual : exact);
  }

  std::vector<std::string> pairs;
};

std::string toml_for(const std::vector<accepted_occurrence>& occurrences) {
  std::string text = "[\n";
  for (const accepted_occurrence& each : occurrences) {
    toml_pairs table;
    table.add_text("lost", each.lost);
    table.add_text("during", each.during);
    table.add_amount("at_least", each.at_least);
    table.add_amount("at_most", each.at_most);
    text += fmt::format("  {{ {} }},\n", fmt::join(table.pairs, ", "));
  }
  return text + ']';
}

std::string toml_for(const stored_waiver& entry) {
  toml_pairs table;
  table.add_text("rule", entry.rule);
  table.add_text("symbol", entry.symbol);
  table.add_text("file", entry.file);
  if (!entry.functions.empty()) table.add_list("functions", entry.functions);
  table.add_text("statement", entry.statement);
  if (entry.addresses) table.add_list("addresses", *entry.addresses);
  if (!entry.variants.empty()) table.add_list("variants", entry.variants);
  std::vector<std::string> corners;
  corners.reserve(entry.corners.size());
  for (const corner each : entry.corners) corners.emplace_back(corner_name(each));
  if (!corners.empty()) table.add_list("corners", corners);
  if (!entry.occurrences.empty()) table.add("occurrences", toml_for(entry.occurrences));
  if (entry.places != 0) table.add("places", std::to_string(entry.places));
  if (entry.count != 0) table.add("count", std::to_string(entry.count));
  table.add_text("reason", entry.reason);
  return fmt::format("\n[[waiver]]\n{}\n", fmt::join(table.pairs, "\n"));
}

}  // namespace

detail::amount parse_amount(std::string_view text) {
  if (boost::iends_with(trimmed(text), "V")) return parse_voltage(text);
  if (boost::iends_with(trimmed(text), "Hz")) return parse_frequency(text);
  return parse_time(text);
}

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

std::string waivers_text(const std::vector<stored_waiver>& entries) {
  std::string text = fmt::format(
      "# lcdvp accepts these findings with --waivers. Give each its reason.\nformat = {}\n",
      file_format);
  for (const stored_waiver& each : entries) text += toml_for(each);
  return text;
}

}  // namespace lcdvp::platform
