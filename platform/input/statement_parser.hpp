// The form that bus scripts and scenarios share, and the statements that both have.
#pragma once

#include <fmt/core.h>

#include "platform/input/input_error.hpp"
#include "platform/input/script_line.hpp"
#include "platform/input/text.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {

inline constexpr std::size_t largest_script = 16 * mebibyte;

/// A count of something that a file may ask for only up to a limit.
struct limited_count {
  std::string_view kind_of_file;
  std::string_view what;
  std::uint64_t limit = 0;
  std::uint64_t used = 0;

  void add(std::uint64_t amount);
};

/// Each function that reads a statement takes what follows its keyword, or throws input_error.
class statement_parser {
 public:
  template <class Parser>
  struct form {
    std::string_view name;
    const char* usage;
    void (*parse)(Parser&);
  };

  /// Gives each line of `text` to its row of `Parser::forms`.
  template <class Parser>
  void parse(Parser& self, std::string_view text, const std::string& file_name) {
    static const auto keywords = names_of(Parser::forms);
    heading_.file_name = file_name;
    heading_.folder = std::filesystem::path(file_name).parent_path();
    for (number_ = 1; !text.empty(); ++number_) {
      line_ = script_line(whole_line_ = take_line(text));
      if (line_.at_end()) continue;
      with_location(file_name, number_, [&] {
        const auto& found = Parser::forms[choose("statement", line_.word("a statement"), keywords)];
        try {
          found.parse(self);
          if (!line_.at_end()) throw input_error("unexpected " + in_quotes(line_.remainder("")));
        } catch (const input_error& error) {
          throw input_error(fmt::format("{} (usage: {}{}{})", error.what(), found.name,
                                        *found.usage != 0 ? " " : "", found.usage));
        }
      });
    }
  }

 protected:
  /// `declarations` lists the statements that must come first.
  statement_parser(script_heading& heading, std::string_view kind_of_file,
                   std::string_view declarations = "format, board and set")
      : heading_{heading}, kind_of_file_{kind_of_file}, declarations_{declarations} {}

  /// What has been read of the line.
  std::string statement_text() const;
  void end_heading();
  void require_heading() const;
  /// The number is decimal, and may follow its pin's name, as in KST3.
  int number(std::string_view what, int least, int most, std::string_view pin = "");
  /// Counts `time` against the limit on all waits, and returns it.
  picoseconds spend(picoseconds time);

  void format();
  void board();
  void set();
  statements::wait wait();
  statements::key key(bool pressed);
  statements::snapshot snapshot();
  statements::expect_text expect_text();
  statements::expect_violation expect_violation();

  script_line line_{""};
  int number_ = 0;

 private:
  script_heading& heading_;
  std::string_view whole_line_;
  std::string_view kind_of_file_;
  std::string_view declarations_;
  int first_statement_ = 0;
  picoseconds waited_{};
  limited_count snapshots_{kind_of_file_, "snapshots", /*limit=*/10'000};
};

}  // namespace lcdvp::platform
