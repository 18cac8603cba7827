#include "models/device/evidence/stuck_lines.hpp"

#include <cctype>
#include <climits>

#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr std::string_view held_poll =
    "the strobe of a poll never ended, and a read gives the busy flag only as it was when the "
    "strobe began";
constexpr std::string_view strobe_each_poll =
    "End the strobe and begin a new one for each look at the flag.";

/// The master's words, whatever the chip made of them. Halves are paired from where RS changes, or
/// else from the end.
struct sent_words {
  sent_words(const bus_events& events, int lines) {
    std::optional<unsigned> lower;
    bool rs = false;
    for (auto each = events.rbegin(); each != events.rend(); ++each) {
      if (each->what != bus_event::kind::write) continue;
      high |= each->data;
      low |= ~each->data;
      if (std::exchange(rs, each->rs) != each->rs) lower.reset();
      if (lines == 4 && !lower) {
        lower = each->data;
        continue;
      }
      const unsigned word = lines == 4 ? each->data << 4 | *std::exchange(lower, {}) : each->data;
      (rs ? data : instructions).push_back(static_cast<std::uint8_t>(word));
      at_start = rs ? 0 : at_start + 1;
    }
    std::reverse(instructions.begin(), instructions.end());
  }

  std::vector<std::uint8_t> instructions, data;
  int at_start = 0;  ///< Instructions before the first data.
  unsigned high = 0, low = 0;
};

int distinct(const std::vector<std::uint8_t>& words) {
  return static_cast<int>(std::set(words.begin(), words.end()).size());
}

bool has_word(const std::vector<std::uint8_t>& words, range<unsigned> wanted) {
  return std::any_of(words.begin(), words.end(),
                     [&](unsigned word) { return word >= wanted.min && word <= wanted.max; });
}

hint stuck(std::string_view line, bool high, std::string_view need) {
  return hint_types::stuck_line.at(
      {}, concat(line, " was ", high ? "high" : "low", " at every strobe, ", need),
      concat("Check the wire of ", line, ", and the mask or pin number that should move it."));
}

// Each character is as likely to have any of its lower five bits set as clear, so each that agrees
// on one halves the chance that a line stood still by itself.
std::optional<hint> stuck_data_line(const sent_words& sent, const start_up_words& known, int lines,
                                    bool has_shown) {
  constexpr int enough_with_trouble = 6, enough_alone = 10, needed_by_start_up = 4;
  // Clear display without DB0 is no instruction, and entry mode set without DB1 writes backwards.
  const auto& words = sent.instructions;
  const bool troubled =
      !has_shown || (has_word(words, known.no_instruction) && !has_word(words, known.clear)) ||
      (has_word(words, known.write_backwards) && !has_word(words, known.write_forwards));
  for (int line = 0; line < lines; ++line) {
    const bool high = (sent.low >> line & 1) == 0;
    if (!high && (sent.high >> line & 1) != 0) continue;
    const int even_bits = lines == 4 && line == 0 ? 2 : line < 5 ? 1 : 0;
    const int halvings = even_bits * distinct(sent.data) +
                         (high ? distinct(sent.instructions) * (even_bits == 0 ? 2 : 1) : 0) +
                         (lines == 4 && line > 0 ? needed_by_start_up : 0);
    if (halvings >= (troubled ? enough_with_trouble : high ? enough_alone : INT_MAX)) {
      return stuck(concat("DB", line + 8 - lines), high,
                   "which a start-up and text like these cannot be");
    }
  }
  return std::nullopt;
}

// Nobody sets three addresses of user characters in a row, as letters would.
std::optional<hint> stuck_rs(const sent_words& sent, const start_up_words& known) {
  const auto starts_up = [&](const std::vector<std::uint8_t>& words) {
    return has_word(words, known.clear) && has_word(words, known.display_on) &&
           has_word(words, known.function_set);
  };
  if (sent.instructions.empty() && starts_up(sent.data))
    return stuck("RS", true, "so the start-up was taken for text");
  const auto is_letter = [](unsigned code, bool) { return code < 0x80 && std::isalpha(code); };
  if (sent.data.empty() && has_word(sent.instructions, known.display_on) &&
      std::search_n(sent.instructions.begin(), sent.instructions.end(), 3, true, is_letter) !=
          sent.instructions.end()) {
    return stuck("RS", false, "so the text was taken for instructions");
  }
  return std::nullopt;
}

}  // namespace

picoseconds held_poll_since(running_board& lcd) {
  constexpr picoseconds too_long = 10ms;
  const picoseconds since = lcd.type().busy_flag != 0 ? lcd.own_link().busy_poll_since() : never;
  return lcd.latest_time() - too_long > std::max(since, lcd.ready_at()) ? since : never;
}

void judge_held_poll(running_board& lcd) {
  const picoseconds since = lcd.type().polling.needs_a_strobe_each ? held_poll_since(lcd) : never;
  if (since == never) return;
  reporter{lcd.log()}.report(rules::bus_timing, lcd.bus().parallel.read.active.symbol, since, [&] {
    return finding{std::string{held_poll}, "E may not be kept high to watch the flag",
                   lcd.type().cites.polling, std::string{strobe_each_poll}};
  });
}

std::optional<hint> stuck_line_hint(running_board& lcd) {
  if (const picoseconds since = held_poll_since(lcd);
      since != never && !lcd.type().polling.needs_a_strobe_each)
    return hint_types::stuck_line.at(since, std::string{held_poll}, std::string{strobe_each_poll});
  if (const std::uint32_t strobe = lcd.own_link().endless_strobe(); strobe != 0) {
    const bool high = strobe == pin::e;
    const std::string_view name = high ? "E" : strobe == pin::wr ? "WR*" : "RD*";
    return hint_types::stuck_line.at(
        {},
        concat(name, " stayed ", high ? "high" : "low",
               " while the data lines changed, and the chip takes a word only as a strobe ends"),
        concat(high ? "Lower " : "Raise ", name, " again after each word."));
  }

  const int lines = data_lines(lcd.bus().kind);
  const bus_events& events = lcd.record().events();
  const auto is_preset = [](const bus_event& each) { return each.what == bus_event::kind::preset; };
  const bool is_narrowed = lcd.any_chip().bus().transfer_bits < lines;
  const std::optional<start_up_words>& known = lcd.type().start_up;
  if (!known || lines == 0 || std::any_of(events.begin(), events.end(), is_preset)) {
    return std::nullopt;
  }
  const sent_words sent{events, lines};
  bool has_shown = false;
  for (chip_on_bus& chip : lcd.chips()) {
    chip.usage().glance();
    has_shown = has_shown || chip.usage().has_shown_content();
  }
  if (std::optional<hint> found = has_shown ? std::nullopt : stuck_rs(sent, *known)) return found;
  return is_narrowed || sent.at_start < 3 || sent.data.empty()
             ? std::nullopt
             : stuck_data_line(sent, *known, lines, has_shown);
}

}  // namespace lcdvp::detail
