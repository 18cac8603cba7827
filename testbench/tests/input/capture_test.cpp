// Captures as people save them.
#include "platform/hosts/capture/capture.hpp"

#include <gmock/gmock.h>
#include <zip.h>

#include <boost/algorithm/string/replace.hpp>

#include "platform/hosts/capture/channel_finder.hpp"
#include "platform/hosts/capture/replay.hpp"
#include "platform/hosts/capture/sample_period.hpp"
#include "platform/input/input_error.hpp"
#include "platform/input/text_file.hpp"
#include "platform/session/session.hpp"
#include "testbench/tests/input/capture_fixture.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

using boost::replace_all_copy;
using testing::captures;
using ::testing::HasSubstr;
using testing::levels;

constexpr char csv[] = "Time [s],SCL,SDA\n-0.5,0,1\n-0.25,1,1\n0.5,1,0\n";

TEST_F(captures, a_reset_with_the_displays_name_is_its_own_though_no_other_pin_has_that_name) {
  for (const std::string name : {"lcd_reset_n", "reset_n"}) {
    write("capture",
          "$timescale 1ns $end $var wire 1 a scl $end $var wire 1 b sda $end $var wire 1 c " +
              name + " $end $enddefinitions $end #0 1a 1b 1c\n");
    EXPECT_EQ(find_wiring(*open(), {}).has(pin::reset), name != "reset_n");
  }
}

TEST_F(captures, every_way_of_saving_a_csv_gives_the_same_levels) {
  std::string utf16 = "\xFF\xFE";
  for (const char each : std::string{csv}) utf16 += {each, '\0'};
  const std::string plain = csv;
  for (const std::string& saved : std::vector<std::string>{
           plain, "\uFEFF" + plain, utf16, replace_all_copy(plain, "\n", "\r\n"),
           replace_all_copy(plain, "\n", "\r"), replace_all_copy(plain, "\n", "\n\n"),
           replace_all_copy(plain, ",", "\t"), replace_all_copy(plain, ",", ", "),
           replace_all_copy(replace_all_copy(plain, ",", ";"), ".", ","),
           replace_all_copy(plain, "-", "\u2212"),
           replace_all_copy(plain, " [s],SCL,SDA", ",SCL,SDA\ns,-,-"),
           "Time [s],SCL,SDA,SCL\n0,0,1,0.000\n0.25,1,1,3.3\n1,1,0,3.3\n",
           "META samplerate: 4\nSCL,SDA\n0,1\n1,1\n1,1\n1,1\n1,0\n",
           "Bench 3, second try\n\n" + plain, plain.substr(0, plain.size() - 1),
           ("\"time (ms)\",\"Supply\",\"lcd_sck\",\"LCD MOSI\"\n"
            "0,3.29,0,1\n100,3.31,,\n250,3.3,1,1\n1e3,3.3,1,0\n"),
           ("; Channels (2/8): scl, sda\n; Samplerate: 4 Hz\n"
            "logic,logic\n0,1\n1,1\n1,1\n1,1\n1,0\n")}) {
    EXPECT_EQ(changes(saved), levels) << saved;
  }
}

TEST_F(captures, a_capture_may_be_in_windows_1252_however_late_that_shows) {
  EXPECT_EQ(changes("Zeit [\xB5s],Takt \xE4,SDA\n0,0,1\n250000,1,1\n1000000,1,0\n", "scl=Takt ä"),
            levels);
  std::string idle = "Time,SCL,SDA\n";
  while (idle.size() < mebibyte) idle += "0 s,0,1\n";
  for (const char* late : {"250000 \xB5s,1,1\n", "250000 µs,1,1\n"})
    EXPECT_EQ(changes(idle + late + "1 s,1,0\n"), levels);
}

TEST_F(captures, a_vcd_may_have_vectors_scopes_any_timescale_and_x_and_z) {
  const std::string vcd =
      "$timescale 10ms $end $scope module top $end $scope module dut $end\n"
      "$var wire 2 # bus [1:0] $end $var real 64 % v $end $upscope $end $upscope $end\n"
      "$enddefinitions $end\n#50\n$dumpvars b1 # r1.5 % $end\n#75 b11 #\n#150\nb10 #\n#160 bz "
      "#\n#170 bx0 #\n";
  EXPECT_EQ(changes(vcd, "scl=dut.bus[1],sda=BUS[0]"), levels + std::string{"1.1 s:zz 1.2 s:x0 "});
  EXPECT_THAT(changes(vcd), HasSubstr("top.dut.bus[0], top.dut.bus[1]"));
}

TEST_F(captures, a_vcd_keeps_the_rest_after_its_first_values_and_the_fractions_of_its_times) {
  const std::string wires = "$var wire 1 a SCL $end $var wire 1 b SDA $end $enddefinitions $end\n";
  EXPECT_EQ(changes("$timescale 1ms $end " + wires + "$dumpvars 0a 1b $end\n#250 1a\n#1000 0b\n"),
            levels);
  const std::string fractions = wires + "#2.5 0a 1b\n#2.75 1a\n#35e-1 0b\n";
  EXPECT_EQ(changes("$timescale 1s $end " + fractions), levels);
  EXPECT_THAT(changes("$timescale 1s $end " + fractions + "#4ms\n"), HasSubstr("is not a time"));
  EXPECT_THAT(changes(fractions), HasSubstr("--time-unit"));
  options_.time_unit = 1s;
  EXPECT_EQ(changes(fractions), levels);
}

TEST_F(captures, a_cut_off_file_gives_what_it_held_and_a_warning) {
  const std::string vcd =
      "$timescale 1 ms $end $var wire 1 a SCL $end $var wire 1 b SDA $end\n"
      "$enddefinitions $end\n#0 0a 1b\n#250 1a\n#1000 0b\n";
  for (const std::string& cut :
       {csv + std::string{"0.7"}, csv + std::string{"0.75,0,"}, vcd + "#12", vcd + "#1200 0"}) {
    EXPECT_THAT(changes(cut),
                ::testing::AllOf(::testing::StartsWith(levels), HasSubstr("mid-line")))
        << cut;
  }
}

TEST_F(captures, a_wrong_or_ambiguous_file_is_refused_with_its_cause) {
  const std::pair<std::string, std::string> cases[] = {
      {"Time,SCL,SDA\n0,0,1\n", "capture:2: the times have no unit"},
      {"SCL,SDA\n0,1\n", "--sample-rate"},
      {"Time [s],SCL,SDA\n0,5,0,1\n", "decimal commas"},
      {"Time [s],SCL,SDA\n0,0,1\n2,1,1\n1,0,0\n", "capture:4: time runs backwards"},
      {"Time [s],SCL,SDA\n0,0,1\n1,1\n2,0,0\n", "capture:3: this row has only 2 cells"},
      {"Time [s],SCL,SDA\n0,1,1\n1,2,1\n", "capture:3: '2' is not 0 or 1"},
      {"Time [s],SCL,SCK,SDA\n0,0,0,1\n", "could be 'SCL' or 'SCK'"},
      {"Time [s],DB4,DB5,DB6,DB7,DATA4,E,RS\n0,0,0,0,0,0,0,0\n",
       "--pins 'rs=RS,e=E,d4=DB4,d5=DB5,d6=DB6,d7=DB7'"},
      {"$var wire 1 a SCL $end $enddefinitions $end\n", "$timescale"},
      {"PK\3\4 and no more", "ZIP"},
      {"Time [us],SCL,SDA\n0,0,1\n\"1,500\",1,1\n", "capture:3: '1,500' may have a thousands"},
      {"; libsigrok\nmicroseconds,SCL,SDA\n1.500,1,1\n", "thousands separator"},
      {"Time [s],SCL,SDA\n0,0,1\n#VALUE!,1,1\n", "capture:3: '#VALUE!' is not a time"},
      {"Time [s];SCL;SDA\n0;0;1\n;1;1\n", "capture:3: '' is not a time"},
      {"Time [s],SCL,SDA\n0,,1\n1,,0\n", "'SCL' is empty in every row"},
      {"; Channels (2/8): SCL, SDA\nlogic,logic,microseconds\n0,1,5\n", "have been moved"},
      {"Time [s],SCL,SDA\n", "no row of numbers"},
      {"", "is empty"}};
  for (const auto& [content, cause] : cases) EXPECT_THAT(changes(content), HasSubstr(cause));
}

TEST_F(captures, a_file_that_would_fill_the_memory_is_refused) {
  const auto times = [](int count, const std::string& part) {
    std::string text;
    while (count-- > 0) text += part;
    return text;
  };
  const std::string wide = "$var wire 64 a b $end\n";
  const std::pair<std::string, std::string> cases[] = {
      {times(15'625, wide) + "$var wire 1 a b $end", "capture:15626: a VCD is limited to 1000000"},
      {"$var wire 1 " + times(4096, "a") + " b $end", "limited to 4096 bytes"},
      {times(2049, "$scope module a $end\n"), "capture:2049: a name with its scope"},
      {"$scope module " + times(4094, "a") + " $end\n" + times(1025, wide),
       "capture:1026: the wires' names are limited to 256 MiB"},
      {"$date " + std::string(17 * mebibyte, 'a'), "longer than the limit of 16 MiB"},
      {csv + times(100'000, ",") + "\n", "capture:5: a row is limited to 100000 cells"},
      {times(1001, "title\n") + csv, "in the first 1000 lines"},
      {times(1100, "; Channels: " + times(1000, "a") + "\n") + csv, "or 1 MiB"}};
  for (const auto& [content, cause] : cases) EXPECT_THAT(changes(content), HasSubstr(cause));
}

TEST_F(captures, channels_that_were_never_renamed_yield_to_named_ones) {
  const auto wiring = [&](const std::string& names) -> std::string {
    std::string row = "0,0";
    for (const char each : names) row += each == ',' ? ",0" : "";
    write("capture", "Time [s]," + names + '\n' + row + '\n');
    try {
      std::string indices;
      for (const auto& wire : find_wiring(*open(), {}).wires)
        indices += std::to_string(wire.channel);
      return indices;
    } catch (const input_error& error) {
      return error.what();
    }
  };
  for (const char* names : {"RS,E,D4,D5,D6,D7,D6,D7", "RS,E,DB4,DB5,DB6,DB7,D6,D7,D8,D9,A0"})
    EXPECT_EQ(wiring(names), "012345") << names;
  EXPECT_EQ(wiring("D0,D1,D2,D3,D4,D5,D6,D7,RS,E,D10,D11"), "8901234567");
  for (const char* names :
       {"RS,E,LCD Data 4,LCD Data 5,LCD Data 6,LCD Data 7", "LCD_RS,E,D4,D5,D6,D7",
        "RS-Digital,E-Digital,D4 (V),D5 (V),D6 (V),D7 (V)",
        "top/lcd_rs_OBUF,top/lcd_e,lcd:u|d4,lcd:u|d5,lcd:u|d6,lcd:u|d7,top/inner/lcd_e"})
    EXPECT_EQ(wiring(names), "012345") << names;
  EXPECT_THAT(wiring("RS,RW,E,D3,D4,D5,D6,D7"), HasSubstr("--pins 'rs=RS,rw=RW,e=E,d4=D3,"));
}

TEST_F(captures, a_sigrok_session_may_be_old_or_wide_and_in_many_chunks) {
  // A sample has two bytes, at 1 kHz. SCL is bit 9, SDA bit 0, and bit 4 is noise.
  std::string samples;
  for (int at = 0; at < 1100; ++at)
    samples +=
        {static_cast<char>((at < 1000 ? 1 : 0) | (at == 700 ? 16 : 0)), at < 250 ? '\0' : '\2'};
  for (const std::size_t chunk : {samples.size(), std::size_t{201}}) {
    std::map<std::string, std::string> entries{
        {"metadata",
         "[device 1]\ncapturefile = logic-1\nunitsize = 2\nsamplerate = 1 kHz\n"
         "probe1 = SDA\nprobe5 = IR\nprobe10 = SCL\n"},
        {"analog-1-17-1", "volts"}};
    for (std::size_t at = 0; at < samples.size(); at += chunk) {
      entries[chunk == samples.size() ? "logic-1" : detail::concat("logic-1-", at / chunk + 1)] =
          samples.substr(at, chunk);
    }
    zip_t* archive = zip_open(path("a.sr").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : entries)
      zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0),
                   0);
    ASSERT_EQ(zip_close(archive), 0);
    EXPECT_EQ(changes(read("a.sr")), levels);
  }

  // A chunk that is lost must not look like the end.
  const std::string whole = read("a.sr");
  EXPECT_THAT(changes(replace_all_copy(whole, "logic-1-3", "lost--1-3")),
              HasSubstr("'logic-1-3' is missing"));
  std::string unknown_method = whole;
  unknown_method[whole.rfind("PK\1\2", whole.rfind("logic-1-3")) + 10] = 77;
  EXPECT_THAT(changes(unknown_method), HasSubstr("cannot unpack 'logic-1-3'"));
}

TEST_F(captures, progress_shows_while_no_pin_moves) {
  std::string text = "; Samplerate: 1 MHz\nSCL,SDA\n";
  for (int row = 0; row < 100'000; ++row) text += "0,1\n";
  write("capture", text);
  const auto file = open();
  std::vector<double> shown;
  file->on_progress = [&](double done) { shown.push_back(done); };
  for (capture_sample sample; file->next(sample);) continue;
  EXPECT_THAT(shown, ::testing::Contains(::testing::DoubleNear(0.5, 0.1)));
}

TEST_F(captures, a_stop_is_noticed_while_no_pin_moves) {
  std::string text = "; Samplerate: 1 MHz\nSCL,SDA\n0,0\n";
  for (int row = 0; row < 10'000; ++row) text += "1,1\n";
  write("capture", text + "never,reached\n");
  replay_options options;
  options.file = path("capture");
  options.on_progress = [calls = 0](double /*done*/) mutable {
    if (++calls == 5) requested_stop = stop_cause::ctrl_c;
  };
  board lcd_board = boards::hd66712_16x2();
  const host_plan plan = replay_plan(options, lcd_board);
  plan.wire(lcd_board);
  EXPECT_TRUE(run_session(lcd_board, plan, {}).typical().interrupted());
}

TEST(sample_rate, may_be_written_as_an_instrument_shows_it) {
  for (const char* text : {"24MHz", "24MS/s", "24 MSa/s", "24 Msps", "0.024GS/s", "24e6 samples/s"})
    EXPECT_EQ(parse_sample_rate(text).value, 24e6) << text;
  EXPECT_THROW(parse_sample_rate("24 MB/s"), input_error);
}

TEST(sample_period, is_found_from_intervals_rounded_to_nanoseconds) {
  EXPECT_EQ(common_period({10us, 15us, 1ms}), 5us);
  // The intervals are 2, 7, 24 and 1001 samples at 24 MHz.
  EXPECT_NEAR(common_period({83ns, 292ns, 1000ns, 41708ns}).count(), 41667, 2);
}

}  // namespace
}  // namespace lcdvp::platform
