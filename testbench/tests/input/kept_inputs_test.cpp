// The fuzz targets' seeds, and the inputs with which they have found faults.
#include <gmock/gmock.h>

#include <filesystem>

#include "platform/input/text_file.hpp"
#include "testbench/fuzz/readers.hpp"

namespace lcdvp::platform {
namespace {

namespace fs = std::filesystem;

std::string kept_input(const fs::path& file) { return read_file(file, "input", mebibyte); }

TEST(kept_inputs, are_accepted_unless_their_names_say_refused) {
  int readers = 0;
  for (const fs::path& folder : fs::directory_iterator{LCDVP_FUZZ_INPUTS}) {
    ++readers;
    for (const fs::path& file : fs::directory_iterator{folder}) {
      SCOPED_TRACE(file);
      const std::string refusal = fuzz::feed(folder.filename().string(), kept_input(file));
      EXPECT_EQ(!refusal.empty(), file.filename().string().rfind("refused-", 0) == 0) << refusal;
    }
  }
  EXPECT_EQ(readers, 13);
}

TEST(kept_inputs, are_read_or_refused_when_cut_short) {
  for (const fs::path& folder : fs::directory_iterator{LCDVP_FUZZ_INPUTS}) {
    for (const fs::path& file : fs::directory_iterator{folder}) {
      const std::string bytes = kept_input(file);
      for (std::size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / 64) {
        EXPECT_NO_THROW(fuzz::feed(folder.filename().string(), bytes.substr(0, size)))
            << file << " at " << size << " bytes";
      }
    }
  }
}

}  // namespace
}  // namespace lcdvp::platform
