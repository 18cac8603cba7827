#include "platform/input/script.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "platform/input/input_error.hpp"
#include "platform/input/statement_parser.hpp"
#include "platform/input/text_file.hpp"

namespace lcdvp::platform {
namespace {

class script_parser : public statement_parser {
 public:
  explicit script_parser(script& result) : statement_parser{result, "script"}, script_(result) {}

  static const std::vector<form<script_parser>> forms;

 private:
  void add(script_action action) {
    end_heading();
    script_.statements.push_back({number_, std::move(action), statement_text()});
  }

  script_values values() {
    script_values found = line_.values();
    for (const auto& value : found) {
      const auto* text = std::get_if<std::string>(&value.content);
      words_.add(std::max<std::uint64_t>(text != nullptr ? text->size() : 1, 1) * value.repeat);
    }
    return found;
  }

  void write(bool rs) { add(statements::write{rs, values()}); }

  void write_register() {
    words_.add(1);
    add(statements::write{false, {{line_.bus_word("a register index")}}});
    line_.accept(",");
    write(true);
  }

  void read(bool rs) {
    const std::uint32_t count = line_.at_end() ? 1 : number("the count", 1, most_script_reads);
    reads_.add(count);
    words_.add(count);
    add(statements::read{rs, count});
  }

  void strobe() {
    const bool rs = number("RS", 0, 1) != 0;
    add(statements::strobe{rs, line_.bus_word("a value")});
  }

  void shift() {
    script_values bytes = values();
    for (const auto& value : bytes) {
      const auto* word = std::get_if<std::uint16_t>(&value.content);
      if (word == nullptr) throw input_error("a raw frame is hex bytes, not text");
      if (*word > 0xFF) throw input_error(fmt::format("{:02X} does not fit in a byte", *word));
    }
    add(statements::shift{std::move(bytes)});
  }

  void pace() { add(statements::pace{choose("pace", line_.word("a pace"), {"auto", "off"}) == 0}); }

  void select() {
    const std::size_t chosen = choose("chip", line_.word("a chip"), {"1", "2", "all"});
    add(statements::select{static_cast<unsigned>(chosen) + 1});
  }

  void expect() {
    const auto kind =
        choose("expectation", line_.word("what to expect"), {"text", "read", "violation"});
    if (kind == 0) {
      add(expect_text());
    } else if (kind == 1) {
      if (reads_.used == 0) throw input_error("no read or status comes before this line");
      add(statements::expect_read{values()});
    } else {
      add(expect_violation());
    }
  }

  script& script_;
  limited_count words_{"script", "words", most_script_words};
  limited_count reads_{"script", "words read", most_script_reads};
};

const std::vector<script_parser::form<script_parser>> script_parser::forms{
    {"format", "1", [](script_parser& in) { in.format(); }},
    {"board", "NAME|FILE.toml", [](script_parser& in) { in.board(); }},
    {"set", "KEY=VALUE...", [](script_parser& in) { in.set(); }},
    {"reset", "", [](script_parser& in) { in.add(statements::reset{}); }},
    {"wait", "TIME", [](script_parser& in) { in.add(in.wait()); }},
    {"cmd", "VALUE...", [](script_parser& in) { in.write(false); }},
    {"data", "VALUE...", [](script_parser& in) { in.write(true); }},
    {"reg", "INDEX VALUE...", [](script_parser& in) { in.write_register(); }},
    {"status", "[COUNT]", [](script_parser& in) { in.read(false); }},
    {"read", "[COUNT]", [](script_parser& in) { in.read(true); }},
    {"strobe", "RS VALUE", [](script_parser& in) { in.strobe(); }},
    {"shift", "BYTE...", [](script_parser& in) { in.shift(); }},
    {"pace", "auto|off", [](script_parser& in) { in.pace(); }},
    {"select", "1|2|all", [](script_parser& in) { in.select(); }},
    {"press", "KST KIN", [](script_parser& in) { in.add(in.key(true)); }},
    {"release", "KST KIN", [](script_parser& in) { in.add(in.key(false)); }},
    {"snapshot", "", [](script_parser& in) { in.add(in.snapshot()); }},
    {"expect", R"(text ROW "TEXT" | read VALUE... | violation RULE)",
     [](script_parser& in) { in.expect(); }},
};

}  // namespace

script parse_script(std::string_view text, const std::string& file_name) {
  script result;
  script_parser lines(result);
  lines.parse(lines, text, file_name);
  return result;
}

script load_script(const std::filesystem::path& path) {
  return parse_script(read_text_file(path, "script", largest_script), path.string());
}

}  // namespace lcdvp::platform
