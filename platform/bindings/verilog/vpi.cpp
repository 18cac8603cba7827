// The system tasks that lcdvp_display.v calls under Icarus Verilog.
#include <vpi_user.h>

#include <cmath>
#include <stdexcept>
#include <vector>

#include "platform/bindings/verilog/signal_watch.hpp"
#include "platform/bindings/verilog/simulation.hpp"

using namespace lcdvp::verilog;

void lcdvp::verilog::print(const std::string& text) {
  vpi_printf("%s", text.c_str());
  vpi_flush();
}

namespace {

class task_arguments {
 public:
  task_arguments() {
    vpiHandle list = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, nullptr));
    if (list == nullptr) return;
    while (vpiHandle next = vpi_scan(list)) handles_.push_back(next);
  }

  std::size_t size() const { return handles_.size(); }
  int integer(int place) const { return get(place, vpiIntVal).value.integer; }
  double real(int place) const { return get(place, vpiRealVal).value.real; }

  // A text in a vector is padded at the front.
  std::string text(int place) const {
    std::string padded = get(place, vpiStringVal).value.str;
    return padded.erase(0, padded.find_first_not_of(' '));
  }

  lcdvp_levels levels(int place) const {
    const s_vpi_vecval bits = *get(place, vpiVectorVal).value.vector;
    const auto one_or_x = static_cast<std::uint32_t>(bits.aval);
    const auto z_or_x = static_cast<std::uint32_t>(bits.bval);
    return {one_or_x & ~z_or_x, one_or_x | ~z_or_x, one_or_x & z_or_x};
  }

  /// Returns the bits of a net that nothing drives strongly.
  std::uint32_t weak_bits(int place) const {
    const int size = vpi_get(vpiSize, handles_[place]);
    const s_vpi_strengthval* strengths = get(place, vpiStrengthVal).value.strength;
    std::uint32_t weak = 0;
    for (int bit = 0; bit < size; ++bit) {
      if ((strengths[bit].s0 | strengths[bit].s1) < vpiStrongDrive) weak |= 1U << bit;
    }
    return weak;
  }

  void set(int place, int number) const {
    s_vpi_value value{vpiIntVal, {}};
    value.value.integer = number;
    put(place, value);
  }
  void set(int place, double number) const {
    s_vpi_value value{vpiRealVal, {}};
    value.value.real = number;
    put(place, value);
  }
  void set(int place, std::string characters) const {
    s_vpi_value value{vpiStringVal, {}};
    value.value.str = characters.data();
    put(place, value);
  }
  void set(int place, lcdvp_levels pins) const {
    s_vpi_vecval bits{static_cast<PLI_INT32>(pins.high | pins.unknown),
                      static_cast<PLI_INT32>(pins.unknown)};
    s_vpi_value value{vpiVectorVal, {}};
    value.value.vector = &bits;
    put(place, value);
  }

 private:
  s_vpi_value get(int place, int format) const {
    s_vpi_value value{format, {}};
    vpi_get_value(handles_[place], &value);
    return value;
  }
  void put(int place, s_vpi_value& value) const {
    vpi_put_value(handles_[place], &value, nullptr, vpiNoDelay);
  }

  std::vector<vpiHandle> handles_;
};

void open_task(const task_arguments& given) {
  given.set(
      8, open_instance({given.text(0), given.text(1), given.text(2), given.text(3), given.text(4),
                        given.integer(5), given.integer(6) != 0, given.text(7)}));
}

// Icarus stops at once at a signal, so if time moves on twice, the user has let it continue.
void notice_continuing(const instance& display, double now) {
  static int moves = 0;
  if (!was_signalled() || now == display.latest() || ++moves < 2) return;
  moves = 0;
  forget_signal();
}

void follow_task(const task_arguments& given, instance& display, double now) {
  notice_continuing(display, now);
  const std::uint32_t weak = given.weak_bits(3) | (given.weak_bits(4) != 0 ? LCDVP_SDA : 0);
  given.set(7, display.follow(now, given.levels(2), weak));
  given.set(5, display.drive());
  given.set(6, static_cast<int>(display.drive().driven));
  given.set(8, display.errors());
}

void text_task(const task_arguments& given, instance& display, double now) {
  given.set(3, display.text(now, given.integer(2)));
}

void judge_task(const task_arguments& given, instance& display, double now) {
  display.judge(now);
  given.set(2, display.errors());
}

void save_png_task(const task_arguments& given, instance& display, double now) {
  display.save_png(now, given.text(2));
}

void set_key_task(const task_arguments& given, instance& display, double now) {
  display.set_key(now, given.integer(2), given.integer(3), given.integer(4) != 0);
}

// Every task but the first begins with the handle and the time.
template <void (*Task)(const task_arguments&, instance&, double)>
void on_instance(const task_arguments& given) {
  with_instance(given.integer(0), [&](instance& display) { Task(given, display, given.real(1)); });
}

template <void (*Task)(const task_arguments&), std::size_t Count>
void add_task(const char* name) {
  s_vpi_systf_data task{};
  task.type = vpiSysTask;
  task.tfname = name;
  task.calltf = [](PLI_BYTE8* /*user_data*/) {
    const task_arguments given;
    if (given.size() != Count) {
      give_up("lcdvp.vpi", std::runtime_error{"lcdvp_display.v is from another version of lcdvp"});
    }
    Task(given);
    return 0;
  };
  vpi_register_systf(&task);
}

PLI_INT32 end_simulation(p_cb_data /*cause*/) {
  s_vpi_time time{vpiSimTime, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  const double ticks = std::ldexp(time.high, 32) + time.low;
  end_instance(0, ticks * std::pow(10.0, vpi_get(vpiTimePrecision, nullptr) + 9));
  return 0;
}

void start_up() {
  add_task<open_task, 9>("$lcdvp_open");
  add_task<on_instance<follow_task>, 9>("$lcdvp_follow");
  add_task<on_instance<text_task>, 4>("$lcdvp_text");
  add_task<on_instance<judge_task>, 3>("$lcdvp_judge");
  add_task<on_instance<save_png_task>, 3>("$lcdvp_save_png");
  add_task<on_instance<set_key_task>, 5>("$lcdvp_set_key");

  s_cb_data at_end{};
  at_end.reason = cbEndOfSimulation;
  at_end.cb_rtn = end_simulation;
  vpi_register_cb(&at_end);
}

}  // namespace

void (*vlog_startup_routines[])() = {start_up, nullptr};
