// Uses every name that the pages in this folder add to those of 0.1.0, with the members that they
// and the headers document. Each test needs a process of its own.
#include <tlm_utils/simple_initiator_socket.h>

#include <fstream>
#include <functional>
#include <lcdvp/backpack_wiring.hpp>
#include <lcdvp/backpacks.hpp>
#include <lcdvp/bus_driver.hpp>
#include <lcdvp/device.hpp>
#include <lcdvp/display.hpp>
#include <lcdvp/hd44780.hpp>
#include <lcdvp/hint.hpp>
#include <lcdvp/matchers.hpp>
#include <lcdvp/pcf8574_backpack.hpp>
#include <lcdvp/pin_transactor.hpp>
#include <lcdvp/settings.hpp>
#include <lcdvp/snapshot.hpp>
#include <lcdvp/version.hpp>
#include <sstream>

#if LCDVP_VERSION < 200 || \
    LCDVP_VERSION != LCDVP_VERSION_MAJOR * 10000 + LCDVP_VERSION_MINOR * 100 + LCDVP_VERSION_PATCH
#error "the version's macros do not agree"
#endif

namespace {

using namespace lcdvp::literals;
using lcdvp::testing::simulate;
using sc_core::sc_signal;
using sc_core::sc_vector;
using bytes = std::vector<std::uint8_t>;
using rows = std::vector<std::string>;
namespace boards = lcdvp::boards;

void pass(lcdvp::picoseconds time) { sc_core::wait(lcdvp::to_sc_time(time)); }

rows trimmed(rows text) {
  for (std::string& row : text) row.erase(row.find_last_not_of(' ') + 1);
  return text;
}

lcdvp::board on_four_bits(lcdvp::board module) {
  module.bus = lcdvp::bus_kind::m68_4;
  return module;
}

bool has_rule(const std::vector<lcdvp::violation>& all, const std::string& name) {
  for (const lcdvp::violation& each : all) {
    if (each.rule == name) return true;
  }
  return false;
}

// A device whose cycles are 100 us apart, which is enough for all but a clear or a return home.
struct slow_host {
  lcdvp::device lcd;
  lcdvp::picoseconds now{};
  explicit slow_host(const lcdvp::board& module) : lcd{module} {}

  void cmd(const bytes& words) {
    for (const auto word : words) lcd.write(now += 100us, false, word);
  }
  void print(const std::string& text) {
    for (const std::uint16_t word : lcd.encode(text)) lcd.write(now += 100us, true, word);
  }
  std::uint16_t status() { return lcd.read(now += 100us, false); }
  rows text() const { return trimmed(lcd.text(now)); }
};

struct initiator : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<initiator> socket{"socket"};
  explicit initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}

  // Waits for the delay that the target adds, and for 100 us more.
  tlm::tlm_response_status send(tlm::tlm_command command, unsigned address, bytes& content) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(content.data());
    payload.set_data_length(content.size());
    payload.set_streaming_width(content.size());
    sc_core::sc_time delay;
    socket->b_transport(payload, delay);
    sc_core::wait(delay + lcdvp::to_sc_time(100us));
    return payload.get_response_status();
  }
  void write(unsigned address, bytes content) {
    EXPECT_EQ(send(tlm::TLM_WRITE_COMMAND, address, content), tlm::TLM_OK_RESPONSE);
  }
  int read(unsigned address) {
    bytes content{0};
    EXPECT_EQ(send(tlm::TLM_READ_COMMAND, address, content), tlm::TLM_OK_RESPONSE);
    return content[0];
  }
  bytes ram(unsigned address, unsigned count) {
    bytes content(count);
    tlm::tlm_generic_payload payload;
    payload.set_read();
    payload.set_address(address);
    payload.set_data_ptr(content.data());
    payload.set_data_length(count);
    EXPECT_EQ(socket->transport_dbg(payload), count);
    return content;
  }
};

struct cycle_host : sc_core::sc_module {
  lcdvp::socket_master<> master;
  explicit cycle_host(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}
};

TEST(boards, include_the_usual_modules) {
  for (const lcdvp::board& module :
       {boards::hd44780_8x2(), boards::hd44780_16x1(), boards::hd44780_16x2(),
        boards::hd44780_16x4(), boards::hd44780_20x2(), boards::hd44780_20x4(),
        boards::hd44780_24x2(), boards::hd44780_40x2(), boards::hd44780_40x4()}) {
    const rows text = lcdvp::device{module}.text(0s);
    EXPECT_EQ(module.name,
              "hd44780-" + std::to_string(text.at(0).size()) + 'x' + std::to_string(text.size()));
    EXPECT_EQ(module.chips, module.name == "hd44780-40x4" ? 2 : 1);
    EXPECT_EQ(module.v0, 0.5_V);
    EXPECT_FALSE(module.logic || module.internal_reset_fails);
    const lcdvp::glass_colours unlit = module.glass.unlit.value();
    EXPECT_TRUE(unlit.background.green < module.glass.background.green &&
                unlit.ink.green < unlit.background.green);
  }
  EXPECT_GE(boards::all().size(), 20U);
  const lcdvp::chip_info& chip = lcdvp::chip_named("hd44780");
  EXPECT_EQ(chip.title, "HD44780U");
  EXPECT_TRUE(chip.has_internal_reset && !chip.has_booster && !chip.has_reset_pin);
}

TEST(boards, take_settings_as_text) {
  lcdvp::board module = boards::hd66712_16x2();
  lcdvp::apply_setting(module, "bus=68-4");
  lcdvp::apply_setting(module, "vcc=3.3V");
  lcdvp::apply_setting(module, "logic=3V");
  lcdvp::apply_setting(module, "internal_reset=fails");
  EXPECT_THROW(lcdvp::apply_setting(module, "bus=80-16"), std::runtime_error);
  EXPECT_TRUE(module.bus == lcdvp::bus_kind::m68_4 && module.internal_reset_fails);
  EXPECT_DOUBLE_EQ(module.vcc.value, 3.3);
  EXPECT_DOUBLE_EQ(module.logic.value().value, 3);
}

TEST(device, shows_what_it_is_sent) {
  slow_host host{boards::hd44780_16x2()};
  lcdvp::device& lcd = host.lcd;
  EXPECT_EQ(lcd.board().name, "hd44780-16x2");
  EXPECT_EQ(lcd.chip().name, "hd44780");
  EXPECT_EQ(lcd.bus().kind, lcdvp::bus_kind::m68_8);
  host.cmd({0x38, 0x0E});
  host.print("Hi");
  // Table 6 gives 37 us for a write, and the address follows 4 us later or so.
  EXPECT_TRUE(lcd.ready_at() >= host.now + 37us && lcd.ready_at() < host.now + 45us);
  EXPECT_EQ(host.status(), 2);
  EXPECT_EQ(host.text(), (rows{"Hi", ""}));
  EXPECT_THROW(lcd.encode("東"), std::invalid_argument);

  const lcdvp::chip_state state = lcd.state(host.now);
  EXPECT_TRUE(state.at("AC") == 2 && state.at("I/D") == 1 && state.at("N") == 1);
  std::ostringstream dumped;
  lcd.dump(dumped);
  EXPECT_NE(dumped.str().find("AC"), std::string::npos);

  const lcdvp::snapshot seen = lcd.snapshot(1s);
  EXPECT_TRUE(lcdvp::testing::shows_text({"Hi"}).Matches(seen));
  EXPECT_TRUE(lcdvp::testing::shows_dots(3, 0, {"#####"}).Matches(seen));
  EXPECT_TRUE(seen.time == 1s && seen.state == state && seen.pins.empty());
  const lcdvp::cursor_place cursor = seen.cursor.value();
  EXPECT_TRUE(cursor.row == 1 && cursor.column == 3);
  EXPECT_NEAR(seen.vrms.max.value, 1.42, 0.01);
  EXPECT_NEAR(seen.vrms.min.value, 1.10, 0.01);
  EXPECT_NEAR(seen.exposure.frame_rate.value, 84.4, 0.1);
  EXPECT_EQ(lcd.picture(1s).width, 4 * lcd.picture(1s, 2).width);
  EXPECT_TRUE(lcd.passed(1s, lcdvp::severity::warning) && lcd.violations(1s).empty());
}

TEST(device, tells_its_listeners) {
  slow_host host{boards::hd44780_16x2()};
  lcdvp::device& lcd = host.lcd;
  std::vector<lcdvp::access> accesses;
  int words = 0, heard = 0;
  lcd.trace_accesses([&](const lcdvp::access& each) { accesses.push_back(each); });
  lcd.trace_accesses([&](const lcdvp::access&) { ++words; });
  lcd.log().add_listener([&](const lcdvp::violation&) { ++heard; });
  host.cmd({0x38});
  host.print("Hello");
  lcd.write(host.now + 1us, true, '!');
  EXPECT_TRUE(heard == 1 && words == 7 && accesses.back().lost);
  EXPECT_EQ(accesses.at(0).instruction, "function set");
  EXPECT_EQ(accesses.at(0).fields.at("DL"), 1);
  EXPECT_TRUE(accesses.at(2).fields.at("address") == 1 && accesses.at(2).fields.at("data") == 'e');
  EXPECT_TRUE(accesses.at(0).chip == 0 && !accesses.at(0).late);
  EXPECT_EQ(lcd.violations(1s).at(0).rule, "write-while-busy");
  EXPECT_FALSE(lcd.passed(1s) || lcd.log().passed());

  const lcdvp::hint cause = lcd.hints(1s).at(0);
  EXPECT_EQ(cause.name, "display-off");
  EXPECT_TRUE(cause.time <= 1s && cause.origin.where.empty());
  EXPECT_FALSE(cause.message.empty() || cause.advice.empty());

  lcd.log().clear();
  EXPECT_TRUE(lcd.passed(1s) && lcd.log().passed(lcdvp::severity::warning));
  lcd.write(500ms, false, 0x0C);
  EXPECT_TRUE(lcd.late_accesses() == 1 && accesses.back().late && accesses.back().time == 1s);
  lcd.trace_accesses(nullptr);
  lcd.log().add_listener(nullptr);
  lcd.write(1100ms, true, '!'), lcd.write(1100ms + 1us, true, '!');
  EXPECT_TRUE(heard == 1 && words == 8 && !lcd.passed(2s));
}

TEST(device, is_a_value_that_can_be_saved) {
  slow_host host{boards::hd44780_16x2()};
  host.cmd({0x38, 0x0C});
  host.print("A");
  lcdvp::device copy = host.lcd, other{host.lcd.board()};
  const bytes saved = host.lcd.save();
  other.load(saved);
  copy.write(1ms, true, 'B');
  other.write(1ms, true, 'C');
  EXPECT_EQ(host.text().at(0), "A");
  EXPECT_EQ(trimmed(other.text(2ms)).at(0), "AC");
  other = copy;
  lcdvp::device moved = std::move(other);
  other = std::move(moved);
  EXPECT_THROW(other.load(bytes(saved.begin(), saved.end() - 1)), std::invalid_argument);
  EXPECT_THROW(other.load(lcdvp::device{boards::hd44780_8x2()}.save()), std::invalid_argument);
  EXPECT_EQ(trimmed(other.text(2ms)).at(0), "AB");
}

TEST(device, has_two_chips_on_the_largest_module) {
  slow_host host{boards::hd44780_40x4()};
  int last_chip = -1;
  host.lcd.trace_accesses([&](const lcdvp::access& each) { last_chip = each.chip; });
  host.lcd.select_chips(3);
  host.cmd({0x38, 0x0C});
  host.lcd.select_chips(1);
  host.print("one");
  host.lcd.select_chips(2);
  host.print("second");
  EXPECT_EQ(last_chip, 1);
  EXPECT_EQ(host.text(), (rows{"one", "", "second", ""}));
  EXPECT_EQ(host.lcd.state(host.now).at("U2_AC"), 6);
}

TEST(device, takes_serial_bits_a_reset_and_keys) {
  lcdvp::device lcd{boards::hd66726_16x5()};
  lcd.set_reset(0s, true);
  EXPECT_EQ(lcd.ready_at(), lcdvp::never);
  lcd.set_reset(lcd.reset_pulse(), false);
  lcdvp::picoseconds now = lcd.ready_at();
  // The chip initialises for 1000 clocks of 50 kHz.
  EXPECT_NEAR(lcdvp::in_seconds(now - lcd.reset_pulse()), 0.020, 1e-4);
  const auto exchange = [&](unsigned byte) {
    unsigned answer = 0;
    for (int bit = 7; bit >= 0; --bit) {
      answer = answer << 1 | lcd.shift(now += 10us, (byte >> bit & 1) != 0).value_or(true);
    }
    return answer;
  };
  const auto second_scan_register = [&] {
    lcd.select(now += 10ms, true);
    EXPECT_EQ(exchange(0x71), 0xFFU);
    exchange(0);
    const unsigned keys = exchange(0);
    lcd.select(now += 10us, false);
    return keys;
  };
  lcd.press(now, 1, 4);
  EXPECT_EQ(second_scan_register(), 0x10U);
  lcd.release(now, 1, 4);
  EXPECT_EQ(second_scan_register(), 0U);
  const lcdvp::chip_state state = lcd.state(now);
  EXPECT_TRUE(state.count("CT") == 1 && state.count("NL") == 1);
  EXPECT_THROW(lcd.write(now, false, 0), std::logic_error);
  EXPECT_THROW(lcd.set_v0(now, 0_V), std::logic_error);
  EXPECT_THROW(lcd.text(-1s), std::invalid_argument);
}

TEST(device, checks_the_timing_of_its_pins) {
  namespace pin = lcdvp::pin;
  lcdvp::device lcd{boards::hd44780_40x4()};
  lcdvp::pin_decoder& pins = lcd.pins();
  const auto at = [&](lcdvp::picoseconds now, std::uint32_t high) {
    pins.edge(now, {high, pin::data | pin::rs | pin::rw | pin::e | pin::e2 | pin::cs, 0});
  };
  at(0us, 0x85), at(1us, 0x85 | pin::e2), at(1200ns, 0x85);
  EXPECT_TRUE(lcd.state(1ms).at("U2_AC") == 5 && lcd.state(1ms).at("AC") == 0);
  EXPECT_EQ(lcd.violations(1ms).at(0).symbol, "PWEH");
}

TEST(device, follows_its_surroundings) {
  slow_host host{boards::hd44780_16x2()};
  lcdvp::device& lcd = host.lcd;
  host.cmd({0x38, 0x0C});
  lcd.set_vcc(1ms, 3.3_V);
  lcd.set_v0(1ms, lcdvp::volts{-1.2});
  EXPECT_NEAR(lcd.snapshot(1s).supplies.vlcd.value, 4.5, 0.001);
  EXPECT_TRUE(lcd.snapshot(1s).exposure.backlight);
  const int lit = lcd.picture(1s).pixels.at(0).green;
  lcd.set_backlight(false);
  EXPECT_FALSE(lcd.snapshot(1s).exposure.backlight);
  EXPECT_LT(lcd.picture(1s).pixels.at(0).green, lit);
  lcd.set_temperature(1s, 40);
  EXPECT_THROW(lcd.set_temperature(1s, 121), std::invalid_argument);
  EXPECT_THROW(lcd.shift(1s, true), std::logic_error);
  EXPECT_THROW(lcd.press(1s, 0, 0), std::logic_error);

  slow_host other{boards::hd66712_16x2()};
  other.cmd({0x38, 0x0C});
  const lcdvp::volts before = other.lcd.snapshot(1s).vrms.max;
  other.lcd.set_contrast(1s, 20_kohm);
  EXPECT_LT(other.lcd.snapshot(2s).vrms.max, before);
}

TEST(device, suffers_the_faults_that_it_is_given) {
  slow_host host{boards::hd44780_16x2()};
  host.cmd({0x38, 0x0C});
  host.lcd.inject_fault("busy");
  EXPECT_EQ(host.status(), 0x80);
  for (const char* fault :
       {"stuck DB1 1", "stuck DB0 0", "open DB5", "drop strobe", "extra strobe after 1"}) {
    host.lcd.clear_faults();
    host.lcd.inject_fault(fault);
    host.print("A");
  }
  host.lcd.clear_faults();
  EXPECT_EQ(host.text().at(0), "C@aA");
  EXPECT_THROW(host.lcd.inject_fault("rust"), std::invalid_argument);
}

TEST(display, can_be_watched_without_its_width) {
  lcdvp::display<64> wide{"wide", boards::hd66712_16x2()};
  lcdvp::testing::bus_driver<64> bus{"bus", wide};
  lcdvp::any_display& lcd = wide;
  sc_core::sc_trace_file* const file = sc_core::sc_create_vcd_trace_file("registers");
  sc_trace(file, lcd, "lcd");
  const sc_core::sc_event& changed = lcd.changed_event();
  const sc_core::sc_event& frame = lcd.frame_event();
  // Says whether the event comes within two frames.
  const auto comes = [](const sc_core::sc_event& event) {
    const sc_core::sc_time limit{30, sc_core::SC_MS}, start = sc_core::sc_time_stamp();
    sc_core::wait(limit, event);
    return sc_core::sc_time_stamp() < start + limit;
  };
  simulate([&] {
    bus.cmd({0x38});
    bus.print("Hello");
    pass(100ms);
    EXPECT_EQ(lcd.hints().at(0).name, "display-off");
    bus.cmd({0x0C});
    EXPECT_TRUE(comes(changed));
    pass(2s);
    EXPECT_FALSE(comes(changed));
    EXPECT_TRUE(comes(frame));
    lcd.set_contrast(11_kohm);
    EXPECT_TRUE(comes(changed));
  });
  sc_core::sc_close_vcd_trace_file(file);
  std::ostringstream traced, dumped;
  traced << std::ifstream{"registers.vcd"}.rdbuf();
  EXPECT_NE(traced.str().find("I_D"), std::string::npos);
  lcd.dump(dumped);
  EXPECT_NE(dumped.str().find("AC"), std::string::npos);
  EXPECT_EQ(lcd.state().at("AC"), 5);
  EXPECT_EQ(lcd.board().ladder.contrast, 11_kohm);
  EXPECT_TRUE(lcd.hints().empty() && lcd.passed(lcdvp::severity::warning));
}

TEST(display, has_faults_a_backlight_and_a_state_as_a_device_does) {
  lcdvp::display<> lcd{"lcd", boards::hd44780_16x2()}, twin{"twin", boards::hd44780_16x2()};
  lcdvp::testing::bus_driver<> bus{"bus", lcd};
  simulate([&] {
    bus.cmd({0x38, 0x0C});
    bus.print("Hi");
    lcd.inject_fault("busy");
    EXPECT_EQ(bus.status(), 0x82);
    lcd.clear_faults();
    EXPECT_EQ(bus.status(), 0x02);
    lcd.set_backlight(false);
    twin.load(lcd.save());
  });
  EXPECT_FALSE(lcd.exposure().backlight);
  EXPECT_EQ(trimmed(twin.text()), (rows{"Hi", ""}));
  lcdvp::device plain{lcd.board()};
  plain.load(lcd.save());
  EXPECT_EQ(plain.text(1s), lcd.text());
  EXPECT_THROW(twin.load({1, 2, 3}), std::invalid_argument);
}

TEST(controller, gives_a_verdict_and_maps_severities) {
  using sc_core::sc_report_handler;
  lcdvp::display<> lcd{"lcd", boards::hd44780_16x2()};
  cycle_host cpu{"cpu"};
  lcdvp::socket_master<>& master = cpu.master;
  master.parallel.bind(lcd.parallel);
  lcdvp::controller& chip = lcd;
  sc_report_handler::set_actions("/lcdvp/write-while-busy", sc_core::SC_DISPLAY);
  simulate([&] {
    master.write_cycle(1ms, false, 0x01);
    EXPECT_TRUE(chip.passed());
    master.write_cycle(2ms, true, 'A');
    EXPECT_FALSE(chip.passed());
    EXPECT_EQ(sc_report_handler::get_count(sc_core::SC_WARNING), 1);
    chip.log().clear();
    chip.map_severities(true);
    master.write_cycle(2100us, true, 'A');
    EXPECT_EQ(sc_report_handler::get_count(sc_core::SC_ERROR), 1);
    chip.map_severities();
    master.write_cycle(10ms, true, 'A');
    master.write_cycle(9ms, true, 'B');
  });
  EXPECT_EQ(chip.late_accesses(), 1U);
  EXPECT_EQ(sc_report_handler::get_count("/lcdvp/late-access", sc_core::SC_INFO), 1);
}

TEST(controller, judges_a_lasting_state_at_the_stop) {
  lcdvp::board pale = boards::hd44780_16x2();
  pale.v0 = 1.9_V;
  lcdvp::display<> lcd{"lcd", pale};
  lcdvp::testing::bus_driver<> bus{"bus", lcd};
  simulate([&] {
    bus.cmd({0x38, 0x0C});
    bus.print("Hi");
    pass(1s);
  });
  sc_core::sc_stop();
  EXPECT_EQ(sc_core::sc_report_handler::get_count("/lcdvp/low-contrast"), 1);
  EXPECT_TRUE(lcd.passed() && !lcd.passed(lcdvp::severity::warning));
}

TEST(ports, of_an_hd44780_can_be_bound) {
  lcdvp::hd44780<> chip{"chip"};
  lcdvp::hd44780<64> other{"other", boards::hd44780_16x2()};
  lcdvp::display<> lcd{"lcd", boards::hd44780_16x2()};
  initiator cpu{"cpu"};
  cpu.socket.bind(chip.parallel);
  sc_signal<double> vcc{"vcc", 5}, v0{"v0", 1};
  sc_signal<bool> cl1, cl2, d, m;
  sc_signal<lcdvp::drive_levels> com, seg;
  sc_vector<sc_signal<double>> rails{"rails", lcdvp::rail_count};
  chip.vcc(vcc), chip.v0(v0), chip.com(com), chip.seg(seg), chip.rails(rails);
  other.cl1(cl1), other.cl2(cl2), other.d(d), other.m(m);
  lcd.v0(v0);
  simulate([&] {
    cpu.write(4, {'A'});
    pass(1ms);
    sc_core::wait(cl1.posedge_event());
  });
  EXPECT_EQ(cpu.ram(0x1000, 2), (bytes{'A', ' '}));
  EXPECT_TRUE(com.read().pins == 16 && seg.read().pins == 40);
  EXPECT_NEAR(chip.supplies().vlcd.value, 4, 0.001);
  EXPECT_NEAR(lcd.supplies().vlcd.value, 4, 0.001);
}

TEST(sockets, hold_a_serial_frame_open) {
  lcdvp::display<> left{"left", boards::hd66712_16x2()}, right{"right", boards::hd66726_16x5()};
  initiator spi{"spi"}, i2c{"i2c"};
  spi.socket.bind(left.serial);
  i2c.socket.bind(right.addressed);
  const sc_core::sc_time delay;
  simulate([&] {
    left.serial.select(delay);
    for (const std::uint8_t byte : {0xFA, 0x80, 0x20}) spi.write(0, {byte});
    left.serial.deselect(delay);
    left.serial.select(), left.serial.deselect();

    right.addressed.start(delay);
    for (const std::uint8_t byte : {'A', 'B'}) i2c.write(0x39, {byte});
    right.addressed.stop(delay);
    right.addressed.start(), right.addressed.stop();
  });
  EXPECT_EQ(left.board().bus, lcdvp::bus_kind::serial);
  EXPECT_EQ(spi.ram(0x1000, 2), (bytes{'A', ' '}));
  EXPECT_EQ(i2c.ram(0x1000, 2), (bytes{'A', 'B'}));
  EXPECT_TRUE(left.passed() && right.passed());
}

TEST(pins, reach_two_chips) {
  lcdvp::display<> lcd{"lcd", boards::hd44780_40x4()};
  initiator cpu{"cpu"};
  lcdvp::pin_master<> out{"out", lcd.bus()};
  lcdvp::pin_transactor<> in{"in", lcd.bus(), lcd.log()};
  sc_core::sc_signal_resolved rs, rw, e, e2;
  sc_vector<sc_core::sc_signal_resolved> db{"db", 8};
  out.rs(rs), out.rw(rw), out.e(e), out.e2(e2), out.db(db);
  in.rs(rs), in.rw(rw), in.e(e), in.e2(e2), in.db(db);
  cpu.socket.bind(out.parallel);
  in.parallel.bind(lcd.parallel);
  simulate([&] {
    cpu.write(16, {0x38}), cpu.write(16, {0x0C});
    cpu.write(4, {'1'}), cpu.write(12, {'2'}), cpu.write(20, {'+'});
  });
  EXPECT_EQ(trimmed(lcd.text()), (rows{"1+", "", "2+", ""}));
  EXPECT_TRUE(lcd.passed());
}

TEST(pins, of_a_master_hold_a_frame_open) {
  lcdvp::display<> lcd{"lcd", boards::hd66726_16x5()};
  initiator spi{"spi"}, i2c{"i2c"};
  lcdvp::pin_master<> out{"out", lcd.bus()};
  lcdvp::pin_transactor<> in{"in", lcd.bus(), lcd.log()};
  sc_core::sc_signal_resolved cs_n, scl, sda;
  out.cs_n(cs_n), out.scl(scl), out.sda(sda);
  in.cs_n(cs_n), in.scl(scl), in.sda(sda);
  spi.socket.bind(out.serial);
  i2c.socket.bind(out.addressed);
  in.serial.bind(lcd.serial);
  simulate([&] {
    out.serial.select();
    spi.write(0, {0x72}), spi.write(0, {'A'});
    EXPECT_EQ(cs_n.read(), sc_dt::SC_LOGIC_0);
    out.serial.deselect();
    out.addressed.start();
    i2c.write(0x39, {'B'}), i2c.write(0x39, {'C'});
    out.addressed.stop();
    pass(1ms);
    EXPECT_EQ(cs_n.read(), sc_dt::SC_LOGIC_1);
  });
  EXPECT_EQ(lcd.state().at("AC"), 3);
}

struct hasty_initiator : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<hasty_initiator> socket{"socket"};
  bool answered = false;
  explicit hasty_initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {
    socket.register_nb_transport_bw(this, &hasty_initiator::answer);
  }
  tlm::tlm_sync_enum answer(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                            sc_core::sc_time& /*delay*/) {
    answered = phase == tlm::BEGIN_RESP && payload.is_response_ok();
    return tlm::TLM_COMPLETED;
  }
};

TEST(pins, of_a_master_serve_a_call_that_does_not_block) {
  lcdvp::display<> lcd{"lcd", boards::hd44780_16x2()};
  hasty_initiator cpu{"cpu"};
  lcdvp::pin_master<> out{"out", lcd.bus()};
  lcdvp::pin_transactor<> in{"in", lcd.bus(), lcd.log()};
  sc_core::sc_signal_resolved rs, rw, e;
  sc_vector<sc_core::sc_signal_resolved> db{"db", 8};
  out.rs(rs), out.rw(rw), out.e(e), out.db(db);
  in.rs(rs), in.rw(rw), in.e(e), in.db(db);
  cpu.socket.bind(out.parallel);
  in.parallel.bind(lcd.parallel);
  simulate([&] {
    std::uint8_t set_address = 0x85;
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_data_ptr(&set_address);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_core::sc_time delay;
    EXPECT_EQ(cpu.socket->nb_transport_fw(payload, phase, delay), tlm::TLM_ACCEPTED);
    EXPECT_FALSE(cpu.answered);
    pass(1ms);
  });
  EXPECT_TRUE(cpu.answered);
  EXPECT_EQ(lcd.state().at("AC"), 5);
}

struct own_chips : lcdvp::bus_target {
  unsigned chosen = 0, written = 0;
  void select_chips(unsigned mask) override { chosen = mask; }
  void write_cycle(lcdvp::picoseconds, bool, std::uint16_t) override { written |= chosen; }
  std::uint16_t read_cycle(lcdvp::picoseconds, bool) override { return 0; }
  void select(lcdvp::picoseconds, bool) override {}
  std::optional<bool> serial_output(lcdvp::picoseconds) override { return {}; }
  std::optional<bool> shift(lcdvp::picoseconds, bool) override { return {}; }
};

TEST(masters, choose_between_two_chips) {
  namespace pin = lcdvp::pin;
  lcdvp::display<> lcd{"lcd", boards::hd44780_40x4()};
  own_chips chips;
  lcdvp::violation_log log;
  const auto decoder = lcdvp::make_pin_decoder(lcd.bus(), chips, log);
  const std::uint32_t driven = pin::data | pin::rs | pin::rw | pin::e | pin::e2 | pin::cs;
  decoder->edge(0us, {0, driven}), decoder->edge(1us, {pin::e2, driven});
  decoder->edge(2us, {0, driven});
  EXPECT_EQ(chips.written, 2U);

  cycle_host cpu{"cpu"};
  cpu.master.parallel.bind(lcd.parallel);
  simulate([&] {
    cpu.master.select_chips(2);
    cpu.master.write_cycle(1ms, false, 0x87);
    pass(2ms);
  });
  EXPECT_TRUE(lcd.state().at("AC") == 0 && lcd.state().at("U2_AC") == 7);
}

// Starts a module and writes a letter, by handing `put` each byte for the expander's pins.
void greet(const lcdvp::backpack_wiring& wiring, int strobe,
           const std::function<void(std::uint8_t)>& put) {
  const unsigned light = wiring.backlight_active_low ? 0 : 1U << wiring.backlight.value();
  const auto nibble = [&](bool rs, unsigned value) {
    unsigned pins = light | (rs ? 1U << wiring.rs : 0);
    for (int line = 0; line < 4; ++line) pins |= (value >> line & 1) << wiring.data.at(line);
    put(pins), put(pins | 1U << strobe), put(pins);
    pass(5ms);
  };
  for (const unsigned value : {3, 3, 3, 2, 2, 8, 0, 1, 0, 0xC}) nibble(false, value);
  nibble(true, 4), nibble(true, 1);
}

TEST(backpacks, of_each_kind_drive_a_module) {
  const lcdvp::board module = on_four_bits(boards::hd44780_16x2());
  lcdvp::display<> a{"a", module}, b{"b", module}, c{"c", module};
  lcdvp::pcf8574_backpack<> pcf{"pcf", a};
  lcdvp::mcp23008_backpack<> mcp{"mcp", b};
  lcdvp::hc595_backpack<> shifter{"shifter", c};
  initiator first{"first"}, second{"second"}, third{"third"};
  first.socket.bind(pcf.i2c);
  second.socket.bind(mcp.i2c);
  third.socket.bind(shifter.spi);
  using wiring = lcdvp::backpack_wiring;
  EXPECT_TRUE(pcf.port() == 0xFF && mcp.port() == 0 && shifter.port() == 0);
  simulate([&] {
    greet(wiring::pcf8574(), 2, [&](std::uint8_t pins) { first.write(0x27, {pins}); });
    EXPECT_EQ(second.read(0x20), 0xFF);  // IODIR
    second.write(0x20, {0x00, 0x00});
    greet(wiring::mcp23008(), 2, [&](std::uint8_t pins) { second.write(0x20, {0x09, pins}); });
    greet(wiring::hc595(), 2, [&](std::uint8_t pins) { third.write(0, {pins}); });
    bytes probe{0};
    EXPECT_EQ(first.send(tlm::TLM_WRITE_COMMAND, 0x26, probe), tlm::TLM_ADDRESS_ERROR_RESPONSE);
  });
  for (const lcdvp::any_display* lcd : {&a, &b, &c}) {
    EXPECT_EQ(trimmed(lcd->text()), (rows{"A", ""})) << lcd->name();
    EXPECT_TRUE(lcd->passed() && lcd->exposure().backlight) << lcd->name();
  }
  // The last nibble is 1 with RS high, on the usual wirings.
  EXPECT_TRUE(pcf.port() == 0x19 && mcp.port() == 0x8A && shifter.port() == 0xC2);
  EXPECT_TRUE(pcf.backlight() && mcp.backlight() && shifter.backlight());
}

TEST(backpacks, take_another_wiring_address_and_width) {
  auto wiring = lcdvp::backpack_wiring::pcf8574();
  wiring.e2 = wiring.rw;
  wiring.rw.reset();
  lcdvp::backpack_wiring low;
  low.rs = 6, low.rw = 5, low.e = 4, low.data = {0, 1, 2, 3};
  low.backlight = 7, low.backlight_active_low = true;

  const lcdvp::board module = on_four_bits(boards::hd44780_16x2());
  lcdvp::display<> large{"large", on_four_bits(boards::hd44780_40x4())}, small{"small", module};
  lcdvp::display<64> wide{"wide", module};
  lcdvp::hd44780<64> chip{"chip", module};
  lcdvp::pcf8574_backpack<> pcf{"pcf", large, 0x3F, wiring};
  lcdvp::hc595_backpack<> shifter{"shifter", small, low};
  lcdvp::mcp23008_backpack<64> mcp{"mcp", wide, 0x21, low};
  lcdvp::hc595_backpack<64> bare{"bare", chip};
  initiator first{"first"}, second{"second"};
  first.socket.bind(pcf.i2c);
  second.socket.bind(shifter.spi);
  simulate([&] {
    greet(wiring, *wiring.e2, [&](std::uint8_t pins) { first.write(0x3F, {pins}); });
    greet(low, low.e, [&](std::uint8_t pins) { second.write(0, {pins}); });
    EXPECT_TRUE(shifter.backlight());
    second.write(0, {0xC0});
  });
  EXPECT_EQ(trimmed(large.text()), (rows{"", "", "A", ""}));
  EXPECT_EQ(trimmed(small.text()), (rows{"A", ""}));
  EXPECT_FALSE(shifter.backlight() || small.exposure().backlight);
}

TEST(backpacks, check_their_clock) {
  lcdvp::display<> lcd{"lcd", on_four_bits(boards::hd44780_16x2())};
  lcdvp::pcf8574_backpack<> backpack{"backpack", lcd, 0x27};
  initiator master{"master"};
  master.socket.bind(backpack.i2c);
  backpack.i2c.set_bit_time(2500ns);
  simulate([&] { master.write(0x27, {0x08}); });
  EXPECT_TRUE(has_rule(lcd.violations(), "backpack-clock"));
}

TEST(backpacks, refuse_the_impossible) {
  lcdvp::display<> narrow{"narrow", on_four_bits(boards::hd44780_16x2())};
  lcdvp::display<> wide{"wide", boards::hd44780_16x2()};
  lcdvp::backpack_wiring crossed;
  crossed.e = crossed.rs;
  EXPECT_THROW(lcdvp::mcp23008_backpack<>("address", narrow, 0x3F), std::invalid_argument);
  EXPECT_THROW(lcdvp::hc595_backpack<>("wiring", narrow, crossed), std::invalid_argument);
  EXPECT_THROW(lcdvp::pcf8574_backpack<>("bus", wide), std::invalid_argument);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
