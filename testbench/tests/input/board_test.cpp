#include <tuple>

#include <lcdvp/settings.hpp>
#include "models/boards/looks.hpp"
#include "models/core/chip_type.hpp"
#include "platform/input/board_file.hpp"

#include "testbench/tests/input/refusal.hpp"
#include "testbench/tests/support/program.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::platform {
namespace {

using testing::expect_refusals;

board parsed_board(const std::string& text) { return parse_board(text, "mine.toml"); }

const std::string based = "base = 'hd66712-24x2'\n";
// An area's keys start on line 6.
const std::string own_glass = "chip = 'hd66712'\n[glass]\nwidth = 30\nheight = 12.5\n";
std::string with_area(const std::string& keys) { return own_glass + "[[glass.area]]\n" + keys; }

// Lists every field, so that two boards can be compared without the writer under test.
auto fields(const board& b) {
  std::vector<std::pair<wire_fault::kind, std::vector<std::string>>> faults;
  faults.reserve(b.faults.size());
  for (const auto& fault : b.faults) faults.emplace_back(fault.what, fault.pins);
  return std::tuple(
      b.name, b.description, b.chip, b.bus, b.vcc, b.vci, b.vlcd, b.fosc, b.id, b.rom, b.rom_image,
      b.unused_db, b.head_start, b.ladder.bias, b.ladder.resistor, b.ladder.contrast,
      b.ladder.boost, b.glass.threshold, b.glass.steepness, b.segment_drivers, b.common_driver,
      b.standby_scans_all_keys, b.key_bounce, b.booster_load, b.external_clock, b.rf, b.glass.rise,
      b.glass.decay, b.glass.temperature, b.glass.threshold_drift, faults, b.v0, b.logic,
      b.internal_reset_fails, detail::type_of(b).variant, b.chips, b.glass.unlit.has_value());
}

std::vector<double> numbers(const glass& lcd_glass) {
  std::vector<double> all{lcd_glass.width, lcd_glass.height};
  const auto add = [&](auto... more) { (all.push_back(more), ...); };
  for (const colour c : {lcd_glass.background, lcd_glass.ink}) add(c.red, c.green, c.blue);
  if (const auto& unlit = lcd_glass.unlit) {
    for (const colour c : {unlit->background, unlit->ink}) add(c.red, c.green, c.blue);
  }
  for (const dot_area& a : lcd_glass.areas) {
    add(a.at.x, a.at.y, a.columns, a.rows, a.com, a.seg, a.com_step, a.seg_step, a.cell_width,
        a.cell_gap, a.text_row.value_or(-1));
  }
  for (const icon& lcd_icon : lcd_glass.icons) {
    add(lcd_icon.com, lcd_icon.seg, lcd_icon.at.x, lcd_icon.at.y);
    all.insert(all.end(), lcd_icon.name.begin(), lcd_icon.name.end());
    for (const auto& polygon : lcd_icon.polygons) {
      add(polygon.size());
      for (const point corner : polygon) add(corner.x, corner.y);
    }
  }
  return all;
}

void expect_round_trip(const board& lcd_board) {
  const board again = parsed_board(to_toml(lcd_board));
  EXPECT_TRUE(fields(again) == fields(lcd_board)) << to_toml(again);
  EXPECT_EQ(numbers(again.glass), numbers(lcd_board.glass)) << lcd_board.name;
}

TEST(board_file, folds_an_area_as_the_hd66712_folds_a_line) {
  const board lcd_board = parsed_board(based +
                                       "[[glass.area]]\nat = [4, 13]\ncom = 'COM1'\nseg = 'SEG1'\n"
                                       "columns = 80\nrows = 8\ncell_width = 5\nfold = 60\n");
  ASSERT_EQ(lcd_board.glass.areas.size(), 2U);
  const dot_area& second = lcd_board.glass.areas[1];
  EXPECT_EQ(std::tuple(second.at.x, second.com, second.seg, second.columns),
            std::tuple(4.0 + 12 * 6, 9, 0, 20));
}

TEST(board_file, makes_the_bars_of_a_digit) {
  std::string text = own_glass + "[[glass.digit]]\nname = 'hours'\nat = [1, 1]\nheight = 11.5\n";
  for (int bar = 0; bar < 7; ++bar) {
    text += char('a' + bar) + std::string{" = ['COM2', 'SEG"} + char('1' + bar) + "']\n";
  }
  const glass lcd_glass = parsed_board(text).glass;
  ASSERT_EQ(lcd_glass.icons.size(), 7U);
  const icon& middle = lcd_glass.icons[6];
  EXPECT_EQ(std::tuple(middle.name, middle.com, middle.seg), std::tuple("hours g", 2, 6));
  EXPECT_EQ(middle.polygons[0][0].y, 11.5 / 2);
}

TEST(board_file, of_each_stock_board_reads_back_unchanged) {
  for (const board& stock : boards::all()) expect_round_trip(stock);
}

TEST(board_settings, each_changes_only_its_own_field_from_an_assignment_or_a_file) {
  struct change {
    std::string key, value;
    void (*make)(board&);
    std::string base = based;
  };
  const std::string keyed = "base = 'hd66726-16x5'\n";
  const change changes[] = {
      {"bus", "68-4", [](board& b) { b.bus = bus_kind::m68_4; }},
      {"vcc", "3.3V", [](board& b) { b.vcc = volts{3.3}; }},
      {"vci", "2500 mV", [](board& b) { b.vci = 2.5_V; }},
      {"vlcd", "7", [](board& b) { b.vlcd = 7_V; }},
      {"booster_load", "0.25 mA", [](board& b) { b.booster_load = amperes{0.00025}; }},
      {"v0", "-1.5V", [](board& b) { b.v0 = volts{-1.5}; }, "base = 'hd44780-16x2'\n"},
      {"logic", "3V3", [](board& b) { b.logic = volts{3.3}; }},
      {"internal_reset", "fails", [](board& b) { b.internal_reset_fails = true; }},
      {"fosc", "190.5kHz", [](board& b) { b.fosc = hertz{190'500}; }},
      {"oscillator", "external", [](board& b) { b.external_clock = true; }},
      {"rf", "390k", [](board& b) { b.rf = 390_kohm; }, keyed},
      {"id", "0", [](board& b) { b.id = 0; }},
      {"variant", "ST7066U", [](board& b) { b.variant = "st7066u"; }, "base = 'hd44780-16x2'\n"},
      {"rom", "a02", [](board& b) { b.rom = "A02"; }},
      {"unused_db", "open", [](board& b) { b.unused_db = unused_pins::open; }},
      {"head_start", "15ms", [](board& b) { b.head_start = 15ms; }},
      {"boost", "3", [](board& b) { b.ladder.boost = 3; }},
      {"bias", "1/5", [](board& b) { b.ladder.bias = 5; }},
      {"bleeder", "2k2", [](board& b) { b.ladder.resistor = ohms{2200}; }},
      {"contrast", "0", [](board& b) { b.ladder.contrast = ohms{0}; }},
      {"segment_drivers", "2", [](board& b) { b.segment_drivers = 2; }},
      {"chips", "2", [](board& b) { b.chips = 2; }},
      {"common_drivers", "1", [](board& b) { b.common_driver = true; }, "base='hd66730-6x2'\n"},
      {"standby_keys", "8", [](board& b) { b.standby_scans_all_keys = false; }, keyed},
      {"key_bounce", "5ms", [](board& b) { b.key_bounce = 5ms; }, keyed},
      {"threshold", "1.5V", [](board& b) { b.glass.threshold = 1.5_V; }},
      {"steepness", "1.25", [](board& b) { b.glass.steepness = 1.25; }},
      {"rise", "30ms", [](board& b) { b.glass.rise = 30ms; }},
      {"decay", "0", [](board& b) { b.glass.decay = 0ms; }},
      {"temperature", "-10 °C", [](board& b) { b.glass.temperature = -10; }},
      {"threshold_drift", "-0.005", [](board& b) { b.glass.threshold_drift = -0.005; }},
      {"look", "white-on-blue", [](board& b) { boards::white_on_blue.apply(b.glass); }},
      {"faults", "cut:com3,short:SEG1:SEG2",
       [](board& b) {
         b.faults = {{wire_fault::kind::cut, {"COM3"}},
                     {wire_fault::kind::shorted, {"SEG1", "SEG2"}}};
       }},
  };
  std::vector<std::string> keys;
  for (const auto& [key, value, make, base] : changes) {
    keys.push_back(key);
    board expected = parsed_board(base);
    board set = expected;
    make(expected);
    apply_setting(set, detail::concat(key, " = ", value));
    EXPECT_TRUE(fields(set) == fields(expected)) << key;
    EXPECT_EQ(numbers(set.glass), numbers(expected.glass)) << key;
    EXPECT_TRUE(fields(parsed_board(detail::concat(base, key, "='", value, '\''))) ==
                fields(expected))
        << key;
    expect_round_trip(expected);
  }
  EXPECT_EQ(keys, setting_keys());
}

TEST(board_settings, can_be_unset) {
  board lcd_board = parsed_board(based + "VCI = 3\nvlcd = 7.5\nhead_start = 0");
  EXPECT_TRUE(lcd_board.vci == 3_V && lcd_board.vlcd == 7.5_V && lcd_board.head_start == 0s);
  for (const char* each : {"vci=vcc", "vlcd=Booster", "head_start=auto"})
    apply_setting(lcd_board, each);
  EXPECT_FALSE(lcd_board.vci || lcd_board.vlcd || lcd_board.head_start);
}

TEST(board_settings, are_refused_with_the_cause_and_the_choices) {
  const auto apply = [](const std::string& assignment) {
    board lcd_board = boards::hd66712_16x2();
    apply_setting(lcd_board, assignment);
  };
  expect_refusals(
      apply,
      {
          {"vcc", "expected KEY=VALUE, not 'vcc'; the keys are bus, vcc, vci,"},
          {"fsoc=1", "unknown setting 'fsoc'; did you mean 'fosc'? Choose from bus, vcc,"},
          {"bus=80-16", "bus: unknown HD66712 bus '80-16'"},
          {"bus=", "68-8, 68-4, serial"},
          {"vcc=3,3", "vcc: bad voltage '3,3': a comma is ambiguous"},
          {"id=2", "id: '2' is not a whole decimal number from 0 to 1"},
          {"rom=B99",
           "rom: unknown ROM 'B99'; choose from A00, A02, or give the path of an EPROM image"},
          {"rom=absent.bin", "rom: cannot read EPROM image 'absent.bin': no such file"},
          {"unused_db=vcc", "choose from gnd, open"},
          {"boost=4", "from 2 to 3"},
          {"steepness=1", "steepness is 1, but must be from 1.01 to 10"},
      });
}

TEST(board_file, describes_a_glass_of_its_own) {
  const board lcd_board = parsed_board(own_glass + R"(background = "#0102fE"
ink = "#FFFFFF"
[[glass.area]]
at = [1, 2.5]
columns = 10
rows = 8
com = "com8"
seg = "SEG60"
com_step = -1
seg_step = -2
cell_width = 5
cell_gap = 0.5
text_row = 1
[[glass.icon]]
name = '"'
at = [20, 1]
com = "COM0"
seg = "SEG1"
polygons = [[[0, 0], [4, 0], [2, 3]]]
)");
  glass expected;
  expected.width = 30;
  expected.height = 12.5;
  expected.background = {1, 2, 254};
  expected.ink = {255, 255, 255};
  expected.areas = {{{1, 2.5}, 10, 8, 8, 59, -1, -2, 5, 0.5, 0}};
  expected.icons = {{"\"", 0, 0, {20, 1}, {{{0, 0}, {4, 0}, {2, 3}}}}};
  EXPECT_EQ(numbers(lcd_board.glass), numbers(expected));
  expect_round_trip(lcd_board);

  board stock = boards::hd66712_16x2();
  stock.name = "mine";
  stock.description.clear();
  EXPECT_TRUE(fields(lcd_board) == fields(stock)) << "the settings are the first stock board's";
}

TEST(board_file, replaces_only_the_parts_of_its_base_that_it_states) {
  glass expected = boards::hd66712_24x2().glass;
  expected.icons.clear();
  EXPECT_EQ(numbers(parsed_board(based + "[glass]\nicon = []").glass), numbers(expected));
}

TEST(board_file, finds_its_rom_beside_it) {
  const testing::workspace folder;
  folder.write("font.bin", std::string(4096, '\x15'));
  folder.write("b.toml", "\uFEFFbase = 'hd66712-16x2'\r\nrom = 'font.bin'\r\n");
  board lcd_board = load_board("b.toml", folder.path(""));
  EXPECT_EQ(lcd_board.rom_image, std::vector<std::uint8_t>(4096, 0x15));
  expect_round_trip(lcd_board);
  apply_setting(lcd_board, "rom=A00");
  EXPECT_TRUE(lcd_board.rom_image.empty());
}

TEST(board_file, is_needed_only_where_no_stock_board_has_the_name) {
  EXPECT_EQ(load_board("HD66712-12X4").name, "hd66712-12x4");
  expect_refusals(
      [](const std::string& name) { load_board(name); },
      {
          {"hd66712-24x3", "did you mean 'hd66712-24x2'? Choose from hd66712-16x2, hd66712-24x2"},
          {"absent.toml", "cannot read board file 'absent.toml': no such file"},
      });
}

TEST(board_file, names_the_line_of_a_bad_setting) {
  expect_refusals(
      parsed_board,
      {
          {"",
           "mine.toml: a board file needs a 'chip' and a [glass], a 'size' like \"12x2\", or else "
           "a "
           "'base' from hd66712-"},
          {"format = 2\nfuture = 1", "mine.toml:1: format: format 2 needs a newer lcdvp"},
          {"base = 'x'", "mine.toml:1: base: unknown board 'x'; choose from hd66712-16x2"},
          {"chip = 'x'\n[glass]", "mine.toml:1: chip: unknown chip 'x'; choose from hd44780, hd66"},
          {based + "vdd = 5", "mine.toml:2: unknown key 'vdd'; choose from format, base, size,"},
          {based + "vcc = 3.3V", "mine.toml:2: bad TOML"},
          {based + "vcc = 3.3V", "values with a unit go in quotes"},
          {based + "bus = “68-4”", "use straight quotes"},
          {based + R"(rom = "c:\data")", "write a path with / or in single quotes"},
          {based + "vcc = true",
           "mine.toml:2: vcc: expected a string or a number, not true or false"},
          {based + "vcc = nan", "mine.toml:2: vcc: expected a string or a number, not nan"},
          {based + "vcc = 5\nVCC = 3", "vcc: it is given twice"},
          {based + "\nbias = 1", "mine.toml:3: bias: "},
          {based + "\nthreshold = 0", "mine.toml:3: threshold: "},
          {based + R"(name = "\u001B")", "mine.toml:2: name: "},
          {based + "[glass]\nvcc = 5",
           "mine.toml:3: vcc: this is a setting; move it above [glass]"},
          {based + "x = " + std::string(20, '[') + std::string(20, ']'), "nested too deeply"},
          {based + std::string(501, '.'), "mine.toml:2: a line is limited to 500 dots"},
      });
}

TEST(board_file, names_the_line_of_a_bad_part_of_the_glass) {
  const std::string size = "at = [0, 0]\ncolumns = 5\nrows = 8\n";
  const std::string pins = "com = 'COM1'\nseg = 'SEG1'\n";
  expect_refusals(
      parsed_board,
      {
          {"chip = 'hd66712'\n[glass]", "mine.toml:2: glass: missing key 'width'"},
          {own_glass, "mine.toml:2: glass: the number of areas and icons is 0"},
          {based + "[glass]\nwidth = 20", "mine.toml:2: glass: area 1: reaches"},
          {own_glass + "ink = 'red'",
           "mine.toml:5: ink: expected a colour as \"#RRGGBB\", not 'red'"},
          {own_glass + "[glass.area]", "mine.toml:5: area: expected an array (of tables: [[...]])"},
          {with_area("colums = 5"),
           "mine.toml:6: unknown area key 'colums'; did you mean 'columns'?"},
          {with_area("at = [1]"), "mine.toml:6: at: expected a point, [x, y]"},
          {with_area(size), "mine.toml:5: area: missing key 'com'"},
          {with_area(size + "com = 'C99'"),
           "mine.toml:9: com: unknown COM pin 'C99'; choose from COM0,"},
          {with_area(size + "com = 'COM1'\nseg = 'SEG0'"),
           "mine.toml:10: seg: unknown SEG pin 'SEG0'; choose from SEG1 to SEG60"},
          {with_area(size + "com = 'COM1'\nseg = 'SEG57'"),
           "mine.toml:7: columns: 5 columns from SEG57 run past SEG60"},
          {with_area(size + pins + "com_step = -1"),
           "mine.toml:8: rows: 8 rows from COM1 run past COM0"},
          {with_area(size + pins + "[[glass.area]]\nat = [26, 0]\ncolumns = 5\nrows = 8\n" + pins),
           "mine.toml:11: area: reaches (31, 8), which is off the 30 by 12.5 glass"},
          {own_glass + "[[glass.icon]]\nat = [0, 0]\npolygons = [[[0, 0]]]\n" + pins,
           "mine.toml:5: icon: a polygon's number of corners is 1"},
      });
}

TEST(board_file, takes_a_name_with_joined_characters) {
  EXPECT_EQ(parsed_board(based + "name = 'a\u200Cb\u200Dc'").name, "a\u200Cb\u200Dc");
}

TEST(board_file, refuses_a_glass_too_large_to_draw) {
  const std::string pins = "at = [0, 0]\ncom = 'COM1'\nseg = 'SEG1'\n";
  const std::string many =
      "[[glass.area]]\ncolumns = 4096\nrows = 1\ncom_step = 0\nfold = 1\n" + pins;
  const std::string large = "[[glass.icon]]\npolygons = [[[0, 0], [2048, 0], [0, 1100]]]\n" + pins;
  const std::string huge = "chip = 'hd66712'\n[glass]\nwidth = 2048\nheight = 2048\n";
  EXPECT_NO_THROW(parsed_board(huge + large));
  expect_refusals(parsed_board,
                  {{huge + many + many, "mine.toml:13: area: a glass is limited to 4096"},
                   {huge + large + large, "limited to the area of 2048 by 2048 dots"}});
}

}  // namespace
}  // namespace lcdvp::platform
