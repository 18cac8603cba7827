#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "platform/hosts/capture/formats.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

constexpr std::size_t most_wires = 1'000'000;
constexpr std::size_t longest_vcd_name = 4096;
constexpr std::size_t most_name_bytes = 256 * mebibyte;

template <class Number>
std::optional<Number> leading_number(std::string_view text) {
  Number value{};
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) return {};
  return value;
}

class vcd_capture final : public capture {
 public:
  vcd_capture(std::unique_ptr<line_reader> lines, std::optional<picoseconds> tick)
      : lines_{std::move(lines)} {
    simulated = true;
    for (std::string keyword; keyword != "$enddefinitions";) {
      keyword = word();
      if (keyword.empty()) lines_->fail("the file ends before $enddefinitions");
      if (keyword.front() == '$' && keyword != "$end") take_declaration(keyword, words_until_end());
    }
    inside_design = simulated;
    if (tick) tick_ = tick->count();
    if (!tick_) lines_->fail("there is no $timescale; give one with --time-unit, as in 1ns");
  }

  void assign(std::size_t channel_index, std::uint32_t pin) override {
    const auto& [code, bit] = bits_[channel_index];
    wanted_[code].push_back({bit, pin});
  }

  double progress() const override { return lines_->progress(); }

 private:
  struct wanted_bit {
    std::size_t bit;  ///< Bits count from the right of a vector's value.
    std::uint32_t pin;
  };

  /// The word is empty at the end of the file. It lasts until the next call.
  std::string_view word() {
    const auto blank = [](char each) { return each == ' ' || each == '\t'; };
    for (;;) {
      rest_.remove_prefix(std::find_if_not(rest_.begin(), rest_.end(), blank) - rest_.begin());
      if (!rest_.empty()) break;
      const auto line = lines_->next();
      if (!line) return {};
      rest_ = *line;
    }
    const auto found =
        rest_.substr(0, std::find_if(rest_.begin(), rest_.end(), blank) - rest_.begin());
    rest_.remove_prefix(found.size());
    return found;
  }

  std::vector<std::string> words_until_end() {
    std::vector<std::string> words;
    std::size_t kept = 0;
    for (std::string_view next = word(); !next.empty() && next != "$end"; next = word()) {
      if (kept <= 2 * longest_vcd_name) kept += words.emplace_back(next).size();
    }
    return words;
  }

  void take_declaration(const std::string& keyword, const std::vector<std::string>& words) {
    std::string text;
    for (const auto& each : words) text += (text.empty() ? "" : " ") + each;
    if (keyword == "$scope") {
      outer_scopes_.push_back(scope_.size());
      scope_ +=
          fmt::format("{}{}", scope_.empty() ? "" : ".", words.empty() ? "unnamed" : words.back());
      require_short(scope_.size());
    } else if (keyword == "$upscope" && !outer_scopes_.empty()) {
      scope_.resize(outer_scopes_.back());
      outer_scopes_.pop_back();
    } else if (keyword == "$var") {
      declare(words);
    } else if (keyword == "$timescale") {
      take_timescale(text);
    } else if (keyword == "$comment" && text.rfind("Acquisition", 0) == 0) {  // Written by sigrok.
      simulated = false;
      const std::size_t at = text.find(" at ");
      if (at == std::string::npos) return;
      const std::size_t unit = text.find("Hz", at);
      if (unit != std::string::npos) text.erase(unit + 2);
      stated_rate = lines_->locate_errors([&] { return parse_frequency(text.substr(at + 4)); });
    }
  }

  void take_timescale(std::string text) {
    const std::size_t femto = lower_case(text).find("fs");
    if (femto != std::string::npos) text[femto] = 'p';
    tick_ = lines_->locate_errors([&] { return parse_time(text); }).count() /
            (femto != std::string::npos ? 1000.0L : 1.0L);
  }

  void require_short(std::size_t bytes) const {
    if (bytes <= longest_vcd_name) return;
    lines_->fail(
        fmt::format("a name with its scope and code is limited to {} bytes", longest_vcd_name));
  }

  void declare(const std::vector<std::string>& words) {
    const auto width = leading_number<std::size_t>(words.size() >= 4 ? words[1] : "");
    if (!width) lines_->fail("a $var needs a type, a width, a code and a name");
    constexpr std::size_t widest = 64;  // A wider vector is not a bus.
    if (words[0].rfind("real", 0) == 0 || words[0] == "parameter" || *width > widest) return;
    std::string name = words[3];
    for (auto more = words.begin() + 4; more != words.end(); ++more) {
      name += (more->front() == '[' ? "" : " ") + *more;
    }
    const std::size_t bytes = scope_.size() + name.size() + words[2].size();
    require_short(bytes);
    if ((name_bytes_ += bytes * *width) > most_name_bytes) {
      lines_->fail("the wires' names are limited to 256 MiB in all; dump fewer of them");
    }

    // The rightmost bit has the second index of a range like [7:4].
    std::int64_t index = 0;
    int step = 1;
    const std::size_t open = name.rfind('[');
    if (const std::size_t colon = name.rfind(':'); open < colon && colon != std::string::npos) {
      index = leading_number<int>(name.substr(colon + 1)).value_or(0);
      step = leading_number<int>(name.substr(open + 1)).value_or(0) < index ? -1 : 1;
      name.erase(open);
    }
    for (std::size_t bit = 0; bit < *width; ++bit, index += step) {
      if (channels.size() == most_wires) {
        lines_->fail(fmt::format("a VCD is limited to {} wires; dump fewer of them", most_wires));
      }
      channels.push_back({*width == 1 ? name : fmt::format("{}[{}]", name, index), scope_,
                          fmt::format("{} {}", words[2], bit)});
      bits_.emplace_back(words[2], bit);
    }
  }

  void take_value(std::string_view value, std::string_view code) {
    if (code.empty()) lines_->fail("a value has no variable");
    has_values_ = true;
    if (is_off_) return;  // The X of $dumpoff is no level of the wire.
    const auto found = wanted_.find(std::string{code});
    if (found == wanted_.end() || value.empty()) return;
    for (const auto& [bit, pin] : found->second) {
      // A short vector is extended with zeros, or with its leading x or z.
      const char level = bit < value.size() ? value[value.size() - 1 - bit]
                         : value[0] == '1'  ? '0'
                                            : value[0];
      // VHDL's weak levels count as levels.
      set_pins(levels_, pin,
               level == 'H' || level == 'h'   ? '1'
               : level == 'L' || level == 'l' ? '0'
                                              : level);
    }
  }

  /// The standard has only whole numbers, but some converters write fractions.
  long double ticks_in(std::string_view timestamp) const {
    const char* const end = timestamp.data() + timestamp.size();
    std::uint64_t whole = 0;
    auto parsed = std::from_chars(timestamp.data() + 1, end, whole);
    if (parsed.ec == std::errc{} && parsed.ptr == end) return whole;
    long double ticks = 0;
    parsed = std::from_chars(timestamp.data() + 1, end, ticks);
    if (parsed.ec != std::errc{} || parsed.ptr != end || !std::isfinite(ticks) || ticks < 0)
      lines_->fail(in_quotes(timestamp) + " is not a time");
    return ticks;
  }

  /// Reads as far as the next timestamp, and returns that.
  std::optional<long double> take_changes() {
    for (std::string_view next = word(); !next.empty(); next = word()) {
      const std::string_view tail = next.substr(1);
      if (next[0] == '#') {
        const long double ticks = ticks_in(next);
        if (ticks < ticks_) lines_->fail("time runs backwards");
        return ticks;
      }
      if (std::string_view{"01xXzZhHlLuUwW-"}.find(next[0]) != std::string_view::npos) {
        take_value(next.substr(0, 1), tail);
      } else if (std::string_view{"bBrRsS"}.find(next[0]) != std::string_view::npos) {
        vector_ = next[0] == 'b' || next[0] == 'B' ? tail : "";
        take_value(vector_, word());
      } else if (next == "$comment") {
        words_until_end();
      } else if (next == "$dumpoff" || next == "$dumpon") {
        is_off_ = next == "$dumpoff";
      } else if (next[0] != '$') {
        lines_->fail(in_quotes(next) + " is neither a time nor a value");
      }
    }
    return std::nullopt;
  }

  bool read(capture_sample& sample) override {
    if (ended_) return false;
    std::optional<long double> following;
    try {
      following = take_changes();
      // Values that come before any timestamp, as SystemC's do, are those of time zero.
      if (!first_ticks_ && !has_values_) {
        first_ticks_ = ticks_ = following.value_or(0);
        following = take_changes();
      }
      first_ticks_ = first_ticks_.value_or(0);
    } catch (const input_error&) {
      if (!lines_->cut_off()) throw;
    }
    ended_ = !following;
    if (ended_ && lines_->cut_off()) warnings.push_back(lines_->place() + cut_off_warning);
    const long double elapsed = (ticks_ - first_ticks_.value_or(0)) * tick_.value_or(0);
    sample = {lines_->locate_errors([&] { return capture_time(elapsed); }), levels_};
    note_gap(sample.time);
    ticks_ = following.value_or(0);
    return true;
  }

  // A dump that is turned off as the file ends has left nothing out.
  void note_gap(picoseconds now) {
    const bool was_off = !gaps.empty() && gaps.back().max == never;
    if (was_off && (!is_off_ || ended_)) gaps.back().max = now;
    if (!was_off && is_off_ && !ended_) gaps.push_back({now, never});
  }

  std::unique_ptr<line_reader> lines_;
  std::string_view rest_;
  std::string scope_;
  std::vector<std::size_t> outer_scopes_;  ///< The length of each enclosing scope's name.
  std::size_t name_bytes_ = 0;
  std::optional<long double> tick_;                        ///< In picoseconds.
  std::vector<std::pair<std::string, std::size_t>> bits_;  ///< The code and bit of each channel.
  std::unordered_map<std::string, std::vector<wanted_bit>> wanted_;
  std::string vector_;
  pin_levels levels_;
  std::optional<long double> first_ticks_;
  long double ticks_ = 0;
  bool has_values_ = false;
  bool is_off_ = false;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<capture> open_vcd(std::unique_ptr<line_reader> lines,
                                  std::optional<picoseconds> tick) {
  return std::make_unique<vcd_capture>(std::move(lines), tick);
}

}  // namespace lcdvp::platform
