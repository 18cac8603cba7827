// This program uses every name in reference.md, with the members and ports that the manual and the
// headers document. Each test needs a process of its own.
#include <tlm_utils/simple_initiator_socket.h>

#include <cmath>
#include <cstdlib>
#include <deque>
#include <lcdvp/access.hpp>
#include <lcdvp/bias_ladder.hpp>
#include <lcdvp/board.hpp>
#include <lcdvp/bus.hpp>
#include <lcdvp/bus_driver.hpp>
#include <lcdvp/chips.hpp>
#include <lcdvp/controller.hpp>
#include <lcdvp/display.hpp>
#include <lcdvp/drive.hpp>
#include <lcdvp/drive_ports.hpp>
#include <lcdvp/extension_drivers.hpp>
#include <lcdvp/fan_out.hpp>
#include <lcdvp/files.hpp>
#include <lcdvp/glass.hpp>
#include <lcdvp/hd66704.hpp>
#include <lcdvp/hd66712.hpp>
#include <lcdvp/hd66726.hpp>
#include <lcdvp/hd66730.hpp>
#include <lcdvp/hd66751s.hpp>
#include <lcdvp/kanji.hpp>
#include <lcdvp/key_matrix.hpp>
#include <lcdvp/keys.hpp>
#include <lcdvp/matchers.hpp>
#include <lcdvp/panel.hpp>
#include <lcdvp/pcf8574_backpack.hpp>
#include <lcdvp/picture.hpp>
#include <lcdvp/pin_transactor.hpp>
#include <lcdvp/pins.hpp>
#include <lcdvp/socket_master.hpp>
#include <lcdvp/sockets.hpp>
#include <lcdvp/units.hpp>
#include <lcdvp/violation.hpp>
#include <lcdvp/window.hpp>
#include <sstream>

namespace {

using namespace lcdvp::literals;
using sc_core::sc_signal;
using sc_core::sc_vector;
using bytes = std::vector<std::uint8_t>;

void pass(lcdvp::picoseconds time) { sc_core::wait(lcdvp::to_sc_time(time)); }

struct initiator : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<initiator> socket{"socket"};
  tlm::tlm_generic_payload payload;
  bytes buffer;
  explicit initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}

  void prepare(tlm::tlm_command command, unsigned address, bytes content) {
    buffer = std::move(content);
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(buffer.data());
    payload.set_data_length(buffer.size());
    payload.set_streaming_width(buffer.size());
  }

  // The result is the delay that the target added. The thread waits for that, and 100 us more.
  lcdvp::picoseconds write(unsigned address, bytes content) {
    prepare(tlm::TLM_WRITE_COMMAND, address, std::move(content));
    sc_core::sc_time delay;
    socket->b_transport(payload, delay);
    EXPECT_TRUE(payload.is_response_ok());
    sc_core::wait(delay + lcdvp::to_sc_time(100us));
    return lcdvp::to_picoseconds(delay);
  }

  int first_ram_byte() {
    prepare(tlm::TLM_READ_COMMAND, 0x1000, {0});
    EXPECT_EQ(socket->transport_dbg(payload), 1U);
    return buffer[0];
  }
};

TEST(units, convert_and_print) {
  const lcdvp::picoseconds time = std::chrono::milliseconds{2};
  const lcdvp::volts supply = 3.3_V;
  const lcdvp::hertz clock = 270_kHz;
  const lcdvp::ohms resistor = 4.7_kohm;
  const lcdvp::amperes load = 30_uA;
  const lcdvp::range<lcdvp::volts> span{2_V, 5_V};
  const auto value_of = [](auto amount) { return lcdvp::quantity{amount}.value; };
  EXPECT_DOUBLE_EQ(lcdvp::in_seconds(time), 0.002);
  EXPECT_EQ(lcdvp::never, lcdvp::picoseconds::max());
  EXPECT_DOUBLE_EQ(value_of((span.max - span.min + 1_V) * 3 / 2), 6);
  EXPECT_DOUBLE_EQ(10_kohm / 5_kohm, 2);
  EXPECT_TRUE(span.min < supply && supply <= span.max && span.max > supply && supply >= supply);
  EXPECT_TRUE(supply == supply && supply != span.min);
  EXPECT_EQ(lcdvp::to_string(time), "2 ms");
  EXPECT_EQ(lcdvp::to_string(supply), "3.3 V");
  EXPECT_EQ(lcdvp::to_string(clock), "270 kHz");
  EXPECT_EQ(lcdvp::to_string(resistor), "4.7 kohm");
  EXPECT_EQ(lcdvp::to_string(load), "30 uA");
  EXPECT_EQ(lcdvp::to_picoseconds(lcdvp::to_sc_time(time)), 2ms);
}

TEST(buses, have_names_and_widths) {
  using lcdvp::bus_kind;
  for (const bus_kind kind : {bus_kind::serial, bus_kind::m68_4, bus_kind::m68_8, bus_kind::m68_16,
                              bus_kind::i80_4, bus_kind::i80_8, bus_kind::i80_16}) {
    EXPECT_EQ(lcdvp::bus_named(lcdvp::to_string(kind)), kind);
  }
  EXPECT_EQ(lcdvp::bus_named("68-4"), bus_kind::m68_4);
  EXPECT_FALSE(lcdvp::bus_named("usb"));
  static_assert(lcdvp::data_lines(bus_kind::i80_16) == 16);
  static_assert(lcdvp::is_80_system(bus_kind::i80_4) && !lcdvp::is_80_system(bus_kind::m68_8));
}

TEST(chips, describe_themselves) {
  const lcdvp::chip_info& chip = lcdvp::chip_named("hd66712");
  EXPECT_EQ(chip.name, "hd66712");
  EXPECT_EQ(chip.title, "HD66712");
  EXPECT_EQ(chip.com_pins.size(), 34U);
  EXPECT_EQ(chip.seg_pins, 60);
  EXPECT_EQ(chip.buses.size(), 3U);
  EXPECT_EQ(chip.rom_masks.at(0), "A00");
  EXPECT_TRUE(chip.ladder_on_board && chip.has_vci_pin && chip.takes_segment_drivers);
  EXPECT_FALSE(chip.has_id_pin || chip.takes_common_driver || chip.scans_keys || chip.has_rf_table);
  int found = 0;
  for (const lcdvp::rule* each : chip.rules) {
    if (each->name != "write-while-busy") continue;
    ++found;
    EXPECT_EQ(each->level, lcdvp::severity::error);
    EXPECT_FALSE(each->fires_when.empty() || each->advice.empty());
  }
  EXPECT_EQ(found, 1);
  const std::vector<const lcdvp::chip_info*>& chips = lcdvp::all_chips();
  EXPECT_GE(chips.size(), 6U);
  EXPECT_THROW(lcdvp::chip_named("none"), std::invalid_argument);
}

TEST(boards, are_valid_and_load_by_name) {
  namespace boards = lcdvp::boards;
  for (const lcdvp::board& module :
       {boards::hd66712_16x2(), boards::hd66712_24x2(), boards::hd66712_12x4(),
        boards::hd66712_20x4(), boards::hd66704_16x2(), boards::hd66704_seg(),
        boards::hd66726_16x5(), boards::hd66730_6x2(), boards::hd66730_10x4(),
        boards::hd66731_10x4(), boards::hd66751_128x128()}) {
    lcdvp::validate(module);
    EXPECT_EQ(lcdvp::load_board(module.name).description, module.description);
  }
  EXPECT_GE(boards::all().size(), 11U);
  EXPECT_EQ(lcdvp::extended_chip(boards::hd66712_20x4()).seg_pins, 100);
  EXPECT_THROW(lcdvp::load_board("absent.toml"), std::runtime_error);
}

TEST(boards, can_be_written_field_by_field) {
  lcdvp::board module;
  lcdvp::chip_settings& settings = module;
  settings.chip = "hd66712";
  settings.bus = lcdvp::bus_kind::m68_4;
  settings.vcc = 5_V;
  settings.vci = 4_V;
  settings.vlcd = std::nullopt;
  settings.booster_load = 30_uA;
  settings.fosc = 270_kHz;
  settings.rf.reset();
  settings.external_clock = false;
  for (const auto each : {lcdvp::corner::slow, lcdvp::corner::fast, lcdvp::corner::typ}) {
    settings.corner = each;
  }
  settings.id = 0;
  settings.rom = "A00";
  settings.rom_image = bytes{};
  for (const auto each : {lcdvp::unused_pins::open, lcdvp::unused_pins::gnd}) {
    settings.unused_db = each;
  }
  settings.head_start = 1s;
  settings.ladder = lcdvp::ladder_settings{6.7, 4.7_kohm, 0_kohm, 2};
  EXPECT_TRUE(settings.ladder.bias == 6.7 && settings.ladder.resistor == 4.7_kohm &&
              settings.ladder.contrast == 0_kohm && settings.ladder.boost == 2);
  settings.segment_drivers = 0;
  settings.common_driver = false;
  settings.standby_scans_all_keys = true;
  lcdvp::validate(settings);

  lcdvp::dot_area area;
  area.at = lcdvp::point{1, 2};
  area.columns = 10, area.rows = 8, area.com = 1, area.seg = 0;
  area.com_step = area.seg_step = 1;
  area.cell_width = 5, area.cell_gap = 1, area.text_row = 0;
  EXPECT_EQ(area.at.x + area.at.y, 3);
  lcdvp::icon mark;
  mark.name = "mark";
  mark.com = mark.seg = 0;
  mark.at = {14, 2};
  mark.polygons = {{{0, 0}, {3, 0}, {0, 3}}};

  lcdvp::glass& sheet = module.glass;
  lcdvp::liquid_crystal& material = sheet;
  material.threshold = 1.4_V, material.steepness = 1.2;
  material.rise = material.decay = 10ms;
  material.temperature = 25, material.threshold_drift = -0.003;
  sheet.width = 20, sheet.height = 12;
  sheet.areas = {area};
  sheet.icons = {mark};
  sheet.background = lcdvp::colour{250, 240, 230};
  sheet.ink = {0, 0, 0};
  lcdvp::validate(sheet, 34, 60);
  EXPECT_THROW(lcdvp::validate(sheet, 2, 2), std::invalid_argument);
  EXPECT_NEAR(lcdvp::darkness(sheet, material.present_threshold()), 0.1, 0.001);

  using fault = lcdvp::wire_fault;
  module.name = module.description = "mine";
  module.key_bounce = 0ms;
  module.faults = {{fault::kind::cut, {"COM3"}},
                   {fault::kind::shorted, {"SEG1", "SEG2"}},
                   {fault::kind::swapped, {"SEG3", "SEG4"}}};
  EXPECT_EQ(module.faults[0].what, fault::kind::cut);
  EXPECT_EQ(module.faults[0].pins.at(0), "COM3");
  lcdvp::validate(module);

  lcdvp::display<> lcd{"lcd", module};
  const lcdvp::picture image = lcd.picture(2);
  EXPECT_EQ(image.width, 40);
  EXPECT_EQ(image.height, 24);
  const lcdvp::colour first = image.pixels.at(0);
  EXPECT_TRUE(first.red > first.green && first.green > first.blue);
  module.bus = lcdvp::bus_kind::i80_16;
  EXPECT_THROW(lcdvp::validate(module), std::invalid_argument);
}

TEST(kanji, codes_convert_both_ways) {
  namespace kanji = lcdvp::kanji;
  const std::uint16_t code = kanji::code_from_jis(0x456C).value();
  EXPECT_EQ(kanji::jis_from_code(code), 0x456C);
  EXPECT_EQ(kanji::jis_from_unicode(U'東'), 0x456C);
  EXPECT_TRUE(kanji::unicode_from_jis(0x456C) == U'東');
  EXPECT_EQ(kanji::code_from_unicode(U'東'), code);
  EXPECT_TRUE(kanji::unicode_from_code(code, kanji::rom::a00) == U'東');
  EXPECT_TRUE(kanji::code_from_unicode(U'안', kanji::rom::a01));
}

TEST(display, shows_the_same_at_each_level_of_drive) {
  namespace testing = lcdvp::testing;
  std::deque<lcdvp::display<64>> displays;
  std::deque<testing::bus_driver<64>> buses;
  for (const auto level : {lcdvp::drive::frame, lcdvp::drive::line, lcdvp::drive::pin}) {
    displays.emplace_back(sc_core::sc_gen_unique_name("lcd"), lcdvp::boards::hd66712_16x2(), level);
    buses.emplace_back(sc_core::sc_gen_unique_name("bus"), displays.back());
  }
  testing::simulate([&] {
    for (auto& bus : buses) {
      bus.pace(true);
      bus.cmd({0x38, 0x0C});
      bus.print("H");
      bus.data({'i'});
      bus.reg(0xC0, {'!'});
      bus.cmd({0x80});
      EXPECT_EQ(bus.read(2), (testing::words{'H', 'i'}));
      EXPECT_EQ(bus.status(), 2);
    }
    pass(100ms);
  });
  for (auto& lcd : displays) {
    const lcdvp::snapshot seen = lcd.snapshot();
    EXPECT_TRUE(testing::shows_text({"Hi", "!"}).Matches(seen));
    EXPECT_TRUE(testing::shows_dots(4, 0, {"#####"}).Matches(seen));
    EXPECT_TRUE(testing::has_no_violations().Matches(lcd.violations()));
    EXPECT_GT(seen.time, 100ms);
    EXPECT_EQ(seen.text, lcd.text());
    EXPECT_GT(seen.vrms.max, seen.vrms.min);
    EXPECT_LT(seen.vdc, 0.1_V);
    EXPECT_TRUE(seen.pins.empty());
    const lcdvp::supply_current current = seen.current;
    EXPECT_TRUE(current.present > 0_uA && current.average > 0_uA);
    const lcdvp::supply_levels supplies = seen.supplies;
    EXPECT_TRUE(supplies.vlcd > 5_V && supplies.v[0] > supplies.v[4]);

    const lcdvp::exposure light = lcd.exposure();
    EXPECT_TRUE(light.com_pins == 34 && light.seg_pins == 60 && light.scanned[4]);
    EXPECT_TRUE(light.dots[4][0] && light.dots == seen.exposure.dots);
    EXPECT_GT(light.frame_rate.value, 50);
    EXPECT_GT(light.rms(4, 0), light.rms(4, 50));
    EXPECT_NEAR(light.dc(4, 0).value, 0, 0.1);
    EXPECT_NEAR(std::sqrt(light.mean_square.at(4 * 60)), light.rms(4, 0).value, 0.001);
    EXPECT_LE(light.lagged_square.size(), light.mean_square.size());
    EXPECT_TRUE(light.com_mean.size() <= 34 && light.seg_mean.size() <= 60);

    lcdvp::save_png(lcdvp::draw(lcd.board().glass, light, 2), "drawn.png");
    EXPECT_TRUE(testing::matches_png("drawn.png").Matches(lcd.picture(2)));
    lcd.set_temperature(120);
    EXPECT_FALSE(testing::matches_png("drawn.png", 2).Matches(lcd.picture(2)));
    EXPECT_THROW(lcd.set_temperature(500), std::invalid_argument);
  }
  EXPECT_EQ(lcdvp::load_png("drawn.png").width * 4, displays[0].picture().width);
  EXPECT_THROW(lcdvp::load_png("absent.png"), std::runtime_error);
  EXPECT_THROW(displays[0].wires(), std::logic_error);
  EXPECT_THROW(displays[0].keys(), std::logic_error);
  lcdvp::fan_out& wires = displays[2].wires();
  EXPECT_EQ(wires.seg_pins.size(), 60U);

  std::ostringstream printed;
  lcdvp::PrintTo(displays[0].snapshot(), &printed);
  lcdvp::PrintTo(displays[0].picture(1), &printed);
  lcdvp::PrintTo(lcdvp::violation{}, &printed);
  EXPECT_FALSE(printed.str().empty());
}

struct firmware_lines : lcdvp::origin_source {
  id current_origin() override { return 42; }
  lcdvp::origin describe_origin(id which, lcdvp::picoseconds /*time*/) override {
    return {"main.c:" + std::to_string(which), "greet", {"main.c:7 (main)"}};
  }
};

TEST(controller, reports_accesses_and_violations) {
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  lcdvp::testing::bus_driver<> bus{"bus", lcd};
  lcdvp::controller& chip = lcd;
  const lcdvp::bus_spec& spec = chip.bus();
  EXPECT_TRUE(spec.kind == lcdvp::bus_kind::m68_8 && spec.word_bits == 8);
  EXPECT_TRUE(!spec.write_only && spec.first_data_pin == 0);
  EXPECT_EQ(chip.chip().name, "hd66712");
  EXPECT_EQ(chip.reset_pulse(), 10ms);
  EXPECT_EQ(chip.encode("A"), lcdvp::testing::words{0x41});
  EXPECT_THROW(chip.encode("東"), std::invalid_argument);

  std::vector<lcdvp::access> accesses;
  chip.trace_accesses([&](const lcdvp::access& each) { accesses.push_back(each); });
  int heard = 0;
  firmware_lines lines;
  lcdvp::violation_log& log = chip.log();
  log.set_sink([&](const lcdvp::violation&) { ++heard; });
  log.set_waiver([](std::string_view rule, std::string_view /*symbol*/, lcdvp::picoseconds) {
    return rule == "write-while-busy";
  });
  log.set_origin_source(&lines);
  lcdvp::testing::simulate([&] {
    bus.cmd({0x01});
    EXPECT_GT(chip.ready_at(), 1ms);
    bus.pace(false);
    bus.data({'a', 'b'});
  });

  ASSERT_EQ(accesses.size(), 3U);
  const lcdvp::access& last = accesses.back();
  EXPECT_TRUE(last.write && last.rs && last.lost && last.word == 'b' && last.time > 0ms);
  EXPECT_FALSE(accesses[0].meaning.empty());
  const std::vector<lcdvp::violation>& all = chip.violations();
  ASSERT_EQ(all.size(), 1U);
  const lcdvp::violation& broken = log.entries().at(0);
  EXPECT_EQ(heard, 1);
  EXPECT_EQ(broken.rule, "write-while-busy");
  EXPECT_EQ(lcdvp::to_string(broken.level), "error");
  EXPECT_NE(lcdvp::to_string(lcdvp::severity::note), lcdvp::to_string(lcdvp::severity::warning));
  EXPECT_TRUE(broken.count == 2 && broken.waived && broken.time == accesses[1].time);
  EXPECT_TRUE(broken.symbol.empty());
  for (const auto& part : {broken.message, broken.requirement, broken.source, broken.advice}) {
    EXPECT_FALSE(part.empty());
    EXPECT_NE(lcdvp::to_string(broken).find(part), std::string::npos);
  }
  EXPECT_EQ(broken.origin.where, "main.c:42");
  EXPECT_EQ(broken.origin.function, "greet");
  EXPECT_EQ(broken.origin.callers.size(), 1U);
  EXPECT_EQ(lcdvp::violation_log::origin_limit, 1000U);
  EXPECT_GT(chip.supplies().vlcd, 0_V);
  EXPECT_GT(chip.current().present, 0_uA);
  log.set_origin_source(nullptr);
}

TEST(sockets, take_their_times_and_extensions) {
  lcdvp::hd66712<> first{"first"};
  lcdvp::hd66704<> second{"second"};
  lcdvp::hd66726<> third{"third"};
  lcdvp::parallel_socket<>& parallel = first.parallel;
  lcdvp::serial_socket<>& serial = second.serial;
  lcdvp::addressed_socket<>& addressed = third.addressed;
  initiator cpu{"cpu"}, spi{"spi"}, i2c{"i2c"};
  cpu.socket.bind(parallel);
  spi.socket.bind(serial);
  i2c.socket.bind(addressed);
  parallel.set_rs_bit(0);
  parallel.set_cycle_time(2us);
  serial.set_bit_time(20us);
  addressed.set_bit_time(30us);
  lcdvp::testing::simulate([&] {
    EXPECT_EQ(cpu.write(1, {'p'}), 2us);
    lcdvp::timing_extension timing;
    timing.period = 3us;
    cpu.payload.set_extension(&timing);
    EXPECT_EQ(cpu.write(1, {'q'}), 3us);
    cpu.payload.clear_extension(&timing);

    lcdvp::frame_extension frame;
    frame.keep_selected = true;
    frame.last_byte_bits = 8;
    spi.payload.set_extension(&frame);
    EXPECT_EQ(spi.write(0, {0x72}), 160us);
    EXPECT_FALSE(frame.output_driven);
    spi.payload.clear_extension(&frame);
    spi.write(0, {'P'});

    EXPECT_EQ(i2c.write(0x39, {'a'}), 480us);
  });
  EXPECT_EQ(cpu.first_ram_byte(), 'p');
  EXPECT_EQ(spi.first_ram_byte(), 'P');
  EXPECT_EQ(i2c.first_ram_byte(), 'a');
}

// These signals are bound to the ports that every controller has.
struct shared_signals {
  sc_signal<bool> reset_n{sc_core::sc_gen_unique_name("reset_n"), true};
  sc_signal<double> vcc;
  sc_signal<lcdvp::drive_levels> com, seg;
  sc_vector<sc_signal<double>> rails{sc_core::sc_gen_unique_name("rails"), lcdvp::rail_count};

  shared_signals(lcdvp::controller& chip, double supply)
      : vcc{sc_core::sc_gen_unique_name("vcc"), supply} {
    chip.reset_n(reset_n), chip.vcc(vcc);
    chip.com(com), chip.seg(seg), chip.rails(rails);
  }
};

struct booster_signals {
  sc_signal<double> vlout, v[5];
  template <class Chip>
  explicit booster_signals(Chip& chip) {
    chip.vlout(vlout);
    chip.v1out(v[0]), chip.v2out(v[1]), chip.v3out(v[2]), chip.v4out(v[3]), chip.v5out(v[4]);
  }
};

struct ladder_supply_signals {
  sc_signal<double> doubled, tripled;
  template <class Chip>
  explicit ladder_supply_signals(Chip& chip) {
    chip.v5out2(doubled), chip.v5out3(tripled);
  }
};

struct extension_signals {
  sc_signal<bool> cl1, cl2, d, m;
  template <class Chip>
  explicit extension_signals(Chip& chip) {
    chip.cl1(cl1), chip.cl2(cl2), chip.d(d), chip.m(m);
  }
};

TEST(parts, make_a_display_from_a_chip) {
  const lcdvp::board module = lcdvp::boards::hd66712_16x2();
  lcdvp::hd66712<> chip{"chip", module};
  lcdvp::testing::bus_driver<> bus{"bus", chip};
  shared_signals nets{chip, 5};
  ladder_supply_signals supply{chip};
  chip.vci(nets.vcc);
  chip.watch_glass(module.glass);

  sc_signal<double> v[5];
  lcdvp::bias_ladder ladder{"ladder", module.ladder};
  ladder.vcc(nets.vcc), ladder.foot(supply.doubled);
  ladder.v1(v[0]), ladder.v2(v[1]), ladder.v3(v[2]), ladder.v4(v[3]), ladder.v5(v[4]);
  chip.v1(v[0]), chip.v2(v[1]), chip.v3(v[2]), chip.v4(v[3]), chip.v5(v[4]);

  lcdvp::panel by_frame{"by_frame", module.glass}, by_line{"by_line", module.glass},
      by_pin{"by_pin", module.glass};
  by_frame.frame(chip);
  by_line.com(nets.com), by_line.seg(nets.seg), by_line.rails(nets.rails);
  lcdvp::fan_out wires{"wires", lcdvp::extended_chip(module)};
  wires.com(nets.com), wires.seg(nets.seg), wires.rails(nets.rails);
  for (auto& wire : wires.com_pins) by_pin.com_pins(wire);
  for (auto& wire : wires.seg_pins) by_pin.seg_pins(wire);
  by_pin.first_line(wires.first_line);

  sc_core::sc_trace_file* const file = sc_core::sc_create_vcd_trace_file("levels");
  lcdvp::sc_trace(file, nets.com.read(), "com");
  lcdvp::testing::simulate([&] {
    bus.cmd({0x38, 0x0C});
    bus.print("H");
    pass(60ms);
    for (lcdvp::panel* each : {&by_frame, &by_line, &by_pin}) {
      each->set_temperature(30);
      EXPECT_TRUE(each->exposure().dots[4][2]);
      EXPECT_EQ(each->picture(1).width, each->glass().width);
    }
    wires.add_fault({lcdvp::wire_fault::kind::cut, {"COM4"}});
    pass(1ms);
    EXPECT_TRUE(std::isnan(wires.com_pins[4].read()));
    wires.clear_faults();
    const double foot = v[4].read();
    ladder.set_contrast(15_kohm);
    pass(1ms);
    EXPECT_FALSE(std::isnan(wires.com_pins[4].read()));
    EXPECT_GT(v[4].read(), foot);
  });
  sc_core::sc_close_vcd_trace_file(file);

  const lcdvp::drive_levels levels = nets.seg.read();
  EXPECT_EQ(levels.pins, 60);
  EXPECT_EQ(levels.rail(0), levels.active[0] ? levels.active_rail : levels.idle_rail);
  EXPECT_TRUE(levels == levels && !lcdvp::drive_levels{}.first_line);
  std::ostringstream printed;
  printed << levels;
  EXPECT_EQ(printed.str().size(), 60U);
  EXPECT_EQ(chip.pattern().lines, 33);
}

struct own_driver : lcdvp::frame_drive_if {
  lcdvp::drive_pattern pattern() override {
    lcdvp::drive_pattern made;
    made.com_pins = 34, made.seg_pins = 60, made.lines = 2;
    made.frame_period = 10ms;
    made.scanned.set(1), made.scanned.set(2);
    lcdvp::dot_matrix dots(34);
    dots[1].set(0);
    made.frames = {dots};
    made.rails = lcdvp::rail_volts{5_V, 4_V, 3_V, 2_V, 1_V, 0_V};
    return made;
  }
};

TEST(parts, a_panel_takes_a_driver_of_ones_own) {
  own_driver driver;
  lcdvp::panel sheet{"sheet", lcdvp::boards::hd66712_16x2().glass};
  sheet.frame(driver);
  sc_core::sc_start(1, sc_core::SC_MS);
  EXPECT_NEAR(sheet.exposure().rms(1, 0).value, std::sqrt(13), 0.001);

  lcdvp::pin_set some, more;
  some.set(3), more.set(lcdvp::pin_set::capacity - 1);
  EXPECT_TRUE(some.any() && !some.intersects(more) && some != more && some.words[0] == 8);
  more |= some;
  more.keep_first(4);
  EXPECT_TRUE(more == some);
}

TEST(parts, extension_drivers_follow_an_hd66730) {
  lcdvp::hd66730<> chip{"chip", lcdvp::boards::hd66730_10x4()};
  lcdvp::testing::bus_driver<> bus{"bus", chip};
  ladder_supply_signals supply{chip};
  extension_signals nets{chip};
  sc_signal<bool> comd, carried;
  sc_signal<lcdvp::drive_levels> com, seg;
  chip.comd(comd);
  lcdvp::segment_driver columns{"columns"};
  columns.cl1(nets.cl1), columns.cl2(nets.cl2), columns.d(nets.d), columns.m(nets.m);
  columns.d_out(carried), columns.seg(seg);
  lcdvp::common_driver rows{"rows", 29};
  rows.cl1(nets.cl1), rows.d(comd), rows.m(nets.m), rows.com(com);
  lcdvp::testing::simulate([&] {
    bus.reg(1, {0x7D});
    pass(30ms);
  });
  EXPECT_EQ(seg.read().pins, lcdvp::segment_driver::outputs);
  EXPECT_EQ(com.read().pins, 29);
  EXPECT_LT(supply.tripled.read(), 0);
}

template <class Chip>
void expect_a_key_to_interrupt(Chip& chip) {
  lcdvp::testing::bus_driver<> bus{"bus", chip};
  booster_signals supply{chip};
  lcdvp::key_matrix keys{"keys", 1ms};
  sc_signal<bool> irq_n, rs{"rs", true};
  sc_vector<sc_signal<bool>> port{"port", 3}, kst{"kst", lcdvp::key_strobes},
      kin{"kin", lcdvp::key_inputs};
  chip.irq_n(irq_n), chip.rs(rs), chip.port(port), chip.kst(kst), chip.kin(kin);
  keys.kst(kst), keys.kin(kin);
  lcdvp::key_rows heard{};
  keys.on_change([&](const lcdvp::key_rows& rows) { heard = rows; });
  lcdvp::testing::simulate([&] {
    bus.cmd({0x6C});  // IRE
    pass(5ms);
    EXPECT_TRUE(irq_n.read());
    keys.press(1, 4);
    pass(5ms);
    EXPECT_FALSE(irq_n.read());
    EXPECT_EQ(heard, (lcdvp::key_rows{0, 0x10, 0, 0}));
    keys.release(1, 4);
    pass(5ms);
    EXPECT_EQ(keys.connections(), lcdvp::key_rows{});
    EXPECT_THROW(keys.press(4, 0), std::out_of_range);
  });
}

TEST(ports, of_an_hd66726_scan_keys) {
  lcdvp::hd66726<> chip{"chip", lcdvp::boards::hd66726_16x5()};
  expect_a_key_to_interrupt(chip);
}

TEST(ports, of_a_display_scan_keys) {
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66726_16x5()};
  expect_a_key_to_interrupt(lcd);
  const lcdvp::key_matrix& own = lcd.keys();
  EXPECT_EQ(own.connections(), lcdvp::key_rows{});
}

TEST(ports, of_the_other_chips_can_be_bound) {
  lcdvp::hd66704<64> a{"a"};
  lcdvp::hd66712<64> b{"b", lcdvp::boards::hd66712_20x4()};
  lcdvp::hd66726<64> c{"c"};
  lcdvp::hd66730<0> d{"d"};
  lcdvp::hd66731<0> e{"e"};
  lcdvp::hd66751s<> f{"f"};
  lcdvp::display<0> g{"g", lcdvp::boards::hd66730_10x4()};
  for (const sc_core::sc_object* socket : std::initializer_list<const sc_core::sc_export_base*>{
           &a.parallel, &a.serial, &a.addressed, &b.parallel, &b.serial, &c.parallel, &c.serial,
           &c.addressed, &d.parallel, &d.serial, &e.parallel, &e.serial, &f.parallel, &g.parallel,
           &g.serial, &g.addressed}) {
    EXPECT_EQ(sc_core::sc_find_object(socket->name()), socket);
  }
  booster_signals a_supply{a}, f_supply{f};
  ladder_supply_signals e_supply{e}, g_supply{g};
  extension_signals b_extension{b}, g_extension{g};
  shared_signals g_nets{g, 5};
  sc_signal<bool> comd;
  g.comd(comd);
  sc_core::sc_clock clock{"clock", 20, sc_core::SC_US};
  c.osc1(clock);
  sc_signal<double> vlcd{"vlcd", 9};
  f.vlcd(vlcd);
  sc_core::sc_start(5, sc_core::SC_MS);
  EXPECT_EQ(f.supplies().vlcd, 9_V);
  EXPECT_EQ(e.chip().title, "HD66731");
  EXPECT_THROW(lcdvp::hd66704<>("wrong", lcdvp::boards::hd66712_16x2()), std::invalid_argument);
}

TEST(pins, go_from_a_master_through_a_transactor_on_each_kind_of_bus) {
  struct wired_display {
    lcdvp::display<> lcd;
    initiator cpu{sc_core::sc_gen_unique_name("cpu")};
    lcdvp::pin_master<> out{sc_core::sc_gen_unique_name("out"), lcd.bus()};
    lcdvp::pin_transactor<> in{sc_core::sc_gen_unique_name("in"), lcd.bus(), lcd.log()};
    sc_core::sc_signal_resolved rs, e, rw, cs_n, wr_n, rd_n, scl, sda, sod;
    sc_vector<sc_core::sc_signal_resolved> db{sc_core::sc_gen_unique_name("db"), 8};
    wired_display(lcdvp::board module, lcdvp::bus_kind kind)
        : lcd{sc_core::sc_gen_unique_name("lcd"), (module.bus = kind, module)} {}
  };
  wired_display m68{lcdvp::boards::hd66712_16x2(), lcdvp::bus_kind::m68_8};
  wired_display i80{lcdvp::boards::hd66726_16x5(), lcdvp::bus_kind::i80_8};
  wired_display spi{lcdvp::boards::hd66712_16x2(), lcdvp::bus_kind::serial};
  wired_display i2c{lcdvp::boards::hd66726_16x5(), lcdvp::bus_kind::serial};
  const auto wire = [&](auto side) {
    (m68.*side).rs(m68.rs), (m68.*side).e(m68.e), (m68.*side).rw(m68.rw), (m68.*side).db(m68.db);
    (i80.*side).rs(i80.rs), (i80.*side).wr_n(i80.wr_n), (i80.*side).rd_n(i80.rd_n);
    (i80.*side).db(i80.db), (spi.*side).sod(spi.sod);
    for (auto* on : {&spi, &i2c}) {
      (on->*side).cs_n(on->cs_n), (on->*side).scl(on->scl), (on->*side).sda(on->sda);
    }
  };
  wire(&wired_display::out);
  wire(&wired_display::in);
  for (auto* on : {&m68, &i80}) {
    on->cpu.socket.bind(on->out.parallel);
    on->in.parallel.bind(on->lcd.parallel);
    on->in.set_rs_bit(2);
  }
  spi.cpu.socket.bind(spi.out.serial);
  i2c.cpu.socket.bind(i2c.out.addressed);
  for (auto* on : {&spi, &i2c}) on->in.serial.bind(on->lcd.serial);
  lcdvp::testing::simulate([&] {
    m68.cpu.write(0, {0x0C}), m68.cpu.write(4, {'A'});
    i80.cpu.write(0, {0x34}), i80.cpu.write(4, {'A'});
    spi.cpu.write(0, {0xF8, 0x30, 0x00}), spi.cpu.write(0, {0xFA, 0x80, 0x20});
    i2c.cpu.write(0x38, {0x34}), i2c.cpu.write(0x39, {'A'});
  });
  for (auto* on : {&m68, &i80, &spi, &i2c}) {
    EXPECT_EQ(on->lcd.text()[0][0], 'A') << on->lcd.name();
    EXPECT_GE(on->in.cycles(), 2U);
    EXPECT_FALSE(on->in.margins().empty());
    for (const lcdvp::timing_margin& each : on->in.margins()) EXPECT_GE(each.margin(), 0ns);
  }
}

TEST(pins, may_have_two_states) {
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  lcdvp::two_state_transactor<> pins{"pins", lcd.bus(), lcd.log()};
  sc_signal<bool> rs, rw, e, db_oe, master_oe;
  sc_signal<std::uint32_t> db_in, db_out;
  pins.parallel.bind(lcd.parallel);
  pins.rs(rs), pins.rw(rw), pins.e(e);
  pins.db_in(db_in), pins.db_out(db_out), pins.db_oe(db_oe), pins.master_oe(master_oe);
  lcdvp::testing::simulate([&] {
    db_in = 0x85, master_oe = true;
    for (const bool level : {false, true, false}) e = level, pass(50us);
    rw = true, master_oe = false;
    for (const bool level : {false, true}) e = level, pass(50us);
  });
  EXPECT_TRUE(db_oe.read());
  EXPECT_EQ(db_out.read(), 5U);
  EXPECT_EQ(pins.sda_in.size() + pins.sda_out.size() + pins.scl.size() + pins.cs_n.size() +
                pins.wr_n.size() + pins.rd_n.size() + pins.serial.size(),
            0);
}

struct own_chip : lcdvp::bus_target {
  std::uint16_t written = 0;
  void write_cycle(lcdvp::picoseconds, bool, std::uint16_t data) override { written = data; }
  std::uint16_t read_cycle(lcdvp::picoseconds, bool) override { return 0x5A; }
  void select(lcdvp::picoseconds, bool) override {}
  std::optional<bool> serial_output(lcdvp::picoseconds) override { return {}; }
  std::optional<bool> shift(lcdvp::picoseconds, bool) override { return {}; }
};

TEST(pins, are_decoded_without_the_kernel) {
  namespace pin = lcdvp::pin;
  static_assert((pin::data | pin::rs | pin::rw | pin::e | pin::cs | pin::wr | pin::rd | pin::scl |
                 pin::sda | pin::sod) == 0x1FF'FFFF);
  lcdvp::hd66712<> model{"model"};
  own_chip chip;
  lcdvp::violation_log log{"HD66712"};
  const std::unique_ptr<lcdvp::pin_decoder> decoder =
      lcdvp::make_pin_decoder(model.bus(), chip, log);
  decoder->set_sample_period(0ns);
  lcdvp::pin_levels levels;
  levels.driven = pin::data | pin::rs | pin::rw | pin::e | pin::cs;
  levels.unknown = 0;
  const auto at = [&](lcdvp::picoseconds now, std::uint32_t high) {
    levels.high = high;
    decoder->edge(now, levels);
  };
  at(0us, 0x41), at(1us, 0x41 | pin::e), at(1100ns, 0x41);
  levels.driven &= ~pin::data;
  at(5us, pin::rw), at(6us, pin::rw | pin::e);
  EXPECT_EQ(chip.written, 0x41);
  EXPECT_LT(decoder->next_change(6us), 7us);
  EXPECT_EQ(decoder->chip_levels(7us).high, 0x5AU);
  EXPECT_TRUE(decoder->chip_levels(7us) != levels && levels == levels);
  EXPECT_EQ(decoder->cycles(), 2U);
  EXPECT_EQ(log.entries().at(0).symbol, "PWEH");
  int broken = 0;
  for (const lcdvp::timing_margin& each : decoder->margins()) {
    if (each.margin() >= 0ns) continue;
    ++broken;
    EXPECT_TRUE(each.symbol == "PWEH" && each.cycle == "write" && each.judged && !each.maximum);
    EXPECT_TRUE(each.limit == 230ns && each.measured == 100ns);
  }
  EXPECT_EQ(broken, 1);
}

TEST(masters, reach_a_display_through_its_sockets) {
  struct host : sc_core::sc_module {
    lcdvp::socket_master<32> master;
    explicit host(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}
  } cpu{"cpu"};
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  lcdvp::display<> other{"other", lcdvp::boards::hd66704_16x2()};
  cpu.master.parallel.bind(lcd.parallel);
  cpu.master.serial.bind(other.serial);
  cpu.master.set_rs_bit(2);
  lcdvp::testing::simulate([&] {
    lcdvp::bus_target& target = cpu.master;
    target.write_cycle(1ms, false, 0x87);
    EXPECT_EQ(target.read_cycle(2ms, false), 7);
    target.select(3ms, true);
    EXPECT_FALSE(target.serial_output(3ms));
    EXPECT_FALSE(target.shift(4ms, false));
    target.select(5ms, false);
  });
}

TEST(backpack, drives_a_display_or_a_decoder) {
  lcdvp::board module = lcdvp::boards::hd66712_16x2();
  module.bus = lcdvp::bus_kind::m68_4;
  lcdvp::display<> lcd{"lcd", module};
  lcdvp::pcf8574_backpack<> backpack{"backpack", lcd, 0x20};
  own_chip chip;
  lcdvp::violation_log log;
  const auto decoder = lcdvp::make_pin_decoder(lcd.bus(), chip, log);
  lcdvp::pcf8574_backpack<32> loose{"loose", *decoder};
  initiator first{"first"}, second{"second"};
  first.socket.bind(backpack.i2c);
  second.socket.bind(loose.i2c);
  EXPECT_EQ(backpack.port(), 0xFF);
  lcdvp::testing::simulate([&] {
    first.write(0x20, {0x08});
    second.write(0x27, {0x00, 0x30, 0x34, 0x30});
  });
  EXPECT_TRUE(backpack.backlight() && !loose.backlight());
  EXPECT_EQ(chip.written, 3);
}

TEST(window, is_refused_without_a_desktop) {
  for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "SDL_VIDEODRIVER"}) {
    unsetenv(name);
  }
  lcdvp::display<64> lcd{"lcd", lcdvp::boards::hd66726_16x5()};
  lcdvp::window_options options{"Title", true, true};
  options.title = "Mine";
  options.paced = options.stops_simulation = false;
  const auto show = [&] {
    lcdvp::window plain{"plain", lcd}, view{"view", lcd, options};
    if (!view.is_open()) view.wait_until_closed();
  };
  EXPECT_THROW(show(), std::runtime_error);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
