// Saves a board at awkward moments, or goes on from the states that were saved so.
//
//   save     writes MOMENT.device and MOMENT.display, and prints what the unbroken runs show
//   resume   loads each of those files into a device and into a display, and prints what they show
//
// A moment is a list of steps with fixed times, so both halves of a run are the same in any
// version.
#include <tlm_utils/simple_initiator_socket.h>

#include <cmath>
#include <deque>
#include <fstream>
#include <functional>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <lcdvp/device.hpp>
#include <lcdvp/display.hpp>
#include <lcdvp/socket_master.hpp>
#include <map>
#include <sstream>
#include <utility>

namespace {

using namespace lcdvp::literals;
using lcdvp::bus_kind;
using lcdvp::picoseconds;
using bytes = std::vector<std::uint8_t>;
using words = std::vector<unsigned>;
namespace boards = lcdvp::boards;
namespace pin = lcdvp::pin;

enum class action {
  look,
  write,
  read,
  chips,
  select,
  shift,
  reset,
  key,
  warm,
  contrast,
  backlight,
  // Only a device has these.
  edge,
  sample,
  vcc,
  // Only a display has these.
  hold_frame,
  byte
};

struct step {
  picoseconds time;
  picoseconds kernel_time;
  action what;
  unsigned a, b;
};

struct moment {
  std::string name;
  lcdvp::board module;
  std::vector<step> steps{};
  std::size_t saved_before = 0;
  lcdvp::drive level = lcdvp::drive::frame;

  bool has(action what) const {
    for (const step& each : steps) {
      if (each.what == what) return true;
    }
    return false;
  }
  bool suits_a_device() const { return !has(action::byte); }
  bool suits_a_display() const { return !has(action::edge) && !has(action::vcc); }
  bool is_addressed() const { return module.chip == "hd66704" || module.chip == "hd66726"; }
};

// Turns words into the steps of a moment. They are 1 ms apart, which is enough for all but a clear.
class master {
 public:
  explicit master(moment& made) : made_{made}, module_{made.module} {}

  bool by_pins = false;
  bool runs_ahead = false;
  picoseconds gap = 1ms;

  void save_after(std::size_t steps) { made_.saved_before = made_.steps.size() + steps; }
  void add(picoseconds later, action what, unsigned a = 0, unsigned b = 0) {
    now_ += later;
    if (!runs_ahead) kernel_time_ = now_;
    made_.steps.push_back({now_, kernel_time_, what, a, b});
  }
  void wait(picoseconds time) { add(time, action::look); }
  void cmd(const words& values) { transfer(false, false, values); }
  void data(const words& values) { transfer(true, false, values); }
  void reg(unsigned index, const words& values) { cmd({index}), data(values); }
  void read(bool rs, std::size_t count) { transfer(rs, true, words(count)); }
  void chips(unsigned mask) {
    strobes_ = ((mask & 1) != 0 ? pin::e : 0) | ((mask & 2) != 0 ? pin::e2 : 0);
    if (!by_pins) add({}, action::chips, mask);
  }

  // The start-up sequences are those of the chips' pages.
  void start(bool display_on = true) {
    const unsigned on = display_on ? 1 : 0;
    if (is("hd66704") || is("hd66726")) {
      cmd(is("hd66704") ? words{0x3D, 0x14, 0x18, 0x12, 0x1A, 0x0C, 0x23}
                        : words{0x3D, 0x16, 0x19, 0x12, 0x18, 0x0C, 0xB0, 0xC0});
      if (is("hd66726")) data(words(96));
      wait(10ms);
      cmd({0x02, 0x30 | on << 2});
    } else if (is("hd66730") || is("hd66731")) {
      reg(1, {is("hd66730") ? 0x45U : 0x7DU});
      wait(20ms);
      reg(4, {is("hd66730") ? 0x01U : 0x13U});
      reg(0, {0x07}), reg(8, {0}), reg(9, words(16)), reg(2, {0x08});
      wait(20ms);
      reg(3, {3 * on}), cmd({9});
    } else if (is("hd66751s")) {
      reg(3, {0x0204}), reg(4, {0x0020});
      gap = 10us, reg(0x12, words(2048)), gap = 1ms;
      wait(10ms);
      reg(7, {on}), reg(0x11, {0}), cmd({0x12});
    } else {
      const bool narrow = module_.bus == bus_kind::m68_4;
      if (narrow) wait(1ms), cycle(false, false, 0x2);
      cmd({narrow ? 0x28U : 0x38U, 0x08 | on << 2});
    }
  }

  void print(const std::string& text) {
    words codes;
    for (const unsigned letter : text) {
      codes.push_back(is("hd66751s")                   ? letter * 0x101
                      : is("hd66730") || is("hd66731") ? letter + 0x80
                                                       : letter);
    }
    data(codes);
  }

  void go_home() {
    if (is("hd66751s")) return reg(0x11, {0}), cmd({0x12});
    if (is("hd66730") || is("hd66731")) return reg(8, {0}), cmd({9});
    cmd(made_.is_addressed() ? words{0x80, 0xC0} : words{0x80});
  }

 private:
  bool is(const char* chip) const { return module_.chip == chip; }

  void transfer(bool rs, bool reading, const words& values) {
    if (module_.bus == bus_kind::serial) return frame(rs, reading, values);
    const int lines = lcdvp::data_lines(module_.bus);
    for (const unsigned word : values) {
      now_ += gap;
      for (int low = (is("hd66751s") ? 16 : 8) - lines; low >= 0; low -= lines) {
        cycle(rs, reading, word >> low & ((1U << lines) - 1));
      }
    }
  }

  void cycle(bool rs, bool reading, unsigned value) {
    if (!by_pins) return add(2us, reading ? action::read : action::write, rs, value);
    const bool intel = lcdvp::is_80_system(module_.bus);
    const unsigned control = pin::rs | pin::cs | pin::rw | pin::e | pin::e2 | pin::wr | pin::rd;
    const unsigned driven = control | (reading ? 0 : pin::data);
    const unsigned idle =
        (rs ? pin::rs : 0) | value | pin::wr | pin::rd | (reading && !intel ? pin::rw : 0);
    const unsigned strobe = !intel ? strobes_ : reading ? pin::rd : pin::wr;
    add(2us, action::edge, idle, driven);
    add(2us, action::edge, idle ^ strobe, driven);
    if (reading) add(1us, action::sample);
    add(1us, action::edge, idle, driven);
  }

  void frame(bool rs, bool reading, const words& values) {
    const bool addressed = made_.is_addressed();
    now_ += gap;
    select(true);
    shift(addressed ? 0x70 | rs << 1 | reading : 0xF8 | reading << 2 | rs << 1, false);
    for (const unsigned word : values) {
      now_ += gap;
      if (addressed || reading) {
        shift(word, reading);
      } else {
        shift(reversed(word & 0x0F), false), shift(reversed(word >> 4), false);
      }
    }
    select(false);
  }

  static unsigned reversed(unsigned byte) {
    unsigned result = 0;
    for (int bit = 0; bit < 8; ++bit) result = result << 1 | (byte >> bit & 1);
    return result;
  }

  void select(bool selected) {
    if (!by_pins) return add(2us, action::select, selected);
    if (selected) add(2us, action::edge, pin::cs | pin::scl, pin::cs | pin::scl | pin::sda);
    add(2us, action::edge, (selected ? 0 : pin::cs) | pin::scl, pin::cs | pin::scl);
  }

  void shift(unsigned byte, bool reading) {
    const unsigned driven = pin::cs | pin::scl | (reading && made_.is_addressed() ? 0 : pin::sda);
    for (int bit = 7; bit >= 0; --bit) {
      const unsigned level = byte >> bit & 1;
      if (by_pins) {
        add(2us, action::edge, level * pin::sda, driven);
        if (reading) add(1us, action::sample);
        add(1us, action::edge, level * pin::sda | pin::scl, driven);
      } else {
        add(4us, action::shift, level, reading);
      }
    }
  }

  moment& made_;
  const lcdvp::board& module_;
  picoseconds now_{}, kernel_time_{};
  unsigned strobes_ = pin::e;
};

std::deque<moment> moments;

// Every moment ends with more text, and with enough time for the rules that need it.
void define(const lcdvp::board& module, const std::string& what,
            const std::function<void(master&)>& lead_up) {
  const std::string bus{lcdvp::to_string(module.bus)};
  master m{moments.emplace_back(moment{module.name + '.' + bus + '.' + what, module})};
  lead_up(m);
  m.runs_ahead = false;
  m.gap = 1ms;
  m.print("on");
  m.wait(300ms);
}

void define_transfers(const lcdvp::board& module) {
  const bool serial = module.bus == bus_kind::serial;
  // This is between the halves of a word, in a serial byte, or else while a write executes.
  define(module, "in_a_write", [&](master& m) {
    m.start(), m.print("Go");
    m.save_after(serial ? 12 : 1);
    m.print("es");
  });
  define(module, "in_a_write_strobe", [&](master& m) {
    m.by_pins = true;
    m.start(), m.print("Go");
    m.save_after(serial ? 25 : 2);
    m.print("es");
  });
  if (module.chip == "hd66704") return;
  for (const bool by_pins : {false, true}) {
    define(module, by_pins ? "in_a_read_strobe" : "in_a_read", [&](master& m) {
      m.by_pins = by_pins;
      m.start(), m.print("Read"), m.go_home();
      m.save_after(serial ? (by_pins ? 28 : 12) : (by_pins ? 2 : 1));
      m.read(true, 4);
    });
  }
}

void define_resets(const lcdvp::board& module) {
  if (module.chip == "hd44780" || module.chip == "hd66712") {
    lcdvp::board cold = module;
    cold.head_start = 0s;
    define(cold, "in_the_internal_reset", [](master& m) {
      m.wait(4ms);
      m.save_after(0);
      m.read(false, 1), m.print("!");
      m.wait(20ms);
      m.start();
    });
    cold.internal_reset_fails = true;
    define(cold, "after_a_failed_reset", [](master& m) {
      m.wait(20ms), m.cmd({0x30}), m.wait(5ms), m.cmd({0x30});
      m.save_after(0);
      m.cmd({0x30, 0x38, 0x08, 0x01}), m.wait(2ms), m.cmd({0x06, 0x0C});
    });
  }
  if (module.chip == "hd44780") return;
  for (const bool released : {false, true}) {
    define(module, released ? "just_after_a_reset" : "in_a_reset", [&](master& m) {
      m.start(), m.print("Before");
      m.add(1ms, action::reset, 1), m.wait(500us);
      if (!released) m.save_after(0), m.print("!");
      m.add(50ms, action::reset, 0), m.wait(100us);
      if (released) m.save_after(0), m.print("!");
      m.wait(50ms);
      m.start();
    });
  }
}

void define_findings(const lcdvp::board& module) {
  // The display is off, the host's level is too high, and a chip that is ever busy loses a write.
  lcdvp::board stressed = module;
  stressed.logic = module.vcc + 1_V;
  define(stressed, "with_violations_and_hints", [](master& m) {
    m.start(false), m.print("Unseen");
    m.wait(300ms);
    m.gap = {}, m.print("ab");
    m.save_after(0);
    m.print("cd");
  });
  define(module, "in_other_surroundings", [&](master& m) {
    m.start(), m.print("Warm");
    m.add(1ms, action::warm, 40), m.add({}, action::backlight, 0);
    if (module.chip == "hd66712" || module.chip == "hd66730") m.add({}, action::contrast, 14000);
    m.wait(100ms);
    m.save_after(0);
  });
  define(module, "on_too_high_a_supply", [](master& m) {
    m.start(), m.print("High");
    m.add(1ms, action::vcc, 6), m.wait(1ms);
    m.save_after(0);
  });
}

void define_two_chips() {
  lcdvp::board module = boards::hd44780_40x4();
  module.bus = bus_kind::m68_4;
  for (const bool by_pins : {false, true}) {
    define(module, by_pins ? "in_a_strobe_of_both_chips" : "in_a_write_to_one_chip",
           [&](master& m) {
             m.by_pins = by_pins;
             m.chips(3), m.start(), m.chips(1), m.print("First"), m.chips(2), m.print("Second");
             if (by_pins) m.chips(3);
             m.save_after(by_pins ? 2 : 1);
             m.print("++"), m.chips(1);
           });
  }
}

void define_keys() {
  lcdvp::board module = boards::hd66726_16x5();
  module.key_bounce = 20ms;
  define(module, "with_keys_down", [](master& m) {
    m.start(), m.cmd({0x6C});  // IRE
    m.add(1ms, action::key, 014, 1), m.wait(50ms);
    m.add({}, action::key, 027, 1), m.wait(3ms);  // This one is still bouncing.
    m.save_after(0);
    for (int look = 0; look < 8; ++look) m.read(false, 4);
    m.add(1ms, action::key, 014, 0), m.wait(50ms), m.read(false, 4);
  });
  define(module, "in_standby", [](master& m) {
    m.start(), m.print("Asleep"), m.cmd({0x08, 0x09}), m.wait(5ms);
    m.save_after(0);
    m.cmd({0x03}), m.wait(10ms), m.cmd({0x08, 0x0C});
  });
}

void define_sockets() {
  lcdvp::board module = boards::hd66712_16x2();
  define(module, "ahead_of_the_kernel", [](master& m) {
    m.start();
    m.runs_ahead = true;
    m.print("Ahead");
    m.save_after(0);
  });
  define(module, "in_a_clear_at_line_level", [](master& m) {
    m.start(), m.print("Gone"), m.cmd({0x01}), m.wait(200us);
    m.save_after(0);
    m.read(false, 2);
  });
  moments.back().level = lcdvp::drive::line;

  module.bus = bus_kind::serial;
  for (const lcdvp::board& each : {module, boards::hd66726_16x5()}) {
    define(each, "in_a_frame_held_open", [&](master& m) {
      m.start(), m.add(1ms, action::hold_frame, 1);
      m.save_after(3);
      const bool addressed = each.chip == "hd66726";
      for (const unsigned byte : addressed ? words{'A', 'B', 'C'} : words{0xFA, 0x80, 0x20}) {
        m.add(1ms, action::byte, byte), m.wait(500us);
      }
      m.add(1ms, action::hold_frame, 0);
    });
  }
}

void define_moments() {
  using kind = bus_kind;
  const std::pair<lcdvp::board, std::vector<kind>> buses[] = {
      {boards::hd44780_16x2(), {kind::m68_8, kind::m68_4}},
      {boards::hd66704_16x2(), {kind::serial, kind::m68_4}},
      {boards::hd66712_16x2(), {kind::m68_8, kind::m68_4, kind::serial}},
      {boards::hd66726_16x5(), {kind::serial, kind::m68_8, kind::m68_4, kind::i80_8, kind::i80_4}},
      {boards::hd66730_6x2(), {kind::m68_8, kind::serial}},
      {boards::hd66731_10x4(), {kind::m68_8, kind::serial}},
      {boards::hd66751_128x128(), {kind::i80_16, kind::i80_8, kind::m68_16, kind::m68_8}}};
  for (auto [module, kinds] : buses) {
    define_resets(module);
    define_findings(module);
    for (const kind bus : kinds) {
      module.bus = bus;
      define_transfers(module);
    }
  }
  define_two_chips();
  define_keys();
  define_sockets();
}

struct firmware_line : lcdvp::origin_source {
  id current_origin() override { return 42; }
  lcdvp::origin describe_origin(id, picoseconds) override {
    return {"main.c:42", "greet", {"main.c:7 (main)"}};
  }
} firmware;

// Only a violation that was loaded shows its words, since a later version may find better ones.
std::string json_of(const lcdvp::snapshot& seen, const std::vector<lcdvp::violation>& violations,
                    const std::vector<lcdvp::hint>& hints, bool with_words) {
  std::ostringstream out;
  const auto list = [&](const char* start, const auto& all, const char* end, const auto& print) {
    const char* comma = "";
    out << start;
    for (const auto& each : all) out << std::exchange(comma, ","), print(each);
    out << end;
  };
  const auto entry = [&](const auto& each) {
    out << std::quoted(each.first) << ':' << each.second;
  };
  list("{\"text\":[", seen.text, "]", [&](const auto& row) { out << std::quoted(row); });
  list(",\"state\":{", seen.state, "}", entry);
  list(",\"pins\":{", seen.pins, "}", entry);
  list(",\"hints\":[", hints, "]", [&](const auto& each) { out << std::quoted(each.name); });
  list(",\"violations\":[", violations, "]", [&](const lcdvp::violation& each) {
    out << "{\"rule\":" << std::quoted(each.rule) << ",\"symbol\":" << std::quoted(each.symbol)
        << ",\"time_ps\":" << each.time.count() << ",\"count\":" << each.count
        << ",\"where\":" << std::quoted(each.origin.where);
    if (with_words) out << ",\"message\":" << std::quoted(each.message);
    out << '}';
  });
  std::uint32_t lit = 0, hash = 0;
  for (int com = 0; com < seen.exposure.com_pins; ++com) {
    for (int seg = 0; seg < seen.exposure.seg_pins; ++seg) {
      const bool dot = seen.exposure.dots[com][seg];
      lit += dot, hash = hash * 31 + dot;
    }
  }
  out << ",\"lit_dots\":" << lit << ",\"hash_of_dots\":" << hash
      << ",\"vlcd_mv\":" << std::lround(seen.supplies.vlcd.value * 1000)
      << ",\"backlight\":" << seen.exposure.backlight << '}';
  return out.str();
}

std::map<std::string, std::string> results;

// A run plays a moment through a device or a display. With no `saver` it starts anew, and saves.
class run {
 public:
  run(const moment& played, const std::string& kind, const std::string& saver)
      : moment_{played}, kind_{kind}, saver_{saver} {}
  virtual ~run() = default;

  void play() {
    const std::size_t middle = moment_.saved_before;
    std::string result = "{";
    if (saver_.empty()) {
      take(0, middle);
      const bytes saved = save();
      std::ofstream{moment_.name + '.' + kind_, std::ios::binary}
          << std::string{saved.begin(), saved.end()};
    } else {
      load(stored());
      result += "\"loaded\":" + view(moment_.steps[middle - 1].time, true) + ',';
      // That look judged the run as if it had ended, perhaps just after a dummy read.
      load(stored());
    }
    answers_.clear();
    take(middle, moment_.steps.size());
    result += "\"reads\":\"" + answers_ + "\",\"end\":" + view(moment_.steps.back().time, false);
    results[moment_.name + (saver_.empty() ? "" : '.' + saver_ + " in a") + ' ' + kind_] =
        result + '}';
  }

 protected:
  virtual bytes save() = 0;
  virtual void load(const bytes& saved) = 0;
  virtual void take(const step& next) = 0;
  virtual std::string view(picoseconds now, bool with_words) = 0;

  bytes stored() const {
    std::ifstream file{moment_.name + '.' + saver_, std::ios::binary};
    return {std::istreambuf_iterator<char>{file}, {}};
  }
  void answer(unsigned value) { answers_ += std::to_string(value) + ' '; }

  // The choice of chips is the master's, and so is the level on RESET*.
  unsigned level_when_saved(action what, unsigned at_first) const {
    for (std::size_t index = 0; index < moment_.saved_before; ++index) {
      if (moment_.steps[index].what == what) at_first = moment_.steps[index].a;
    }
    return at_first;
  }

  const moment& moment_;
  const std::string kind_, saver_;

 private:
  void take(std::size_t from, std::size_t to) {
    for (; from < to; ++from) take(moment_.steps[from]);
  }

  std::string answers_;
};

class device_run : public run {
 public:
  device_run(const moment& played, const std::string& saver) : run{played, "device", saver} {
    lcd_.log().set_origin_source(&firmware);
  }

 private:
  bytes save() override { return lcd_.save(); }
  void load(const bytes& saved) override {
    lcd_.load(saved);
    if (saver_ == "display" && moment_.has(action::chips)) {
      lcd_.select_chips(level_when_saved(action::chips, 1));
    }
  }
  std::string view(picoseconds now, bool with_words) override {
    const lcdvp::snapshot seen = lcd_.snapshot(now);
    const std::vector<lcdvp::violation> violations = lcd_.violations(now);
    return json_of(seen, violations, lcd_.hints(now), with_words);
  }

  void take(const step& next) override {
    const auto [now, kernel_time, what, a, b] = next;
    switch (what) {
      case action::look:
        return void(lcd_.text(now));
      case action::write:
        return lcd_.write(now, a, b);
      case action::read:
        return answer(lcd_.read(now, a));
      case action::chips:
        return lcd_.select_chips(a);
      case action::select:
        return lcd_.select(now, a);
      case action::shift: {
        const bool level = lcd_.shift(now, a).value_or(true);
        return b != 0 ? answer(level) : void();
      }
      case action::reset:
        return lcd_.set_reset(now, a);
      case action::key:
        return b ? lcd_.press(now, a / 8, a % 8) : lcd_.release(now, a / 8, a % 8);
      case action::warm:
        return lcd_.set_temperature(now, a);
      case action::contrast:
        return lcd_.set_contrast(now, lcdvp::ohms{1.0 * a});
      case action::backlight:
        return lcd_.set_backlight(a);
      case action::edge:
        return lcd_.pins().edge(now, {a, b, 0});
      case action::sample: {
        const lcdvp::pin_levels chip = lcd_.pins().chip_levels(now);
        const unsigned high = chip.high & chip.driven & ~chip.unknown;
        return answer((high & (pin::sda | pin::sod)) != 0 ? 1 : high);
      }
      case action::vcc:
        return lcd_.set_vcc(now, lcdvp::volts{1.0 * a});
      default:
        throw std::logic_error{"a device has no such step"};
    }
  }

  lcdvp::device lcd_{moment_.module};
};

class display_run : public sc_core::sc_module, public run {
 public:
  SC_HAS_PROCESS(display_run);
  display_run(const sc_core::sc_module_name& module_name, const moment& played,
              const std::string& saver)
      : sc_module{module_name}, run{played, "display", saver} {
    bus_.parallel.bind(lcd_.parallel);
    bus_.serial.bind(lcd_.serial);
    played.is_addressed() ? bytes_.bind(lcd_.addressed) : bytes_.bind(lcd_.serial);
    if (played.has(action::reset)) lcd_.reset_n(reset_n_);
    lcd_.log().set_origin_source(&firmware);
    lcd_.log().set_sink([](const lcdvp::violation&) {});
    SC_THREAD(thread);
  }

 private:
  void thread() { play(); }
  void wait_until(picoseconds time) {
    wait(lcdvp::to_sc_time(time + late_) - sc_core::sc_time_stamp());
  }

  bytes save() override { return lcd_.save(); }
  void load(const bytes& saved) override {
    // A device has no kernel, and saved at the time of its last step.
    const step& last = moment_.steps[moment_.saved_before - 1];
    late_ = 7ms;
    reset_n_ = level_when_saved(action::reset, 0) == 0;
    wait_until(saver_ == "device" ? last.time : last.kernel_time);
    lcd_.load(saved);
    bus_.select_chips(level_when_saved(action::chips, 1));
  }
  std::string view(picoseconds /*now*/, bool with_words) override {
    const lcdvp::snapshot seen = lcd_.snapshot();
    const std::vector<lcdvp::violation> violations = lcd_.violations();
    return json_of(seen, violations, lcd_.hints(), with_words);
  }

  void take(const step& next) override {
    const auto [time, kernel_time, what, a, b] = next;
    const picoseconds now = time + late_;
    if (kernel_time + late_ > lcdvp::to_picoseconds(sc_core::sc_time_stamp())) {
      wait_until(kernel_time);
    }
    switch (what) {
      case action::look:
        return void(lcd_.text());
      case action::write:
        return bus_.write_cycle(now, a, b);
      case action::read:
        return answer(bus_.read_cycle(now, a));
      case action::chips:
        return bus_.select_chips(a);
      case action::select:
        return bus_.select(now, a);
      case action::shift: {
        const bool level = bus_.shift(now, a).value_or(true);
        return b != 0 ? answer(level) : void();
      }
      case action::reset:
        return reset_n_.write(a == 0);
      case action::key:
        return b ? lcd_.keys().press(a / 8, a % 8) : lcd_.keys().release(a / 8, a % 8);
      case action::warm:
        return lcd_.set_temperature(a);
      case action::contrast:
        return lcd_.set_contrast(lcdvp::ohms{1.0 * a});
      case action::backlight:
        return lcd_.set_backlight(a);
      case action::hold_frame:
        if (moment_.is_addressed()) return a ? lcd_.addressed.start() : lcd_.addressed.stop();
        return a ? lcd_.serial.select() : lcd_.serial.deselect();
      case action::byte:
        return send(a);
      default:
        throw std::logic_error{"a display has no such step"};
    }
  }

  // The answer is the transaction's length, which shows whether it had a start byte.
  void send(std::uint8_t byte) {
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_address(0x39);
    payload.set_data_ptr(&byte);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    sc_core::sc_time delay;
    bytes_->b_transport(payload, delay);
    answer(lcdvp::to_picoseconds(delay) / 1us);
  }

  lcdvp::display<> lcd_{"lcd", moment_.module, moment_.level};
  lcdvp::socket_master<> bus_;
  tlm_utils::simple_initiator_socket<display_run> bytes_{"bytes"};
  sc_core::sc_signal<bool> reset_n_{"reset_n", true};
  picoseconds late_{};  ///< A state is loaded at a later kernel time than it was saved at.
};

}  // namespace

int sc_main(int argc, char* argv[]) {
  const std::string mode = argc == 2 ? argv[1] : "";
  if (mode != "save" && mode != "resume") return 2;
  define_moments();
  std::deque<display_run> displays;
  for (const moment& each : moments) {
    std::vector<std::string> savers;
    if (mode == "save") savers = {""};
    if (mode == "resume" && each.suits_a_device()) savers.emplace_back("device");
    if (mode == "resume" && each.suits_a_display()) savers.emplace_back("display");
    for (const std::string& saver : savers) {
      try {
        if (each.suits_a_device()) device_run{each, saver}.play();
      } catch (const std::exception& refusal) {
        std::cerr << each.name << '.' << saver << ": " << refusal.what() << '\n';
        return 1;
      }
      if (each.suits_a_display()) {
        displays.emplace_back(sc_core::sc_gen_unique_name("run"), each, saver);
      }
    }
  }
  sc_core::sc_start(2, sc_core::SC_SEC);

  const char* comma = "{";
  for (const auto& [name, result] : results) {
    std::cout << std::exchange(comma, ",\n") << std::quoted(name) << ':' << result;
  }
  std::cout << "}\n";
  return 0;
}
