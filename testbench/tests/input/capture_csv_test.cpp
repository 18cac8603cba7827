// The times, volts and buses of the CSV files that instruments save.
#include <boost/algorithm/string/replace.hpp>

#include "testbench/tests/input/capture_fixture.hpp"

namespace lcdvp::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(captures, times_are_found_under_any_heading_and_in_any_form) {
  for (const char* saved : {
           "# Sample rate: 4 Hz\nElapsed time [s],SCL,SDA\n0,0,1\n0.25,1,1\n1,1,0\n",
           "SCL,Zeit (ms),SDA\n0,0,1\n1,250,1\n1,1000,0\n",
           "stamp_us,SCL,SDA\n0,0,1\n250000,1,1\n1000000,1,0\n",
           "Sample,Time [s],SCL,SDA\n0,0,0,1\n1,0.25,1,1\n2,1,1,0\n",
           "Delta time [s],Time [s],SCL,SDA\n0,0,0,1\n0.25,0.25,1,1\n0.75,1,1,0\n",
           "Time [s],Time [ms],SCL,SDA\n0,0,0,1\n0.25,250,1,1\n1,1000,1,0\n",
           "Time [s],SCL,SDA,T\n0,0,1,1\n0.25,1,1,0\n1,1,0,1\n",
           "Note,Time [s],SCL,SDA\nidle,0,0,1\nup,0.25,1,1\ndown,1,1,0\n",
           "When,SCL,SDA\n0 s,0,1\n250ms,1,1\n1e6 us,1,0\n",
           "When,SCL,SDA\n09:59:59.5,0,1\n09:59:59.75,1,1\n10:00:00.5,1,0\n",
           ("When,SCL,SDA\n2024-02-29T23:59:59.5Z,0,1\n2024-03-01T00:59:59.75+01:00,1,1\n"
            "2024-03-01 00:00:00.5,1,0\n"),
           "Time [s],SCL,SDA,Note\n-9,U,?,armed\n-8,X,X\n0,0,1\n0.25,1,1\n1,1,0\n",
           "Time [s],SCL,Time [s],SDA\n2,0,2,1\n2.25,1,3,0\n2.5,1,,\n",
           "Time [s],SCL,SDA\n0,Low,High\n0.25,TRUE,H\n1,1.0,false\n",
       }) {
    EXPECT_EQ(changes(saved), levels) << saved;
  }
}

TEST_F(captures, a_time_since_1970_keeps_its_nanoseconds) {
  EXPECT_EQ(changes("Time [s],SCL,SDA\n1709648527.999999990,0,1\n1709648528.000000030,1,1\n"),
            "0 ns:01 40 ns:11 ");
}

TEST_F(captures, a_level_that_is_unknown_from_time_zero_keeps_its_time) {
  EXPECT_EQ(changes("Time [s],SCL,SDA\n0,X,X\n2,0,1\n"), "0 ns:xx 2 s:01 ");
}

TEST_F(captures, a_stated_rate_gives_the_unit_only_if_just_one_fits) {
  const std::string head = "# Sample rate: 4 Hz\nTime,SCL,SDA\n";
  EXPECT_EQ(changes(head + "0,0,1\n0.25,1,1\n1,1,0\n"), levels);
  EXPECT_EQ(changes(head + "0,0,1\n250,1,1\n1000,1,0\n"), levels);
  EXPECT_THAT(changes("# Sample rate: 4 Hz\nTime [min],SCL,SDA\n0,0,1\n0.25,1,1\n1,1,0\n"),
              HasSubstr("--time-unit"));
  // The times could be seconds, or milliseconds.
  EXPECT_THAT(changes(head + "0,0,1\n500,1,1\n2000,1,0\n"), HasSubstr("--time-unit"));
}

TEST_F(captures, each_doubt_about_time_names_the_option_that_settles_it) {
  const std::string unnamed = "# Sample rate: 1 kHz\nX,SCL,SDA\n0,0,1\n250,1,1\n1000,1,0\n";
  EXPECT_THAT(changes(unnamed), AllOf(HasSubstr("capture:3: the column 'X' may hold the times"),
                                      HasSubstr("--time-unit"), HasSubstr("--time-column none")));
  const std::string two = "Time [s],Host time [s],SCL,SDA\n0,5,0,1\n1,5.25,1,1\n2,6,1,0\n";
  EXPECT_THAT(changes(two), HasSubstr("choose with --time-column 1 or 2"));
  EXPECT_THAT(changes("dt [us],SCL,SDA\n5,0,1\n5,1,1\n7,1,0\n"), HasSubstr("each row to the next"));
  const std::string multiple = "Time [10 ms],SCL,SDA\n0,0,1\n25,1,1\n100,1,0\n";
  EXPECT_THAT(changes(multiple), HasSubstr("--time-unit"));
  EXPECT_THAT(changes("When,SCL,SDA\n1/2/24 9:00:01,0,1\n1/2/24 9:00:02,1,1\n1/2/24 9:00:03,1,0\n"),
              HasSubstr("may hold the times"));

  options_.time_unit = 10ms;
  EXPECT_EQ(changes(multiple), levels);
  options_ = {};
  options_.times_count_samples = true;
  EXPECT_EQ(changes(unnamed), levels);
  options_ = {};
  options_.time_column = "none";
  EXPECT_EQ(changes(unnamed), "0 ns:01 1 ms:11 2 ms:10 ");
  for (const char* column : {"host TIME [s]", "2"}) {
    options_.time_column = column;
    EXPECT_EQ(changes(two), levels);
  }
  EXPECT_THAT(changes(two, "scl=Time [s]"), HasSubstr("no channel"));
}

TEST_F(captures, times_that_cannot_be_trusted_get_a_warning) {
  EXPECT_THAT(changes("Time [s],SCL,SDA\n0,0,1\n1.2E-02,1,1\n1.2E-02,0,1\n"),
              HasSubstr("capture:4: this row and an earlier one have the same time"));
  std::string only_changes = "; Samplerate: 1 MHz\nSCL,SDA\n";
  for (int pulse = 0; pulse < 20; ++pulse) only_changes += "0,1\n1,1\n";
  EXPECT_THAT(changes(only_changes), HasSubstr("lists only the changes"));
}

TEST_F(captures, a_mark_that_may_part_the_thousands_is_a_doubt) {
  options_.rate = hertz{4};
  const std::pair<std::string, std::string> cases[] = {
      {"Time [us];SCL;SDA\n0;0;1\n1.000;1;1\n2.000;1;0\n", "capture:3: '1.000'"},
      {"Time [ns];SCL;SDA\n-2.000;0;1\n-1.000;1;1\n", "capture:2: '-2.000'"},
      {"Time [ms];SCL;SDA\n0,5;0;1\n750;1;1\n1.000;1;0\n", "capture:4: '1.000'"},
      {"Time [s]\tSCL\tSDA\n0\t0\t1\n12.500\t1\t1\n", "capture:3: '12.500'"},
      {"Time [us]|SCL|SDA\n0|0|1\n1,000|1|1\n", "capture:3: '1,000'"},
      {"When;SCL;SDA\n0 us;0;1\n1.000 us;1;1\n", "capture:3: '1.000 us'"},
      {"Time [us];SCL;SDA\n0;0.1;4.9\n1,000;4.9;4.9\n", "capture:3: '1,000'"},
      {"Time [us],SCL,SDA\n0,\"0,1\",1\n1.000,\"4,9\",1\n", "capture:3: '1.000'"},
      {"Time [us];Host;SCL;SDA\n0;a;0;1\n1.000;9:00:00.5;1;1\n", "capture:3: '1.000'"},
      {"Time [us];SCL (mV);SDA\n0;12;1\n1;4.900;1\n", "capture:3: '4.900'"},
      {"Time [us],SCL (mV),SDA\n0,12,1\n1,\"4,900\",1\n", "capture:3: '4,900'"},
      {"Sample in Window;SCL;SDA\n999;0;1\n1.000;1;1\n", "capture:3: '1.000'"}};
  for (const auto& [saved, place] : cases)
    EXPECT_THAT(changes(saved), HasSubstr(place + " may have a thousands separator")) << saved;
  EXPECT_THAT(changes("Time [s];D15-D0\n0;1\n1;1.000\n", "scl=D3,sda=D0"),
              HasSubstr("capture:3: '1.000' may have a thousands separator"));
}

TEST_F(captures, a_mark_is_decimal_if_another_number_or_the_separator_shows_it) {
  for (const char* saved : {
           "Time [s],SCL,SDA\n1,0,1\n1.250,1,1\n2.000,1,0\n",
           "Time [s];SCL;SDA\n0.000;0;1\n0.250;1;1\n1.000;1;0\n",
           "Time [s];SCL;SDA\n0,000;0;1\n0,250;1;1\n1,000;1;0\n",
           "Time [s];SCL;SDA\n999.000;0;1\n999.250;1;1\n1000.000;1;0\n",
           "Time [s]\tSCL\tSDA\n1.000\t0.1\t4.9\n1.250\t4.9\t4.9\n2.000\t4.9\t0.1\n",
           "Time [s];SCL;SDA\n1.000e0;0;1\n1.250E+00;1;1\n2.000;1;0\n",
           "Time [s],SCL,SDA\n\"0,5\",0,1\n\"0,750\",1,1\n\"1,500\",1,0\n",
           "Time [ms];SCL (V);SDA\n0;0;1\n250;4.900;1\n1000;4.900;0\n",
       }) {
    EXPECT_EQ(changes(saved), levels) << saved;
  }
  EXPECT_THAT(changes("Time [s];SCL;SDA\n1,000;0;1\n1,250;1;1\n2,000;1;0\n"),
              AllOf(StartsWith(levels), HasSubstr("'1,000' is taken for a decimal mark")));
}

TEST_F(captures, a_stated_rate_that_can_be_read_in_two_ways_gives_way_to_the_option) {
  const std::string commas = "SCL,SDA\n0,1\n1,1\n1,1\n1,1\n1,0\n";
  const std::string semicolons = boost::replace_all_copy(commas, ",", ";");
  const std::pair<std::string, std::string> cases[] = {
      {"# Sample rate: 4.000 Hz\n" + semicolons, "'4.000 Hz'"},
      {"Sample rate (kHz);4.000\n" + semicolons, "'4.000kHz'"},
      {"Sample Interval;250.000 ns\n" + semicolons, "'250.000 ns'"},
      {"Sample rate: 4,000 Hz\n" + commas, "'4,000 Hz'"},
      {"Sample Interval (ns),2,500\n" + commas, "'2,500'"}};
  for (const auto& [saved, rate] : cases) {
    options_.rate.reset();
    EXPECT_THAT(changes(saved), AllOf(HasSubstr(rate), HasSubstr("give --sample-rate")));
    options_.rate = hertz{4};
    EXPECT_EQ(changes(saved), levels) << saved;
  }
  options_.rate.reset();
  for (const std::string& saved :
       {"# Sample rate: 4.000 Hz\n" + commas, "Sample rate,4,4\n" + commas,
        "; libsigrok\n; Samplerate: 4.000 Hz\n" + semicolons})
    EXPECT_EQ(changes(saved), levels) << saved;
}

TEST_F(captures, the_facts_in_an_oscilloscopes_header_are_not_channels) {
  for (const char* saved :
       {"CH1,CH2,Start,Increment,\nVolt,Volt,-1e-03,2e-05\n0.1,4.9,\n",
        "CH1(V),CH2(V),t0 = 0s, tInc = 0.25s\n0,5\n", "Time [s],CH1,Start\n0,0,\n1,0,1\n"}) {
    write("capture", saved);
    EXPECT_EQ(open()->channels.size(), 2U) << saved;
  }
}

TEST_F(captures, an_oscilloscope_may_have_a_preamble_units_or_an_increment) {
  const std::string timed = "-0.5,0.08,4.9\n-0.25,4.8,5.1\n0,5.1,4.9\n0.5,5,-0.12\n";
  for (const std::string& saved : std::vector<std::string>{
           "Model,MSO\nProbe Attenuation,10,10\nVertical Scale,2,2\n\nTIME,CH1,CH2\ns,V,V\n" +
               timed,
           ("Model,MSO\nHorizontal Units,s\nVertical Units,V,V\nVertical Scale,2,2\n"
            "Label,,\nTIME,CH1,CH2\n" +
            timed),
           "Record Length,Analog:4\nSource,CH1,CH2\nVertical Scale,2.0,2.0\nSecond,Value,Value\n" +
               timed,
           ",CH1,CH2\nSecond,Volt,Volt\n" + timed,
           "Time(s),CH1(mV),CH2(V),t0 = -0.5s, tInc = 0.25s\n0,80,5,,\n0.25,4800,5,,\n1,4900,0,,\n",
           "CH1(V),CH2(V),t0 = 0s, tInc = 0.25s\n0,5\n5,5\n5,5\n5,5\n5,0\n",
           "Sample Interval (ms),250\nCH1,CH2\n0.1,5\n5,5\n5,5\n5,5\n5,0.2\n",
           ("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.0e-01,5.0e-03\n"
            "22,0.00e+00,5.00e+00,\n72,5.00e+00,5.00e+00,\n222,5.00e+00,0.00e+00,\n"),
       }) {
    EXPECT_EQ(changes(saved, "scl=CH1,sda=CH2"), levels) << saved;
  }
  EXPECT_EQ(changes("Second,Volt,Volt\n" + timed, "scl=column2,sda=column3"), levels);
  EXPECT_EQ(changes("x-axis,1,2\nsecond,Volt,Volt\n" + timed, "scl=1,sda=2"), levels);
  EXPECT_EQ(changes("Time(s),D7-D0\n0,1.0E+00\n0.25,1.29E+02\n1,1.28E+02\n", "scl=D7,sda=D0"),
            levels);
}

TEST_F(captures, a_wire_in_volts_changes_at_vih_and_at_vil) {
  options_.input_levels = {volts{0.6}, volts{2.2}};
  const std::string head = "Time [us],SCL (V),SDA\n";
  EXPECT_EQ(changes(head + "0,1.5,1\n1,0.6,1\n2,2.19,1\n3,2.2,1\n4,0.61,1\n5,0.5,1\n"),
            "0 ns:x1 1 us:01 3 us:11 5 us:01 ");
  EXPECT_THAT(changes(head + "0,5,1\n1,0.9,1\n2,0.8,1\n3,5,1\n"),
              AllOf(StartsWith("0 ns:11 at 1 us"), HasSubstr("fell only to 0.8 V")));
  EXPECT_THAT(changes(head + "0,5,1\n1,0,1\n2,2,1\n3,2.1,1\n4,0,1\n"),
              HasSubstr("at 2 us, 'SCL (V)' rose only to 2.1 V"));
  EXPECT_THAT(changes(head + "0,0.5,1\n1,50,1\n"), HasSubstr("probe's factor"));
}

TEST_F(captures, an_fpgas_bus_is_read_in_its_radix) {
  options_.rate = hertz{4};
  const auto vivado = [](const std::string& radix, const std::vector<std::string>& values) {
    std::string text = "Sample in Buffer,Sample in Window,TRIGGER,u/bus[8:1]\n";
    if (!radix.empty()) text += "Radix - UNSIGNED,UNSIGNED,UNSIGNED," + radix + '\n';
    for (int row = 0; row < 5; ++row)
      text += detail::concat(row, ',', row, ",0,", values[(row + 2) / 3], '\n');
    return text;
  };
  const std::string pins = "scl=bus[8],sda=u/bus[5]";
  for (const std::string& saved :
       {vivado("HEX", {"10", "90", "80"}), vivado("UNSIGNED", {"16", "144", "128"}),
        vivado("SIGNED", {"16", "-112", "-128"}), vivado("OCTAL", {"020", "220", "200"}),
        vivado("BINARY", {"00010000", "10010000", "10000000"}), vivado("", {"1f", "9X", "80"}),
        vivado("", {"0x10", "0x90", "0x80"}), vivado("", {"16", "144", "128"})}) {
    EXPECT_EQ(changes(saved, pins), levels) << saved;
  }
  EXPECT_THAT(changes(vivado("", {"10", "90", "80"}), pins), HasSubstr("in which radix"));
  EXPECT_THAT(changes(vivado("HEX", {"10", "190", "80"}), pins),
              HasSubstr("capture:4: '190' is not a number of 8 bits in base 16"));
  EXPECT_THAT(changes(vivado("HEX", {"10", "90", "80"}) + "5,0,1,00\n", pins),
              HasSubstr("capture:8: a second window"));
  options_.rate.reset();
  EXPECT_THAT(changes(vivado("HEX", {"10", "90", "80"}), pins), HasSubstr("--sample-rate"));
}

TEST_F(captures, signaltaps_default_clock_is_not_believed) {
  const std::string saved =
      "Groups:\nbus[1..0] =, bus[1], bus[0], hex\n\nData:\n"
      "time unit: s, bus[1..0], bus[1], top:u|sda,\n-1, X, X, X,\n0, 1, 0, 1,\n1, 3, 1, 1,\n"
      "2, 3, 1, 1,\n3, 3, 1, 1,\n4, 2, 1, 0,\n5, X, X, X,\n";
  EXPECT_THAT(changes(saved, "scl=bus[1]"), HasSubstr("--sample-rate"));
  options_.rate = hertz{4};
  EXPECT_EQ(changes(saved, "scl=bus[1]"), levels);
}

TEST_F(captures, buses_that_would_fill_the_memory_are_refused) {
  std::string header = "Time [s]", row = "0";
  for (int bus = 0; bus < 3125; ++bus) {
    header += ",b[63:0]";
    row += ",0";
  }
  EXPECT_THAT(changes(header + ",one\n" + row + ",0\n"), HasSubstr("limited to 200000 wires"));
}

}  // namespace
}  // namespace lcdvp::testing
