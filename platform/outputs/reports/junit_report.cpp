#include "platform/outputs/reports/reports.hpp"

#include <fmt/format.h>

#include <map>
#include <sstream>

#include <boost/algorithm/string/replace.hpp>
#include <pugixml.hpp>

namespace lcdvp::platform {
namespace {

// XML cannot hold what `for_terminal` spells out, nor U+FFFE and U+FFFF.
std::string for_xml(std::string_view text) {
  std::string safe = for_terminal(text);
  for (const char* barred : {"\uFFFE", "\uFFFF"}) boost::replace_all(safe, barred, "\uFFFD");
  return safe;
}

class junit_suite {
 public:
  junit_suite(pugi::xml_node parent, const std::string& name)
      : suite_{parent.append_child("testsuite")} {
    suite_.append_attribute("name") = for_xml(name).c_str();
    for (const char* count : {"tests", "failures", "errors", "skipped"})
      suite_.append_attribute(count) = 0;
  }

  void add_passed(const std::string& name, std::string_view text) {
    add(name, text.empty() ? nullptr : "system-out").text() = for_xml(text).c_str();
  }
  void add_failed(const std::string& name, std::string_view message, std::string_view text) {
    count("failures");
    pugi::xml_node failed = add(name, "failure");
    failed.append_attribute("message") = for_xml(message).c_str();
    failed.text() = for_xml(text).c_str();
  }
  void add_skipped(const std::string& name) {
    count("skipped");
    add(name, "skipped").append_attribute("message") = "the run ended before this step";
  }

  bool has_failures() const { return suite_.attribute("failures").as_int() != 0; }

 private:
  void count(const char* what) { suite_.attribute(what) = suite_.attribute(what).as_int() + 1; }

  /// Returns the case's element `outcome`, or else a null node.
  pugi::xml_node add(const std::string& wanted_name, const char* outcome) {
    // GitLab keeps only one of the cases that share a name.
    const std::string wanted = for_xml(wanted_name);
    std::string name = wanted;
    while (!uses_.try_emplace(name, 1).second)
      name = fmt::format("{} ({})", wanted, ++uses_[wanted]);
    count("tests");
    pugi::xml_node test = suite_.append_child("testcase");
    test.append_attribute("classname") = suite_.attribute("name").value();
    test.append_attribute("name") = name.c_str();
    // Empty texts keep the outcome on the line of its case, where grep shows both.
    const pugi::xml_node before = test.append_child(pugi::node_pcdata);
    test.append_child(pugi::node_pcdata);
    return outcome != nullptr ? test.insert_child_after(outcome, before) : pugi::xml_node{};
  }

  pugi::xml_node suite_;
  std::map<std::string, int> uses_;
};

void add_suite(pugi::xml_node suites, const run_result& run, const board& lcd_board) {
  junit_suite cases{suites, fmt::format("{}.{}", lcd_board.name, corner_name(run.corner))};
  for (const violation& broken : run.violations) {
    const std::string name = fmt::format("{}{}{} {}", broken.rule, broken.symbol.empty() ? "" : ":",
                                         broken.symbol, broken.origin.where);
    run.fails_by(broken) ? cases.add_failed(name, broken.message, to_string(broken))
                         : cases.add_passed(name, to_string(broken));
  }
  for (const hint& each : run.hints) {
    cases.add_passed(fmt::format("hint {} {}", each.name, each.origin.where),
                     each.message + '\n' + each.advice);
  }
  const auto add_failure = [&](const std::string& name, const failure& failed) {
    cases.add_failed(name, failed.message,
                     failed.message + '\n' + failure_details(failed, lcd_board.glass, {}));
  };
  std::map<std::size_t, const failure*> failure_of_step;
  for (const failure& each : run.failures) {
    if (each.step) {
      failure_of_step[*each.step] = &each;
    } else {
      add_failure(
          fmt::format("{}{}{}", kind_name(each.what), each.where.empty() ? "" : " ", each.where),
          each);
    }
  }
  for (std::size_t place = 0; place < run.steps.size(); ++place) {
    const step_result& step = run.steps[place];
    const std::string name =
        step.text.empty() ? "expectation " + step.where : step.where + ": " + step.text;
    if (const auto found = failure_of_step.find(place); found != failure_of_step.end()) {
      add_failure(name, *found->second);
    } else {
      step.skipped ? cases.add_skipped(name) : cases.add_passed(name, {});
    }
  }
  std::string screen;
  for (const std::string& row : run.snapshots.back().text) screen += '|' + row + "|\n";
  if (!cases.has_failures()) cases.add_passed("run", screen);
}

}  // namespace

std::string junit_report(const session_result& result) {
  pugi::xml_document report;
  pugi::xml_node declaration = report.append_child(pugi::node_declaration);
  declaration.append_attribute("version") = "1.0";
  declaration.append_attribute("encoding") = "UTF-8";
  pugi::xml_node suites = report.append_child("testsuites");
  suites.append_attribute("name") = "lcdvp";
  for (const run_result& run : result.runs) add_suite(suites, run, result.board);
  std::ostringstream xml;
  report.save(xml, "  ");
  return xml.str();
}

}  // namespace lcdvp::platform
