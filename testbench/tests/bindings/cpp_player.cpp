// cpp_player device|sockets SCRIPT BOARD SETTING...: plays what player.c does through a C++ door,
// and prints the same parts of a report. `sockets` goes through a SystemC backpack, since
// `lcdvp play` is the door to a display's own sockets.
#include <tlm_utils/simple_initiator_socket.h>

#include <fstream>
#include <iostream>
#include <lcdvp/backpacks.hpp>
#include <lcdvp/display.hpp>
#include <lcdvp/files.hpp>
#include <lcdvp/settings.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "platform/input/backpack_options.hpp"
#include "tlm_sockets/word_master.hpp"

namespace {

using namespace lcdvp;
using byte_list = std::vector<std::uint8_t>;
using nlohmann::json;

/// A message starts at `now`, and the caller moves time on.
class door : public origin_source {
 public:
  /// Returns whether the address was acknowledged. A read fills `bytes`.
  virtual bool i2c(picoseconds period, unsigned address_byte, byte_list& bytes) = 0;
  virtual void spi(picoseconds period, byte_list& bytes) = 0;
  virtual void inject_fault(const std::string& fault) = 0;
  virtual void play_words(const std::string& /*verb*/, std::istream& /*rest*/) {}

  void play(const std::string& file) {
    script_ = file;
    std::ifstream in{file};
    for (std::string text, verb; std::getline(in, text);) {
      ++line_;
      std::istringstream rest{text};
      rest >> verb;
      if (verb == "wait") {
        now += 1us * number(rest);
      } else if (verb == "fault") {
        inject_fault(text.substr(verb.size()));
      } else if (verb == "i2c" || verb == "spi") {
        play_message(verb == "i2c", rest);
      } else {
        play_words(verb, rest);
      }
    }
    line_ = 0;
  }

  id current_origin() override { return line_; }
  origin describe_origin(id which, picoseconds /*time*/) override {
    return {which == 0 ? "" : script_ + ':' + std::to_string(which), {}, {}};
  }

  picoseconds now{};
  std::vector<int> answers;

 protected:
  static int number(std::istream& rest) {
    int value = 0;
    rest >> value;
    return value;
  }

 private:
  void play_message(bool is_i2c, std::istream& rest) {
    const picoseconds period = 1ns * number(rest);
    const int address_byte = is_i2c ? number(rest >> std::hex) : 0;
    byte_list bytes;
    for (int byte = 0; rest >> std::hex >> byte;) bytes.push_back(byte);
    const auto count = static_cast<int>(bytes.size());
    if (!is_i2c) {
      spi(period, bytes);
      now += 8 * count * period;
    } else if (i2c(period, address_byte, bytes)) {
      now += (9 * count + 11) * period;
    } else {
      now += 11 * period;
      bytes = {0xEE};
    }
    answers.insert(answers.end(), bytes.begin(), bytes.end());
  }

  std::string script_;
  id line_ = 0;
};

class device_door final : public door, private bus_target {
 public:
  device_door(const board& module, const link_wiring& wiring) : lcd{module, wiring} {
    lcd.log().set_origin_source(this);
    master_.set_pacing([this] { return paced_ ? lcd.ready_at() : never; });
  }

  bool i2c(picoseconds period, unsigned address_byte, byte_list& bytes) override {
    picoseconds time = now;
    const bool acknowledged = lcd.i2c().start(time += 9 * period, period, address_byte);
    for (std::size_t at = 0; acknowledged && at < bytes.size(); ++at) {
      time += 9 * period;
      if (address_byte % 2 != 0) {
        bytes[at] = lcd.i2c().read(time, period);
      } else {
        lcd.i2c().write(time, period, bytes[at]);
      }
    }
    lcd.i2c().stop(time + 2 * period);
    return acknowledged;
  }

  void spi(picoseconds period, byte_list& bytes) override {
    picoseconds time = now;
    lcd.select(time, true);
    for (std::uint8_t& byte : bytes) {
      for (int bit = 0; bit < 8; ++bit)
        byte = byte << 1 | (lcd.shift(time += period, byte >= 0x80).value_or(true) ? 1 : 0);
    }
    lcd.select(time, false);
  }

  void inject_fault(const std::string& fault) override { lcd.inject_fault(fault); }

  void play_words(const std::string& verb, std::istream& rest) override {
    master_.wait_until(now);
    if (verb == "cmd" || verb == "data") {
      master_.write(verb == "data", {std::istream_iterator<std::uint16_t>{rest >> std::hex}, {}});
    } else if (verb == "status" || verb == "read") {
      for (const auto word : master_.read(verb == "read", number(rest))) reads.push_back(word);
    } else if (verb == "reset") {
      lcd.set_reset(now, true);
      master_.wait(lcd.reset_pulse());
      lcd.set_reset(master_.now(), false);
      master_.wait_until(lcd.ready_at());
    } else if (verb == "select") {
      lcd.select_chips(number(rest));
    } else if (verb == "press") {
      const int strobe = number(rest);
      lcd.press(now, strobe, number(rest));
    } else if (std::string how; rest >> how) {
      paced_ = how == "auto";
    }
    now = master_.now();
  }

  device lcd;
  std::vector<int> reads;

 private:
  void write_cycle(picoseconds time, bool rs, std::uint16_t data) override {
    lcd.write(time, rs, data);
  }
  std::uint16_t read_cycle(picoseconds time, bool rs) override { return lcd.read(time, rs); }
  void select(picoseconds time, bool selected) override { lcd.select(time, selected); }
  std::optional<bool> serial_output(picoseconds /*time*/) override { return {}; }
  std::optional<bool> shift(picoseconds time, bool input) override {
    return lcd.shift(time, input);
  }

  word_master master_{lcd.bus(), *this};
  bool paced_ = true;
};

/// It runs ahead of the kernel all the way, as a decoupled initiator may.
class socket_door final : public door, public sc_core::sc_module {
 public:
  socket_door(const sc_core::sc_module_name& module_name, const board& module,
              const link_wiring& wiring)
      : sc_module{module_name}, lcd{"lcd", module} {
    lcd.log().set_origin_source(this);
    lcd.log().set_sink([](const violation&) {});
    if (wiring.kind == link_kind::hc595) {
      socket_.bind(hc595_.emplace("backpack", lcd, wiring.outputs).spi);
      return;
    }
    i2c_ = wiring.kind == link_kind::pcf8574
               ? &pcf8574_.emplace("backpack", lcd, wiring.address, wiring.outputs).i2c
               : &mcp23008_.emplace("backpack", lcd, wiring.address, wiring.outputs).i2c;
    socket_.bind(*i2c_);
  }

  // A socket has no clock for the acknowledge, so each byte is sent by itself, a clock later.
  bool i2c(picoseconds period, unsigned address_byte, byte_list& bytes) override {
    const bool reading = address_byte % 2 != 0;
    i2c_->set_bit_time(period);
    i2c_->start(to_sc_time(now));
    picoseconds time = now + period;
    std::uint8_t none = 0;
    const bool acknowledged = send(time, reading, address_byte / 2, &none, 1, /*last_bits=*/0);
    for (std::size_t at = 0; acknowledged && at < bytes.size(); ++at)
      send(time += 9 * period, reading, address_byte / 2, &bytes[at], 1);
    i2c_->stop(to_sc_time(time + 10 * period));
    return acknowledged;
  }

  void spi(picoseconds period, byte_list& bytes) override {
    hc595_->spi.set_bit_time(period);
    send(now, /*reading=*/true, 0, bytes.data(), bytes.size());
  }

  void inject_fault(const std::string& fault) override { lcd.inject_fault(fault); }

  display<> lcd;

 private:
  bool send(picoseconds time, bool reading, unsigned address, std::uint8_t* data,
            std::size_t length, int last_bits = 8) {
    tlm::tlm_generic_payload payload;
    payload.set_command(reading ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND);
    payload.set_address(address);
    payload.set_data_ptr(data);
    payload.set_data_length(length);
    auto* const frame = new frame_extension;  // The payload frees it.
    frame->last_byte_bits = last_bits;
    payload.set_extension(frame);
    sc_core::sc_time delay = to_sc_time(time);
    socket_->b_transport(payload, delay);
    return payload.is_response_ok();
  }

  tlm_utils::simple_initiator_socket<socket_door> socket_{"socket"};
  std::optional<pcf8574_backpack<>> pcf8574_;
  std::optional<mcp23008_backpack<>> mcp23008_;
  std::optional<hc595_backpack<>> hc595_;
  addressed_socket<>* i2c_ = nullptr;
};

void print(const door& played, const board& module, const snapshot& last,
           const std::vector<violation>& violations, const std::vector<hint>& hints,
           const std::vector<int>& reads = {}) {
  json run{{"reads", reads}, {"violations", json::array()}, {"hints", json::array()}};
  for (const violation& each : violations) {
    run["violations"].push_back({{"rule", each.rule},
                                 {"count", each.count},
                                 {"message", each.message},
                                 {"advice", each.advice},
                                 {"where", each.origin.where},
                                 {"time_ns", each.time / 1ns}});
  }
  for (const hint& each : hints)
    run["hints"].push_back({{"hint", each.name}, {"message", each.message}});
  json dots;
  const chip_info pins = extended_chip(module);
  for (std::size_t com = 0; com < pins.com_pins.size(); ++com) {
    std::string row;
    for (int seg = 0; seg < pins.seg_pins; ++seg) row += last.exposure.dots[com][seg] ? '#' : '.';
    dots[pins.com_pins[com]] = row;
  }
  run["snapshots"] = {
      {{"time_ns", last.time / 1ns}, {"text", last.text}, {"state", last.state}, {"dots", dots}}};
  std::cout << json{{"runs", {run}}};
  save_png(draw(module.glass, last.exposure), "glass.png");
  std::ofstream answers{"answers"};
  for (const int each : played.answers) answers << each << ' ';
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  const std::vector<std::string> words{argv + 1, argv + argc};
  board module = load_board(words.at(2));
  link_wiring wiring;
  for (auto setting = words.begin() + 3; setting != words.end(); ++setting) {
    const std::string key = setting->substr(0, setting->find('=')),
                      value = setting->substr(key.size() + 1);
    if (key == "corner") {
      module.corner = value == "slow" ? corner::slow : value == "fast" ? corner::fast : corner::typ;
    } else if (key == "backpack") {
      wiring = platform::parse_backpack(value);
    } else {
      apply_setting(module, *setting);
    }
  }

  if (words[0] == "device") {
    device_door played{module, wiring};
    played.play(words[1]);
    const snapshot last = played.lcd.snapshot(played.now);
    played.lcd.finish(played.now);
    print(played, module, last, played.lcd.violations(played.now), played.lcd.hints(played.now),
          played.reads);
    return 0;
  }
  sc_core::sc_report_handler::set_actions(sc_core::SC_INFO, sc_core::SC_DO_NOTHING);
  socket_door played{"door", module, wiring};
  sc_core::sc_start(sc_core::SC_ZERO_TIME);
  played.play(words[1]);
  sc_core::sc_start(to_sc_time(played.now));
  const snapshot last = played.lcd.snapshot();
  detail::device_of(played.lcd).finish(played.now);
  print(played, module, last, played.lcd.violations(), played.lcd.hints());
  return 0;
}
