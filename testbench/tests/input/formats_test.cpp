// Quantities, text encodings and EPROM images.
#include <utility>

#include "platform/input/eprom_image.hpp"
#include "platform/input/quantities.hpp"
#include "platform/input/text_decoder.hpp"
#include "platform/input/text_file.hpp"
#include "testbench/tests/input/refusal.hpp"
#include "testbench/tests/support/program.hpp"

namespace lcdvp::platform {
namespace {

using namespace std::string_literals;
using testing::expect_refusals;

template <class Quantity>
void expect_readings(Quantity (*parse)(std::string_view),
                     const std::vector<std::pair<std::vector<const char*>, Quantity>>& cases) {
  for (const auto& [spellings, amount] : cases) {
    for (const char* text : spellings) EXPECT_TRUE(parse(text) == amount) << text;
    EXPECT_TRUE(parse(exact_text(amount)) == amount) << exact_text(amount);
  }
}

TEST(quantities, are_read_exactly_in_each_spelling) {
  expect_readings(
      parse_time,
      {
          {{"1.5ms", " 1.5 MS ", "1500us", "1500µs", "1500μs", ".0015s", "1.5e6ns", "+15e-4 sec"},
           1500us},
          {{"0", "0.0", "0ms"}, 0s},
          {{"1.5min", "0.025h"}, 90s},
          {{"10d"}, 240h},
          {{"86400.000000000001s"}, 24h + picoseconds{1}},
          {{"1.5ps", "2.4ps"}, picoseconds{2}},
      });
  expect_readings(parse_frequency,
                  {
                      {{"270kHz", "270 khz", "270k", "0.27MHz", "270000", "2.7e5 Hz"}, 270_kHz},
                      {{"32.768kHz"}, hertz{32768}},
                  });
  expect_readings(parse_voltage, {{{"3.3V", "3.3", "3300 mV", "3V3"}, volts{3.3}}});
  expect_readings(
      parse_resistance,
      {
          {{"4.7k", "4k7", "4.7 kohm", "4.7 kΩ", "4700", "4700R", "4700 Ohms"}, ohms{4700}},
          {{"1M", "1000k"}, ohms{1e6}},
      });
}

TEST(quantities, are_refused_when_ambiguous_or_out_of_range) {
  expect_refusals(
      parse_time,
      {
          {"", "bad time '': write it as 1.5ms"},
          {"5m", "unknown unit 'm'; write it as 1.5ms, with ps, ns, us, ms, s, min, h or d"},
          {"1,5ms", "a comma is ambiguous"},
          {"-1ms", "it cannot be negative"},
          {"0.4ps", "shorter than a picosecond"},
          {"864000.000000000001s", "above the limit of 10 days"},
          {"1e999s", "above the limit of 10 days"},
      });
  expect_refusals(parse_frequency, {
                                       {"0", "at least 1 Hz"},
                                       {"nan", "write it as 270kHz"},
                                       {"1e999", "above the limit of 1000 GHz"},
                                       {"270 000", "unknown unit '000'"},
                                   });
  expect_refusals(parse_voltage, {{"5A", "unknown unit 'a'"}, {"1e-999", "too small"}});
}

TEST(text_file, is_the_same_however_it_was_saved) {
  const std::string saved[] = {
      "ä€\nb\n",
      "ä€\r\nb\r\n",
      "ä€\rb\r",
      "ä€\r\r\nb\r\r\n",
      "\uFEFFä€\nb\n",
      "ä€\r\nb\r\n\x1A",
      "\xE4\x80\nb\n",
      "\xFF\xFE\xE4\0\xAC\x20\n\0b\0\n\0"s,
      "\xFE\xFF\0\xE4\x20\xAC\0\n\0b\0\n"s,
      "\xE4\0\xAC\x20\n\0b\0\n\0"s,
  };
  for (const std::string& bytes : saved)
    EXPECT_EQ(decode_text(bytes), "ä€\nb\n") << printable(bytes);
}

TEST(text_file, keeps_its_utf8_beside_a_line_in_another_encoding) {
  EXPECT_EQ(decode_text("# 40 \xB5s\ndata \"ä\""), "# 40 µs\ndata \"ä\"");
}

TEST(text_file, stays_windows_1252_where_two_of_its_bytes_look_like_utf8) {
  EXPECT_EQ(decode_text("\x84Gru\xDF\x93\n\xAB"
                        "CAF\xC9\xBB\n"),
            "„Gruß“\n«CAFÉ»\n");
}

TEST(text_file, needs_only_one_character_to_tell_its_encoding) {
  std::string english;
  while (english.size() < 20'000) english += "# the display is in the state that it starts in\n";
  const std::pair<std::string, std::string> signs[] = {
      {"\xB5", "µ"}, {"\xB0", "°"}, {"\xE9", "é"}, {"\x80", "€"}};
  for (const std::string& before : {""s, "wait 40"s, english}) {
    for (const auto& [windows_1252, utf8] : signs) {
      for (const char* after : {"", "s\n"}) {
        EXPECT_EQ(decode_text(before + windows_1252 + after), before + utf8 + after);
        EXPECT_EQ(decode_text(before + utf8 + after), before + utf8 + after);
      }
    }
  }
}

TEST(text_file, needs_no_mark_to_be_utf16) {
  const std::u16string units = u"# 表示を初期化する、そして文字を書く 🙂\n";
  std::string little, big;
  for (const char16_t unit : units) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  for (const std::string& bytes : {little, big, "\xFF\xFE" + little, "\xFE\xFF" + big})
    EXPECT_EQ(decode_text(bytes), "# 表示を初期化する、そして文字を書く 🙂\n");
}

TEST(text_decoder, gives_the_same_text_wherever_a_block_ends) {
  for (const std::string& bytes :
       {"abµ🙂é€."s, "a\0b\0\xB5\0\x3D\xD8\x42\xDE\xE9\0\xAC\x20.\0"s}) {
    for (std::size_t end = 0; end <= bytes.size(); ++end) {
      text_decoder decoder{bytes};
      std::string text;
      decoder.append(text, bytes.substr(0, end), /*last=*/false);
      decoder.append(text, bytes.substr(end), /*last=*/true);
      EXPECT_EQ(text, "abµ🙂é€.") << end;
    }
  }
  const std::string windows_1252 = "\xE9\xE4\n\xB5\xE9";
  for (std::size_t end = 0; end <= windows_1252.size(); ++end) {
    text_decoder decoder{windows_1252};
    std::string text;
    decoder.append(text, windows_1252.substr(0, end), /*last=*/false);
    decoder.append(text, windows_1252.substr(end), /*last=*/true);
    EXPECT_EQ(text, "éä\nµé") << end;
  }
}

TEST(text_file, says_why_it_cannot_be_read) {
  const testing::workspace folder;
  folder.write("binary", "\177ELF\1\1\1\0\1"s);
  folder.write("half", "\xFF\xFEx");
  folder.write("full", std::string(mebibyte, '#'));
  folder.write("large", std::string(mebibyte + 1, '#'));
  const auto read = [&](const std::string& name) {
    return read_text_file(folder.path(name), "script", mebibyte);
  };
  EXPECT_EQ(read("full").size(), mebibyte);
  expect_refusals(read, {
                            {"absent", "absent': no such file or directory"},
                            {".", "is a directory"},
                            {"binary", "binary': it is a binary file, not text"},
                            {"half", "ends in half a character"},
                            {"large", "large': it is larger than the limit of 1 MiB"},
                        });
}

std::vector<std::uint8_t> image(const std::string& bytes) {
  return parse_eprom_image(bytes, "r.hex");
}

TEST(eprom_image, is_raw_bytes_unless_it_is_intel_hex) {
  EXPECT_THAT(image(":\r\n\0\x1A"s), ::testing::ElementsAre(':', '\r', '\n', 0, 0x1A));
}

TEST(eprom_image, is_erased_where_intel_hex_has_no_record) {
  std::vector<std::uint8_t> expected(0x20, 0xFF);
  expected[0x11] = 0x0A;
  expected[0x12] = 0x1F;
  EXPECT_EQ(image(":020011000A1FC4\n:00000001FF\n"), expected);
  EXPECT_EQ(image("\uFEFF\r\n:020011000a1fc4 \r\n\r\n:00000001ff"), expected);
  // Segment 0001 and offset 0001.
  EXPECT_EQ(image(":020000020001FB\n:020001000A1FD4\n:00000001FF"), expected);
  EXPECT_EQ(image(":020000040001F9\n:020001000A1FD4\n:00000001FF").at(0x10002), 0x1F);
}

TEST(eprom_image, names_the_bad_record) {
  expect_refusals(
      image,
      {
          {"", "r.hex: the EPROM image is empty"},
          {":020011000A1FC5", "r.hex:1: the record's checksum is C5, but its bytes give C4"},
          {":030011000A1FC4", "r.hex:1: the record is not as long as its first byte says"},
          {":020011000G1FC4", "r.hex:1: '0G' is not a hex byte"},
          {":020011000A1FC4\n00000001FF", "r.hex:2: an Intel HEX record starts with a colon"},
          {":020011000A1FC4\n", "r.hex: it is cut off before the end-of-file record"},
          {":00000001FF\n:020011000A1FC4", "r.hex:2: a record follows the end-of-file record"},
          {":00000006FA", "r.hex:1: unknown record type 06; they are 00 to 05"},
          {":020000040800F2\n:020011000A1FC4",
           "r.hex:2: address 8000011 is beyond the limit of 4 MiB"},
      });
}

}  // namespace
}  // namespace lcdvp::platform
