#include "platform/machines/renode/platform_files.hpp"

#include <fstream>

#include "platform/input/text.hpp"

namespace lcdvp::platform::renode {
namespace {

// A platform names a file in quotes, or as @name.
std::vector<std::string_view> possible_names(std::string_view line) {
  std::vector<std::string_view> names;
  const std::vector<std::string_view> parts = split(line, '"');
  for (std::size_t at = 1; at < parts.size(); at += 2) names.push_back(parts[at]);
  for (std::string_view word : split(line, ' ')) {
    if (skip(word, "@")) names.push_back(trimmed(word));
  }
  return names;
}

}  // namespace

std::set<std::filesystem::path> files_named_by(const std::filesystem::path& platform,
                                               const installation& renode) {
  namespace fs = std::filesystem;
  const fs::path own_files = renode.conda_prefix.empty()
                                 ? fs::canonical(renode.program).parent_path()
                                 : renode.conda_prefix / "share/renode-cli";
  std::set<fs::path> files;
  std::set<fs::path> used;
  for (std::vector<fs::path> unread{platform}; !unread.empty();) {
    const fs::path next = unread.back();
    unread.pop_back();
    std::ifstream text{next};
    for (std::string line; std::getline(text, line);) {
      for (const std::string_view name : possible_names(line)) {
        for (const fs::path& folder : {next.parent_path(), platform.parent_path(), own_files}) {
          std::error_code absent;
          const fs::path file = fs::canonical(folder / name, absent);
          if (!fs::is_regular_file(file, absent)) continue;
          files.insert(file);
          if (line.find("using") != std::string::npos && used.insert(file).second)
            unread.push_back(folder / name);
        }
      }
    }
  }
  return files;
}

}  // namespace lcdvp::platform::renode
