// Gathers the page's data. page/types.js says what each field is.
#include "platform/outputs/reports/reports.hpp"

#include <fmt/core.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <nlohmann/json.hpp>

#include "models/panel/geometry.hpp"
#include "platform/outputs/reports/findings.hpp"
#include "platform/outputs/reports/page_text.hpp"
#include "platform/outputs/reports/source_excerpts.hpp"
#include "platform/outputs/terminal.hpp"

namespace lcdvp::platform {
namespace {

using page_data = nlohmann::json;

constexpr std::size_t most_findings = 100, most_excerpts = 3;

// A script's numbers hold a picosecond exactly only for two hours, so times are in nanoseconds.
double nanoseconds_of(picoseconds time) { return static_cast<double>(time.count()) / 1000; }

std::string base64_of(const std::vector<std::uint8_t>& bytes) {
  namespace iterators = boost::archive::iterators;
  using encoder =
      iterators::base64_from_binary<iterators::transform_width<const std::uint8_t*, 6, 8>>;
  return {encoder{bytes.data()}, encoder{bytes.data() + bytes.size()}};
}

page_data rows_json(const std::vector<std::string>& rows) {
  page_data shown = page_data::array();
  for (const std::string& row : rows) shown.push_back(for_terminal(row));
  return shown;
}

page_data glass_json(const glass& sheet) {
  const auto colours = [](colour background, colour ink) {
    const auto css = [](colour each) {
      return fmt::format("#{:02x}{:02x}{:02x}", each.red, each.green, each.blue);
    };
    return page_data{{"background", css(background)}, {"ink", css(ink)}};
  };
  const glass_colours unlit = sheet.unlit.value_or(glass_colours{sheet.background, sheet.ink});
  page_data entry{{"width", sheet.width},
                  {"height", sheet.height},
                  {"lit", colours(sheet.background, sheet.ink)},
                  {"unlit", colours(unlit.background, unlit.ink)},
                  {"areas", page_data::array()},
                  {"icons", page_data::array()}};
  for (const dot_area& area : sheet.areas) {
    entry["areas"].push_back({{"x", area.at.x},
                              {"y", area.at.y},
                              {"columns", area.columns},
                              {"rows", area.rows},
                              {"cell", area.cell_width},
                              {"gap", area.cell_gap}});
  }
  for (const icon& mark : sheet.icons) {
    std::string path;
    for (const auto& polygon : mark.polygons) {
      for (const point& each : polygon) {
        path += fmt::format("{}{:.3f} {:.3f}", &each == polygon.data() ? 'M' : 'L',
                            mark.at.x + each.x, mark.at.y + each.y);
      }
      path += 'Z';
    }
    entry["icons"].push_back(path);
  }
  return entry;
}

page_data run_json(const run_result& run, const board& lcd_board) {
  const run_history& history = run.history;
  page_data entry{
      {"corner", corner_name(run.corner)},
      {"passed", run.passed()},
      {"verdict", for_terminal(verdict_of(run, lcd_board))},
      {"allWords", history.all_words},
      {"screenSpacing", nanoseconds_of(history.screen_spacing)},
      {"end", nanoseconds_of(run.snapshots.back().time)},
      {"pins", history.pins},
      {"instructions", run.usage.instructions},
      {"console", for_terminal(run.console)},
      {"warnings", rows_json(run.warnings)},
      {"endedAt",
       run.ended_at ? for_terminal(frame_text({run.ended_at->where, run.ended_at->function})) : ""},
      {"words", page_data::array()},
      {"screens", page_data::array()},
      {"margins", page_data::array()}};
  for (const run_history::word& each : history.words) {
    entry["words"].push_back(
        {each.number, nanoseconds_of(each.time),
         fmt::format("{} RS={:d} {:02X} {}{}{}", each.write ? "write" : "read", each.rs, each.value,
                     for_terminal(each.meaning), each.chip == 0 ? "" : " (chip 2)",
                     each.lost ? " (lost)" : "")});
  }
  for (const run_history::screen& each : history.screens) {
    entry["screens"].push_back({{"time", nanoseconds_of(each.time)},
                                {"dots", base64_of(each.darkness)},
                                {"text", rows_json(each.text)},
                                {"lit", each.backlight}});
  }
  for (const timing_margin& each : run.margins) {
    entry["margins"].push_back({{"name", fmt::format("{} {}", each.symbol, each.cycle)},
                                {"maximum", each.maximum},
                                {"limit", nanoseconds_of(each.limit)},
                                {"measured", nanoseconds_of(each.measured)},
                                {"judged", each.judged}});
  }
  return entry;
}

page_data waveform_json(const run_history::waveform& kept) {
  page_data entry{{"edges", page_data::array()}, {"limit", nullptr}};
  for (const auto& [time, master, chip] : kept.edges) {
    const std::uint32_t driven = master.driven | chip.driven;
    const std::uint32_t unknown = master.unknown | (chip.unknown & ~master.driven);
    entry["edges"].push_back({nanoseconds_of(time),
                              (master.high & master.driven) | (chip.high & ~master.driven),
                              driven & ~unknown});
  }
  if (kept.limit)
    entry["limit"] = {nanoseconds_of(kept.limit->min), nanoseconds_of(kept.limit->max)};
  return entry;
}

class finding_writer {
 public:
  explicit finding_writer(const session_result& result) : result_{result}, excerpts_{result} {}

  page_data all() {
    page_data list = page_data::array();
    for (const finding_group& each : grouped_findings(result_, /*merge=*/true)) {
      if (has_room()) list.push_back(of(each));
    }
    for (std::size_t run = 0; run < result_.runs.size(); ++run) {
      for (const failure& each : result_.runs[run].failures) {
        if (has_room()) list.push_back(of(each, run));
      }
    }
    return list;
  }
  std::size_t left_out() const { return count_ - std::min(count_, most_findings); }

 private:
  bool has_room() { return ++count_ <= most_findings; }

  page_data frames_json(const std::vector<source_frame>& frames, std::size_t own) {
    page_data list = page_data::array();
    for (std::size_t place = 0; place < frames.size() && !frames[place].where.empty(); ++place) {
      const bool is_quoted = place >= own && place < own + most_excerpts;
      const auto excerpt = is_quoted ? excerpts_.round(frames[place]) : source_excerpts::excerpt{};
      list.push_back({{"where", for_terminal(frames[place].where)},
                      {"name", for_terminal(frames[place].function)},
                      {"line", frames[place].line()},
                      {"firstLine", excerpt.first_line},
                      {"lines", rows_json(excerpt.lines)}});
    }
    return list;
  }

  page_data of(const finding_group& group) {
    const violation& first = group.first;
    page_data entry{{"kind", group.kind},
                    {"name", group.name},
                    {"where", for_terminal(group.head().where)},
                    {"message", for_terminal(first.message)},
                    {"advice", for_terminal(first.advice)},
                    {"requirement", for_terminal((first.source.empty() ? "" : first.source + ": ") +
                                                 first.requirement)},
                    {"time", nanoseconds_of(first.time)},
                    {"count", group.count},
                    {"excuse", group.acceptance},
                    {"run", group.run},
                    {"frames", frames_json(group.frames, group.own_frame)},
                    {"waveform", nullptr},
                    {"corners", page_data::array()},
                    {"consequences", page_data::array()}};
    for (const corner each : group.corners) entry["corners"].push_back(corner_name(each));
    const auto& waveforms = result_.runs[group.run].history.waveforms;
    if (const auto kept = group.place ? waveforms.find(*group.place) : waveforms.end();
        kept != waveforms.end()) {
      entry["waveform"] = waveform_json(kept->second);
    }
    for (const finding_group& each : group.consequences) {
      if (has_room()) entry["consequences"].push_back(of(each));
    }
    return entry;
  }

  page_data of(const failure& failed, std::size_t run) {
    finding_group group{"error", std::string{kind_name(failed.what)}, {}, {{failed.where, {}}}};
    group.first.time = failed.time;
    group.first.message = failed.message;
    group.run = run;
    group.count = 1;
    group.corners = {result_.runs[run].corner};
    if (failed.cpu) {
      const std::vector<source_frame> stack = frames_of(*failed.cpu);
      group.frames.insert(group.frames.end(), stack.begin() + result_.sources.own_frame(stack),
                          stack.end());
    }
    return of(group);
  }

  const session_result& result_;
  source_excerpts excerpts_;
  std::size_t count_ = 0;
};

void fill_in(std::string& page, std::string_view mark, std::string_view content) {
  page.replace(page.find(mark), mark.size(), content);
}

}  // namespace

std::string html_report(const session_result& result) {
  finding_writer findings{result};
  const std::string overall = verdict_of(result);
  page_data data{
      {"input", for_terminal(result.input)},
      {"board", for_terminal(scope_of(result.typical(), result.board))},
      {"passed", result.passed()},
      {"verdict",
       overall.empty() ? for_terminal(verdict_of(result.typical(), result.board)) : overall},
      {"notJudged", rows_json(unjudged_lines(result))},
      {"glass", glass_json(result.board.glass)},
      {"findings", findings.all()},
      {"typical", &result.typical() - result.runs.data()}};
  data["findingsLeftOut"] = findings.left_out();
  for (const run_result& run : result.runs) data["runs"].push_back(run_json(run, result.board));
  // With no < in the data, no text can end the element that holds them.
  std::string inert;
  for (const char each : data.dump(-1, ' ', false, page_data::error_handler_t::replace)) {
    each == '<' ? inert += "\\u003c" : inert += each;
  }

  const auto file = [](const std::string& name) {
    return page_text("outputs/reports/page/" + name);
  };
  std::string page{file("page.html")};
  fill_in(page, "/* page.css */", file("page.css"));
  fill_in(page, "/* scripts */",
          fmt::format("{}{}{}{}{}", file("elements.js"), file("glass.js"), file("waveform.js"),
                      file("trace.js"), file("page.js")));
  fill_in(page, "\"data of the report\"", inert);
  return page;
}

}  // namespace lcdvp::platform
