// Captures in gzip and in pipes, and the formats that must be converted first.
#include <unistd.h>
#include <zip.h>

#include "testbench/tests/input/capture_fixture.hpp"

namespace lcdvp::testing {
namespace {

using namespace std::string_literals;
using ::testing::HasSubstr;

const std::string csv = "Time [s],SCL,SDA\n0,0,1\n0.25,1,1\n1,1,0\n";

TEST_F(captures, gzip_is_unpacked_up_to_its_limit) {
  write("plain", csv);
  const std::string packed = execute({"gzip", "-c", "plain"}).out;
  limit_ = csv.size();
  EXPECT_EQ(changes(packed), levels);
  EXPECT_THAT(changes(packed.substr(0, packed.size() - 12)), HasSubstr("cut short"));
  std::string wrong_checksum = packed;
  wrong_checksum[packed.size() - 8] ^= 1;
  EXPECT_THAT(changes(wrong_checksum), HasSubstr("damaged"));
  --limit_;
  EXPECT_THAT(changes(packed), HasSubstr("a gzip file is limited to 37 bytes unpacked"));
  EXPECT_EQ(changes(csv), levels);
}

TEST_F(captures, a_pipe_is_kept_up_to_its_limit) {
  const auto kept_size = [](std::uint64_t limit) -> std::string {
    int ends[2] = {};
    EXPECT_EQ(pipe(ends), 0);
    EXPECT_EQ(::write(ends[1], csv.data(), csv.size()), 38);
    close(ends[1]);
    try {
      const platform::capture_source source{detail::concat("/dev/fd/", ends[0]), limit};
      return std::to_string(file_size(source.path()));
    } catch (const platform::input_error& error) {
      return error.what();
    }
  };
  EXPECT_EQ(kept_size(38), "38");
  EXPECT_THAT(kept_size(37), HasSubstr("a pipe is limited to 37 bytes"));
}

TEST_F(captures, other_formats_are_named_with_the_way_to_convert_them) {
  const auto zipped = [&](const char* entry) {
    zip_t* archive = zip_open(path("a.zip").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    zip_file_add(archive, entry, zip_source_buffer(archive, "1", 1, 0), 0);
    zip_close(archive);
    return read("a.zip");
  };
  const std::pair<std::string, std::string> cases[] = {
      {zipped("meta.json"), "Saleae Logic 2 session (.sal)"},
      {zipped("header"), "DSView session (.dsl)"},
      {zipped("waveform.csv"), "'waveform.csv' | lcdvp replay -"},
      {"\xFD"s + "7zXZ\0\0\4"s, "xz -dc"},
      {"GHDLwave\n\x10\0\1"s, "--vcd="},
      {"Record Length,2.500000e+03,,  -0.002500000000,   4.96000,\n", "TDS file has one channel"},
      {"Time [s], Analyzer Name, Decoded Protocol Result\n0.1,SPI,MOSI: 5\n", "raw data"},
      {"Time [s],Packet ID,Address,Data\n0.1,0,38,12\n", "export the channels' raw data"}};
  for (const auto& [content, advice] : cases) EXPECT_THAT(changes(content), HasSubstr(advice));
}

}  // namespace
}  // namespace lcdvp::testing
