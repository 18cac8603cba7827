// This platform runs the snippets of the guide, and prints what its displays show.
#include <tlm_utils/multi_passthrough_initiator_socket.h>

#include <iostream>
#include <lcdvp/display.hpp>
#include <lcdvp/pin_transactor.hpp>

#include "reset_and_irq.inc"
#include "wrapper.inc"

using sc_core::wait;

template <unsigned BusWidth>
struct initiator : sc_core::sc_module {
  tlm_utils::multi_passthrough_initiator_socket<initiator, BusWidth> socket{"socket"};
  explicit initiator(const sc_core::sc_module_name& module_name) : sc_module{module_name} {}

  // Each target is offered the byte in turn. The result says whether one took it.
  bool write(unsigned address, unsigned char byte, int pause_us = 50) {
    tlm::tlm_generic_payload payload;
    payload.set_write();
    payload.set_address(address);
    payload.set_data_ptr(&byte);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    sc_core::sc_time delay{0, sc_core::SC_US};
    for (unsigned target = 0; target < socket.size() && !payload.is_response_ok(); ++target) {
      socket[target]->b_transport(payload, delay);
    }
    sc_core::wait(delay + sc_core::sc_time(pause_us, sc_core::SC_US));
    return payload.is_response_ok();
  }

  void show(char letter, unsigned data_address = 4) {
    write(0, 0x0C);
    write(data_address, letter);
  }
};

struct script : sc_core::sc_module {
  std::function<void()> body;
  SC_CTOR(script) { SC_THREAD(run); }
  void run() { body(); }
};

template <class Display>
void print(Display& lcd) {
  std::cout << lcd.name() << " |" << lcd.text()[0].substr(0, 2) << '|';
  for (const auto& broken : lcd.violations()) std::cout << ' ' << broken.rule;
  std::cout << '\n';
}

int sc_main(int, char*[]) {
  initiator<32> bus32{"bus32"}, i2c{"i2c"}, bus{"bus"}, strict_bus{"strict_bus"}, cpu{"cpu"};
  initiator<64> bus64{"bus64"};
  initiator<0> bus0{"bus0"};
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
#include "several.inc"
#include "transactor.inc"
#include "violations.inc"
#include "widths.inc"

  lcd_peripheral peripheral{"peripheral"};
  strict_bus.socket.bind(peripheral.in);

  keypad_display front{"front"};
  sc_core::sc_signal<bool> reset{"reset"}, irq{"irq"};
  cpu.socket.bind(front.lcd.addressed);
  front.reset(reset);
  front.irq(irq);

  const auto strobe = [&](bool data, unsigned word) {
    rs = sc_dt::sc_logic{data};
    rw = sc_dt::SC_LOGIC_0;
    for (unsigned bit = 0; bit < 8; ++bit) db[bit] = sc_dt::sc_logic{(word >> bit & 1) != 0};
    for (const auto& level : {sc_dt::SC_LOGIC_0, sc_dt::SC_LOGIC_1, sc_dt::SC_LOGIC_0}) {
      e = level;
      wait(20, sc_core::SC_US);
    }
  };

  int hasty_writes = 0;
  script steps{"steps"};
  steps.body = [&] {
    bus32.show('n');
    bus64.show('w', 8);
    bus0.show('l');
    bus.show('S');
    strict_bus.show('f');

    for (const unsigned address : {0x38, 0x3A}) i2c.write(address, 0x34);  // display on
    i2c.write(0x39, 'L');
    i2c.write(0x3B, 'R');
    std::cout << "0x3C answers: " << i2c.write(0x3C, 0) << '\n';

    strobe(false, 0x0C);
    strobe(true, 'P');

    cpu.write(0x38, 0x6C);  // IRE
    front.lcd.keys().press(1, 4);
    wait(2, sc_core::SC_MS);
    std::cout << "irq after a key: " << irq.read() << '\n';
#include "reset_pulse.inc"
    std::cout << "irq after a reset: " << irq.read() << '\n';

    // The second of these writes is lost, and that stops the simulation.
    while (hasty_writes < 100) {
      ++hasty_writes;
      bus32.write(4, 'x', 0);
    }
  };

  // The kernel's reports are no part of the output.
  sc_core::sc_report_handler::set_actions(sc_core::SC_WARNING, sc_core::SC_DO_NOTHING);
  sc_core::sc_report_handler::set_actions(sc_core::SC_INFO, sc_core::SC_DO_NOTHING);
  sc_core::sc_start(1, sc_core::SC_SEC);
  std::cout << "stopped at write " << hasty_writes << '\n';
  for (auto* each : {&narrow, &left, &right, &status, &peripheral.lcd, &front.lcd, &lcd}) {
    print(*each);
  }
  print(wide);
  print(loose);
  return 0;
}
