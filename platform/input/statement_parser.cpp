#include "platform/input/statement_parser.hpp"

#include "platform/input/format_version.hpp"
#include "platform/input/quantities.hpp"

namespace lcdvp::platform {

void limited_count::add(std::uint64_t amount) {
  used += amount;
  if (used <= limit) return;
  throw input_error(fmt::format("a {} is limited to {} {}", kind_of_file, limit, what));
}

std::string statement_parser::statement_text() const {
  return std::string{trimmed(whole_line_.substr(0, whole_line_.size() - line_.unread()))};
}

void statement_parser::end_heading() {
  if (first_statement_ == 0) first_statement_ = number_;
}

void statement_parser::require_heading() const {
  if (first_statement_ == 0) return;
  throw input_error(fmt::format("{} come before all other statements; move this above line {}",
                                declarations_, first_statement_));
}

int statement_parser::number(std::string_view what, int least, int most, std::string_view pin) {
  const std::string typed = lower_case(line_.word(what));
  line_.accept(",");
  std::string_view digits = typed;
  skip(digits, pin);
  return static_cast<int>(
      with_location(std::string(what), [&] { return parse_count(digits, least, most); }));
}

picoseconds statement_parser::spend(picoseconds time) {
  waited_ += time;
  if (waited_ <= longest_time) return time;
  throw input_error(fmt::format("a {}'s waits are limited to {} days in all", kind_of_file_,
                                longest_time / std::chrono::hours{24}));
}

void statement_parser::format() {
  require_heading();
  check_format(number("the format", 0, 1'000'000));
}

void statement_parser::board() {
  require_heading();
  if (heading_.board) {
    throw input_error(fmt::format("line {} already chose a board", heading_.board->line));
  }
  heading_.board = {number_, line_.remainder("a board's name or file")};
}

void statement_parser::set() {
  require_heading();
  do {
    heading_.settings.push_back({number_, line_.assignment()});
  } while (!line_.at_end());
}

statements::wait statement_parser::wait() { return {spend(parse_time(line_.remainder("a time")))}; }

statements::key statement_parser::key(bool pressed) {
  const int kst = number("KST", 0, 255, "kst");
  return {pressed, kst, number("KIN", 0, 255, "kin")};
}

statements::snapshot statement_parser::snapshot() {
  snapshots_.add(1);
  return {};
}

statements::expect_text statement_parser::expect_text() {
  const int row = number("the row", 1, 1000);
  return {row, line_.text()};
}

statements::expect_violation statement_parser::expect_violation() {
  return {lower_case(line_.remainder("a rule's name"))};
}

}  // namespace lcdvp::platform
