#include "platform/outputs/reports/reports.hpp"

#include <fmt/format.h>

#include <map>
#include <sstream>

#include <boost/algorithm/string/replace.hpp>
#include <pugixml.hpp>

#include "platform/outputs/reports/verdicts.hpp"
#include "platform/results/unjudged.hpp"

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
  void add_skipped(const std::string& name, std::string_view why) {
    count("skipped");
    add(name, "skipped").append_attribute("message") = for_xml(why).c_str();
  }

  void add_property(const char* name, std::string_view value) {
    if (!suite_.child("properties")) suite_.prepend_child("properties");
    pugi::xml_node added = suite_.child("properties").append_child("property");
    added.append_attribute("name") = name;
    added.append_attribute("value") = for_xml(value).c_str();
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

// Like "app.c:9 (send), from app.c:30 (setup)". Only a place with no line of the user's names a
// library's.
std::string own_calls(const origin& place, const source_files& sources) {
  const std::vector<source_frame> frames = frames_of(place);
  const std::size_t own = sources.own_frame(frames);
  std::string text = frame_text(frames[own]);
  for (std::size_t at = own + 1; at < frames.size(); ++at) {
    if (!sources.is_library(frames[at])) text += ", from " + frame_text(frames[at]);
  }
  return text;
}

// Violations that differ only inside a library, or have the same line to change, are one case.
void add_violations(junit_suite& cases, const run_result& run, const source_files& sources) {
  struct finding_case {
    std::string name;
    bool fails;
    std::string message, text;
  };
  std::vector<finding_case> found;
  std::map<std::pair<std::string, bool>, std::size_t> places;
  for (const violation& broken : run.violations) {
    const origin& head = broken.change_at ? *broken.change_at : broken.origin;
    const std::string name = fmt::format("{}{}{} {}", broken.rule, broken.symbol.empty() ? "" : ":",
                                         broken.symbol, own_calls(head, sources));
    const bool fails = run.fails_by(broken);
    const auto [known, added] = places.try_emplace({name, fails}, found.size());
    const std::vector<source_frame> frames = frames_of(broken.origin);
    const auto is_library = [&](const source_frame& each) { return sources.is_library(each); };
    if (added || (!broken.change_at && std::none_of(frames.begin(), frames.end(), is_library))) {
      const std::string start = broken.change_at ? head.where + ": " : "";
      found.push_back({name, fails, start + broken.message, to_string(broken)});
    } else {
      found[known->second].text += '\n' + to_string(broken);
    }
  }
  for (const auto& [name, fails, message, text] : found)
    fails ? cases.add_failed(name, message, text) : cases.add_passed(name, text);
}

void add_suite(pugi::xml_node suites, const run_result& run, const session_result& result) {
  const board& lcd_board = result.board;
  junit_suite cases{suites,
                    fmt::format("{}.{}", lcd_board.name, short_name(run, result.names_variants()))};
  cases.add_property("verdict", verdict_of(run, result));
  cases.add_property("coverage", run.coverage.figure());
  add_violations(cases, run, result.sources);
  for (const hint& each : run.hints) {
    cases.add_passed(fmt::format("hint {} {}", each.name, own_calls(each.origin, result.sources)),
                     each.message + '\n' + each.advice);
  }
  for (const unjudged_part& part : unjudged_parts(run))
    cases.add_skipped(fmt::format("not judged: {}", part.kind), part.message);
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
      step.skipped ? cases.add_skipped(name, "the run ended before this step")
                   : cases.add_passed(name, {});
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
  for (const run_result& run : result.runs) add_suite(suites, run, result);
  std::ostringstream xml;
  report.save(xml, "  ");
  return xml.str();
}

}  // namespace lcdvp::platform
