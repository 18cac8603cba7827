// Gives today's program the scripts and board files of each release.
#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <lcdvp/files.hpp>
#include <lcdvp/matchers.hpp>
#include <map>
#include <nlohmann/json.hpp>

#include "testbench/tests/support/program.hpp"

namespace lcdvp::testing {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using words = std::vector<std::string>;

const fs::path here{LCDVP_RELEASE};

/// Lists the files that all the releases have in their folders of this name.
std::vector<fs::path> frozen_files(const std::string& folder, const std::string& extension) {
  std::vector<fs::path> files;
  for (const fs::path& version : fs::directory_iterator{here / "frozen"}) {
    const std::size_t before = files.size();
    for (const fs::path& file : fs::directory_iterator{version / folder}) {
      if (file.extension() == extension) files.push_back(file);
    }
    EXPECT_GT(files.size(), before) << version / folder;
  }
  return files;
}

/// Returns a file of the same release as `file`.
fs::path beside(const fs::path& file, const std::string& folder, const std::string& name) {
  return file.parent_path().parent_path() / folder / name;
}

/// Keeps every third pixel of every third row. A dot is 8 pixels wide, so each dot keeps some.
picture every_third_pixel(const picture& whole) {
  picture kept{(whole.width + 2) / 3, (whole.height + 2) / 3, {}};
  for (int y = 0; y < whole.height; y += 3) {
    for (int x = 0; x < whole.width; x += 3)
      kept.pixels.push_back(whole.pixels[y * whole.width + x]);
  }
  return kept;
}

class release : public ::testing::Test, protected workspace {
 protected:
  /// Plays a frozen script, which must pass, with the board files that lie beside it.
  void play_frozen(const fs::path& script, words options) const {
    fs::copy(script.parent_path(), path(""),
             fs::copy_options::recursive | fs::copy_options::overwrite_existing);
    options.insert(options.begin(), {"play", script.filename(), "--strict"});
    const outcome result = lcdvp(options);
    EXPECT_EQ(result.status, 0) << result.out << result.err;
  }

  outcome compare_today_with(const fs::path& released, const std::string& corrected = "") const {
    return execute({here / "same_report.py", released, "today.json", corrected});
  }

  /// Returns a frozen script without its checks, so that it runs on any board of its chip.
  static std::string without_checks(const fs::path& frozen_script) {
    std::ifstream file{frozen_script};
    std::string script;
    for (std::string line; std::getline(file, line);) {
      if (line.rfind("expect", 0) != 0) script += line + '\n';
    }
    return script;
  }
};

TEST_F(release, only_an_added_key_is_no_difference) {
  write("released", R"({"runs": [{"reads": [1]}]})");
  ASSERT_EQ(execute({"gzip", "released"}).status, 0);
  write("today.json", R"({"a": 1, "runs": [{"reads": [1], "b": 2}]})");
  EXPECT_EQ(compare_today_with("released.gz").status, 0);
  for (const char* other : {R"({"runs": [{"reads": [2]}]})", R"({"runs": [{"reads": [1, 1]}]})",
                            R"({"runs": [{"reads": []}]})", R"({"runs": [{"reads": [true]}]})",
                            R"({"runs": [{"reads": {"0": 1}}]})", R"({"runs": [{}]})"}) {
    write("today.json", other);
    const outcome compared = compare_today_with("released.gz");
    EXPECT_EQ(compared.status, 1) << other;
    EXPECT_THAT(compared.err, ::testing::HasSubstr("/runs/0/reads")) << other;
  }
}

TEST_F(release, each_script_passes_and_gives_its_stored_report) {
  // The changelog has these corrections, and modules/bare_chip_test.cpp their right values.
  std::map<std::string, std::string> corrected{{"hd66751s", ".*/vdc"},
                                               {"hd66726", ".*/dots/COMS[12]"},
                                               {"hd66726-graphics", ".*/dots/COMS[12]"}};
  for (const fs::path& script : frozen_files("scripts", ".lcd")) {
    SCOPED_TRACE(script);
    play_frozen(script, {"--corner", "all", "--json", "today.json"});
    const outcome compared = compare_today_with(
        beside(script, "reports", script.stem().string() + ".json.gz"), corrected[script.stem()]);
    EXPECT_EQ(compared.status, 0) << compared.err;
  }
}

TEST_F(release, each_stored_report_can_be_merged_for_coverage) {
  for (const fs::path& stored : frozen_files("reports", ".gz")) {
    SCOPED_TRACE(stored);
    const std::string text = execute({"gzip", "-dc", stored}).out;
    if (!json::parse(text).contains("runs")) continue;
    write("stored.json", text);
    const outcome merged = lcdvp({"coverage", "stored.json"});
    EXPECT_EQ(merged.status, 0) << merged.err;
    EXPECT_THAT(merged.out, ::testing::HasSubstr(" points ("));
  }
}

// A stored picture is named SCRIPT.LEVEL.png, and holds every third pixel of the release's.
TEST_F(release, each_script_draws_its_stored_pictures) {
  unsetenv("LCDVP_UPDATE_GOLDEN");
  for (const fs::path& stored : frozen_files("pictures", ".png")) {
    SCOPED_TRACE(stored);
    const std::string name = stored.stem();
    const std::size_t dot = name.find('.');
    play_frozen(beside(stored, "scripts", name.substr(0, dot) + ".lcd"),
                {"--drive", name.substr(dot + 1), "--png", "today.png"});
    EXPECT_THAT(every_third_pixel(load_png(path("today.png"))), matches_png(stored, 2));
  }
}

TEST_F(release, each_printed_board_behaves_as_the_stock_board_of_its_name) {
  const std::map<std::string, std::string> script_for{
      {"hd66704-16x2", "hd66704"},       {"hd66704-seg", "hd66704-seg"},
      {"hd66712-12x4", "hd66712"},       {"hd66712-16x2", "hd66712"},
      {"hd66712-20x4", "hd66712"},       {"hd66712-24x2", "hd66712"},
      {"hd66726-16x5", "hd66726"},       {"hd66730-10x4", "hd66730"},
      {"hd66730-6x2", "hd66730-korean"}, {"hd66731-10x4", "hd66730"},
      {"hd66751-128x128", "hd66751s"},   {"hd44780-40x4", "hd44780-40x4"}};
  for (const fs::path& file : frozen_files("boards", ".toml")) {
    SCOPED_TRACE(file);
    const std::string name = file.stem();
    const outcome printed = lcdvp({"boards", file});
    EXPECT_EQ(printed.status, 0) << printed.err;
    EXPECT_EQ(printed.out, lcdvp({"boards", name}).out);

    const std::string tour = script_for.count(name) != 0 ? script_for.at(name) : "hd44780";
    const std::string script = without_checks(beside(file, "scripts", tour + ".lcd"));
    const json stock = play(script, {"--board", name, "--json", "-", "--png", "stock"}).report();
    const json loaded = play(script, {"--board", file, "--json", "-", "--png", "loaded"}).report();
    EXPECT_EQ(json::diff(stock, loaded), json::array());
    EXPECT_TRUE(read("stock") == read("loaded"));
    EXPECT_THAT(stock.at("runs").at(0).at("snapshots").back().at("dots").dump(),
                ::testing::HasSubstr("#"));
  }
}

}  // namespace
}  // namespace lcdvp::testing
