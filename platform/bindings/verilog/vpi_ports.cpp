#include "platform/bindings/verilog/vpi_ports.hpp"

#include <cmath>
#include <utility>

#include "platform/bindings/hdl/checked.hpp"
#include "platform/bindings/hdl/signal_watch.hpp"
#include "platform/bindings/hdl/simulation.hpp"

namespace lcdvp::hdl {
namespace {

constexpr std::pair<const char*, std::uint32_t> bus_ports[] = {
    {"db", LCDVP_DB},           {"rs", LCDVP_RS},     {"rw", LCDVP_RW},     {"e", LCDVP_E},
    {"e2", LCDVP_E2},           {"cs_n", LCDVP_CS_N}, {"wr_n", LCDVP_WR_N}, {"rd_n", LCDVP_RD_N},
    {"reset_n", LCDVP_RESET_N}, {"scl", LCDVP_SCL},   {"sda", LCDVP_SDA}};
constexpr std::pair<const char*, std::uint32_t> input_ports[] = {
    {"kin", LCDVP_KIN}, {"osc1", LCDVP_OSC1}, {"rs", LCDVP_RS}};

double ticks_in_a_nanosecond() {
  static const double ticks = std::pow(10.0, -9 - vpi_get(vpiTimePrecision, nullptr));
  return ticks;
}

vpi_object member_of(vpiHandle module, const char* name) {
  if (vpiHandle found = vpi_handle_by_name(name, module)) return vpi_object{found};
  throw std::runtime_error{other_version};
}

// vpi0, vpi1, vpiZ and vpiX count as the two bits of a vector's place do.
s_vpi_vecval bits_of(const s_vpi_value& given) {
  if (given.format == vpiVectorVal) return *given.value.vector;
  return {given.value.scalar & 1, given.value.scalar >> 1};
}

template <class Target>
Target& target_of(p_cb_data cause) {
  return *reinterpret_cast<Target*>(cause->user_data);
}

// Icarus stops at once at a signal, so if time moves on twice, the user has let it continue.
void notice_continuing(const instance& display, double now) {
  static int moves = 0;
  if (!was_signalled() || now == display.latest() || ++moves < 2) return;
  moves = 0;
  forget_signal();
}

}  // namespace

double vpi_now() {
  s_vpi_time time{vpiSimTime, 0, 0, 0};
  vpi_get_time(nullptr, &time);
  return static_cast<double>(std::uint64_t{time.high} << 32 | time.low) / ticks_in_a_nanosecond();
}

template <class Value>
bool vpi_ports::variable<Value>::set(Value next) {
  const bool changes = std::exchange(value, next) != next;
  if (changes) object.set(next);
  return changes;
}

vpi_ports::vpi_ports(vpiHandle module, int display)
    : display_{display},
      db_{member_of(module, "db")},
      sda_{member_of(module, "sda")},
      level_{member_of(module, "chip_level")},
      outputs_{member_of(module, "outputs")},
      driven_{member_of(module, "chip_driven")},
      errors_{member_of(module, "errors")},
      heard_{member_of(module, "heard")},
      revision_{member_of(module, "revision")} {
  const lcdvp_info info = *checked(lcdvp_describe(instance_of(display).device()));
  is_serial_ = (info.pins & LCDVP_SDA) != 0;
  for (const auto& [name, pins] : bus_ports)
    watch(member_of(module, name), seen_.wires, pins & info.pins);
  for (const auto& [name, pins] : input_ports)
    watch(member_of(module, name), seen_.inputs, pins & info.inputs);
  plan_update();
}

void vpi_ports::port::take(s_vpi_vecval bits) const {
  const std::uint32_t lowest = pins & -pins;
  const std::uint32_t one_or_x = bits.aval * lowest, z_or_x = bits.bval * lowest;
  const auto put = [this](std::uint32_t& all, std::uint32_t own) { all ^= (all ^ own) & pins; };
  put(levels->high, one_or_x & ~z_or_x);
  put(levels->driven, one_or_x | ~z_or_x);
  put(levels->unknown, one_or_x & z_or_x);
}

// The callback brings the value, so an edge need not ask Icarus for every port.
void vpi_ports::watch(vpi_object net, lcdvp_levels& levels, std::uint32_t pins) {
  if (pins == 0) return;
  port& watched = ports_.emplace_back(port{this, &levels, pins});
  watched.take(net.bits());
  const auto moved = [](p_cb_data cause) {
    target_of<port>(cause).take(bits_of(*cause->value));
    target_of<port>(cause).owner->plan_update();
    return 0;
  };
  s_vpi_time no_time{vpiSuppressTime, 0, 0, 0};
  s_vpi_value format{(pins & (pins - 1)) == 0 ? vpiScalarVal : vpiVectorVal, {}};
  s_cb_data change{
      cbValueChange, moved, net.handle(), &no_time, &format, 0, reinterpret_cast<char*>(&watched)};
  vpi_register_cb(&change);
}

void vpi_ports::call_back(int reason, double delay, PLI_INT32 (*action)(p_cb_data)) {
  const auto ticks = static_cast<std::uint64_t>(delay * ticks_in_a_nanosecond());
  s_vpi_time time{vpiSimTime, static_cast<PLI_UINT32>(ticks >> 32), static_cast<PLI_UINT32>(ticks),
                  0};
  s_cb_data later{reason, action, nullptr, &time, nullptr, 0, reinterpret_cast<char*>(this)};
  vpi_register_cb(&later);
}

void vpi_ports::plan_update() {
  if (std::exchange(is_planned_, true)) return;
  call_back(cbReadWriteSynch, 0, [](p_cb_data cause) {
    target_of<vpi_ports>(cause).update();
    return 0;
  });
}

// Strengths are slow to get, and matter only while the chip may answer.
std::uint32_t vpi_ports::weak_pins(const instance& display) const {
  const lcdvp_levels& wires = seen_.wires;
  const bool may_answer = (wires.high & LCDVP_RW) != 0 || display.drive().driven != 0 ||
                          (wires.driven & ~wires.high & LCDVP_RD_N) != 0;
  return is_serial_ ? sda_.weak_bits() * LCDVP_SDA : may_answer ? db_.weak_bits() : 0;
}

void vpi_ports::catch_up() {
  if (!is_planned_) return;
  with_instance(display_, [this](instance& display) {
    seen_.weak = weak_pins(display);
    display.sample(vpi_now(), seen_);
  });
}

void vpi_ports::update() {
  is_planned_ = false;
  with_instance(display_, [this](instance& display) {
    const double now = vpi_now();
    notice_continuing(display, now);
    seen_.weak = weak_pins(display);
    if (const double delay = display.follow(now, seen_); delay > 0) {
      call_back(cbAfterDelay, delay, [](p_cb_data cause) {
        target_of<vpi_ports>(cause).plan_update();
        return 0;
      });
    }
    const bool level_moved = level_.set(display.drive());
    if (driven_.set(static_cast<int>(display.drive().driven)) || level_moved) plan_update();
    outputs_.set(display.others().outputs());
    errors_.set(display.news().errors());
    heard_.set(display.news().heard());
    revision_.set(display.others().volts_revision());
  });
}

}  // namespace lcdvp::hdl
