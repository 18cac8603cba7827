#include "platform/parts/mcu_inputs.hpp"

#include "platform/input/input_error.hpp"

namespace lcdvp::platform {
namespace {

// A contact makes and breaks at these hundredths of its bounce time, and then stays.
constexpr int bounce_edges[] = {0, 12, 30, 45, 70, 78, 100};
// Firmware must see a tap in the window, however quick it was or slow the simulation is.
constexpr picoseconds shortest_hold = std::chrono::milliseconds{60};

}  // namespace

std::vector<mcu_leg> legs_of(const control& wired, const mcu_pins& pins) {
  std::vector<mcu_leg> legs;
  legs.reserve(wired.pins.size());
  for (const std::string& name : wired.pins) {
    legs.push_back(wired.what == control::kind::ladder_key ? pins.analog(name)
                                                           : pins.digital(name));
  }
  if (legs.size() == 2 && legs[0].pin == legs[1].pin)
    throw input_error{"an encoder needs two different pins"};
  return legs;
}

mcu_inputs::mcu_inputs(const std::vector<control>& wired, control_panel& panel,
                       const mcu_pins& pins, volts supply, cpu& processor,
                       std::function<void()> reset)
    : wired_{wired}, panel_{panel}, cpu_{processor}, reset_{std::move(reset)}, supply_{supply} {
  for (const control& each : wired_) {
    controls_.push_back({contacts_.size()});
    const bool to_supply = each.what == control::kind::to_supply;
    for (const mcu_leg& leg : legs_of(each, pins)) {
      contacts_.push_back({leg, to_supply ? volts{} : supply_, to_supply ? supply_ : each.pressed});
      update(leg);
    }
  }
}

void mcu_inputs::push(picoseconds time, std::size_t button, bool pressed) {
  queue_.emplace(time, [this, time, button, pressed] {
    control_state& state = controls_[button];
    if (std::exchange(state.pressed, pressed) == pressed) return;
    panel_.controls[button].down = pressed;
    const unsigned move = ++state.moves;
    const picoseconds bounce = wired_[button].bounce;
    bool closed = pressed;
    for (const int edge : bounce_edges) {
      queue_.emplace(time + bounce * edge / 100, [this, &state, move, closed] {
        if (state.moves == move) set_contact(state.first_contact, closed);
      });
      if (bounce == picoseconds{}) break;
      closed = !closed;
    }
  });
}

void mcu_inputs::turn(picoseconds time, std::size_t encoder, bool forward, picoseconds length) {
  for (int edge = 0; edge < 4; ++edge) {
    const std::size_t which = controls_[encoder].first_contact + (edge + (forward ? 0 : 1)) % 2;
    queue_.emplace(time + length * edge / 4, [this, which, edge] { set_contact(which, edge < 2); });
  }
  queue_.emplace(time, [this, encoder, forward] {
    panel_.controls[encoder].position = controls_[encoder].position += forward ? 1 : -1;
  });
}

void mcu_inputs::force(picoseconds time, const mcu_leg& leg, std::optional<volts> voltage) {
  queue_.emplace(time, [this, leg, voltage] {
    forced_.erase(leg);
    if (voltage) forced_[leg] = *voltage;
    update(leg);
  });
}

void mcu_inputs::type(picoseconds time, const std::string& bytes) {
  queue_.emplace(time, [this, bytes] { cpu_.type_into_uart(bytes); });
}

void mcu_inputs::apply(picoseconds now) {
  while (events_taken_ < panel_.events.size()) take(now, panel_.events[events_taken_++]);
  while (next_time() <= now) queue_.extract(queue_.begin()).mapped()();
}

void mcu_inputs::take(picoseconds now, const control_panel::event& event) {
  if (const auto* typed = std::get_if<std::string>(&event)) return type(now, *typed);
  const auto [which, by] = std::get<control_panel::move>(event);
  const bool is_encoder = wired_[which].what == control::kind::encoder;
  const picoseconds time = std::max(now, controls_[which].free_at);
  controls_[which].free_at = time + (is_encoder ? usual_turn : shortest_hold);
  is_encoder ? turn(time, which, by > 0, usual_turn) : push(time, which, by > 0);
}

port_levels mcu_inputs::levels(int port) const {
  const auto found = ports_.find(port);
  return found != ports_.end() ? found->second : port_levels{};
}

void mcu_inputs::set_contact(std::size_t which, bool closed) {
  contacts_[which].is_closed = closed;
  update(contacts_[which].leg);
}

// Of several keys of a ladder, the one nearest to ground decides.
void mcu_inputs::update(const mcu_leg& leg) {
  std::optional<volts> resting;
  std::optional<volts> voltage;
  for (const contact& each : contacts_) {
    if (each.leg < leg || leg < each.leg) continue;
    resting = each.open;
    if (each.is_closed) voltage = std::min(voltage.value_or(each.closed), each.closed);
  }
  if (!voltage) voltage = resting;
  if (const auto found = forced_.find(leg); found != forced_.end()) voltage = found->second;

  if (leg.channel)
    cpu_.drive_analog(*leg.channel, voltage ? std::optional{voltage->value} : std::nullopt);
  if (!leg.pin) return;
  port_levels& port = ports_[leg.pin->port];
  const std::uint32_t mask = leg.pin->mask();
  port.driven = voltage ? port.driven | mask : port.driven & ~mask;
  port.high = voltage && voltage->value > supply_.value / 2 ? port.high | mask : port.high & ~mask;
  cpu_.drive_port(leg.pin->port, port);
}

}  // namespace lcdvp::platform
