#include "platform/results/stored_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "platform/input/format_version.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t largest_report = 256 * mebibyte, deepest_nesting = 64;
constexpr std::size_t most_counts = 10'000, longest_name = 200;

/// Takes the values as the parser meets them, and keeps none that it does not need.
class report_reader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit report_reader(std::string_view text) : text_{text} {}

  stored_report read() && {
    nlohmann::json::sax_parse(text_, this);
    return std::move(report_);
  }

  bool null() override { return take(type::other); }
  bool boolean(bool /*value*/) override { return take(type::other); }
  bool binary(binary_t& /*value*/) override { return take(type::other); }
  bool number_integer(number_integer_t /*negative*/) override { return take(type::other); }
  bool number_unsigned(number_unsigned_t value) override {
    take(type::count);
    if (next_ == part::format) check_format(std::min<std::uint64_t>(value, INT64_MAX));
    if (next_ == part::count) add_count(value);
    return true;
  }
  // A tool that has rewritten the report may have made 3.0 of 3.
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    const bool is_count = value >= 0 && value < 0x1p64 && value == std::floor(value);
    return is_count ? number_unsigned(static_cast<std::uint64_t>(value)) : take(type::other);
  }
  bool string(string_t& value) override {
    take(type::text);
    if (next_ == part::chip) report_.chip = checked_name(value);
    return true;
  }

  bool start_object(std::size_t /*size*/) override { return open(type::object); }
  bool start_array(std::size_t /*size*/) override { return open(type::list); }
  bool key(string_t& name) override {
    const part parent = open_.back().what;
    next_ = part_at(parent, name);
    if (next_ == part::unused) return true;
    key_ = checked_name(name);
    if (!open_.back().keys.insert(name).second)
      throw input_error{fmt::format("{} is there twice", in_quotes(name))};
    return true;
  }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    if (text_.find_first_not_of(" \t\n") == std::string_view::npos)
      throw input_error{"it is empty"};
    if (position > text_.size()) throw input_error{"it ends in the middle of its JSON"};
    const std::string_view before = text_.substr(0, position - 1);
    throw input_error{fmt::format("line {} is not valid JSON; a report is what --json writes",
                                  1 + std::count(before.begin(), before.end(), '\n'))};
  }

 private:
  enum class type { object, list, text, count, other };
  enum class part { top, format, chip, runs, run, coverage, points, instructions, count, unused };

  struct container {
    part what;
    std::set<std::string> keys{};  ///< Only those that are used.
    bool is_empty = true;
  };

  static part part_at(part parent, std::string_view key) {
    if (parent == part::points || parent == part::instructions) return part::count;
    if (parent == part::top && key == "format") return part::format;
    if (parent == part::top && key == "chip") return part::chip;
    if (parent == part::top && key == "runs") return part::runs;
    if (parent == part::run && key == "coverage") return part::coverage;
    if (parent == part::run && key == "instructions") return part::instructions;
    return parent == part::coverage && key == "points" ? part::points : part::unused;
  }

  static const std::string& checked_name(const std::string& name) {
    const auto is_control = [](unsigned char each) { return each < ' '; };
    if (!name.empty() && name.size() <= longest_name &&
        std::none_of(name.begin(), name.end(), is_control))
      return name;
    throw input_error{fmt::format("the name {} must have 1 to {} bytes, and no control character",
                                  in_quotes(name), longest_name)};
  }

  bool take(type found) {
    if (!open_.empty()) {
      open_.back().is_empty = false;
      if (open_.back().what == part::runs) next_ = part::run;
      if (open_.back().what == part::unused) next_ = part::unused;
    }
    const type wanted = next_ == part::format || next_ == part::count ? type::count
                        : next_ == part::chip                         ? type::text
                        : next_ == part::runs                         ? type::list
                                                                      : type::object;
    if (next_ == part::unused || found == wanted) return true;
    constexpr std::string_view names[] = {"a JSON object", "a list", "a string",
                                          "a whole number from 0 to 18446744073709551615"};
    throw input_error{fmt::format("{} must be {}",
                                  next_ == part::top   ? "a report"
                                  : next_ == part::run ? "each run"
                                                       : in_quotes(key_),
                                  names[static_cast<int>(wanted)])};
  }

  bool open(type found) {
    take(found);
    if (open_.size() == deepest_nesting)
      throw input_error{fmt::format("it is nested deeper than the limit of {}", deepest_nesting)};
    open_.push_back({next_});
    return true;
  }

  bool close() {
    const container& ended = open_.back();
    const auto require = [&](const char* key, std::string_view owner) {
      if (ended.keys.count(key) == 0) throw input_error{fmt::format("{} has no '{}'", owner, key)};
    };
    if (ended.what == part::top) {
      for (const char* key : {"format", "chip", "runs"}) require(key, "it is no report, since it");
    } else if (ended.what == part::coverage) {
      require("points", "'coverage'");
    } else if (ended.what == part::run) {
      if (ended.keys.count("coverage") == 0) report_.instructions.add(run_instructions_);
      run_instructions_ = {};
    } else if (ended.is_empty && (ended.what == part::runs || ended.what == part::points)) {
      throw input_error{fmt::format("{} is empty", in_quotes(key_))};
    }
    if (report_.instructions.total() > most_counts) refuse_count();
    open_.pop_back();
    return true;
  }

  void add_count(std::uint64_t value) {
    coverage& counts = open_.back().what == part::points ? report_.points : run_instructions_;
    counts.add(key_, value);
    if (counts.total() > most_counts) refuse_count();
  }
  [[noreturn]] static void refuse_count() {
    throw input_error{fmt::format("it counts more than the limit of {} names", most_counts)};
  }

  std::string_view text_;
  stored_report report_;
  coverage run_instructions_;
  std::vector<container> open_;
  part next_ = part::top;  ///< What the coming value is.
  std::string key_;
};

}  // namespace

stored_report parse_report(std::string_view text) { return report_reader{text}.read(); }

stored_report load_report(const std::filesystem::path& file) {
  const std::string text = read_text_file(file, "report", largest_report);
  return with_location(file.string(), [&] { return parse_report(text); });
}

}  // namespace lcdvp::platform
