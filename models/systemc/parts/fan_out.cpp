#include <cstring>

#include <lcdvp/fan_out.hpp>

#include "models/panel/wire_faults.hpp"
#include "models/systemc/drive_reader.hpp"

namespace lcdvp {

class fan_out::implementation {
 public:
  implementation(fan_out& ports, const chip_info& pins) : ports_{ports}, own_faults_{pins} {
    follow(own_faults_);
  }

  detail::wire_faults& faults() { return *faults_; }

  void follow(detail::wire_faults& faults) {
    faults_ = &faults;
    faults.on_change.add([this] {
      if (sc_core::sc_start_of_simulation_invoked()) rewired_.notify(sc_core::SC_ZERO_TIME);
    });
  }

  void start() {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&rewired_);
    detail::watch(options, static_cast<detail::line_inputs&>(ports_));
    sc_core::sc_spawn([this] { drive(); }, "drive", &options);
  }

 private:
  static std::uint32_t bits_of(float level) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &level, sizeof bits);
    return bits;
  }

  static void write(const std::vector<float>& levels, std::vector<float>& written,
                    sc_core::sc_vector<sc_core::sc_signal<double>>& signals) {
    written.resize(levels.size());
    // Bits are compared, so that an open pin's NaN is not written again.
    auto signal = signals.begin();
    float* last = written.data();
    for (const float& level : levels) {
      if (bits_of(level) != bits_of(*last)) signal->write(*last = level);
      ++last;
      ++signal;
    }
  }

  void drive() {
    detail::read_drive(ports_, levels_);
    faults_->pass(levels_, pins_);
    ports_.first_line.write(pins_.first_line);
    write(pins_.com, written_.com, ports_.com_pins);
    write(pins_.seg, written_.seg, ports_.seg_pins);
  }

  fan_out& ports_;
  detail::wire_faults own_faults_;
  detail::wire_faults* faults_ = nullptr;
  sc_core::sc_event rewired_;
  detail::wire_levels levels_;
  detail::pin_volts pins_, written_;
};

fan_out::fan_out(const sc_core::sc_module_name& module_name, const chip_info& pins)
    : sc_module{module_name}, self_{std::make_unique<implementation>(*this, pins)} {
  com_pins.init(pins.com_pins.size(), [&](const char*, std::size_t pin) {
    return new sc_core::sc_signal<double>{pins.com_pins[pin].c_str()};
  });
  seg_pins.init(pins.seg_pins, [](const char*, std::size_t pin) {
    return new sc_core::sc_signal<double>{("SEG" + std::to_string(pin + 1)).c_str()};
  });
}

fan_out::~fan_out() = default;

void fan_out::add_fault(const wire_fault& fault) { self_->faults().add(fault); }
void fan_out::clear_faults() { self_->faults().clear(); }

void fan_out::share_faults(detail::wire_faults& faults) { self_->follow(faults); }
void fan_out::end_of_elaboration() { self_->start(); }

}  // namespace lcdvp
