#include <tlm_utils/simple_initiator_socket.h>
#include <iostream>
#include <lcdvp/display.hpp>

struct processor : sc_core::sc_module {
  tlm_utils::simple_initiator_socket<processor> socket{"socket"};
  SC_CTOR(processor) { SC_THREAD(run); }

  unsigned char access(tlm::tlm_command command, unsigned address, unsigned char byte = 0) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(&byte);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    sc_core::sc_time delay;
    socket->b_transport(payload, delay);
    wait(delay);
    return byte;
  }
  void write(unsigned address, int value) {
    while (access(tlm::TLM_READ_COMMAND, 0) & 0x80) continue;  // the busy flag
    access(tlm::TLM_WRITE_COMMAND, address, static_cast<unsigned char>(value));
  }
  void run() {
    for (int instruction : {0x38, 0x0C, 0x01}) write(0, instruction);  // two lines, on, clear
    for (char letter : std::string{"Hello, platform"}) write(4, letter);
  }
};

int sc_main(int, char*[]) {
  processor cpu{"cpu"};
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  cpu.socket.bind(lcd.parallel);
  sc_core::sc_start(100, sc_core::SC_MS);
  for (const std::string& row : lcd.text()) std::cout << '|' << row << "|\n";
  return lcd.violations().empty() ? 0 : 1;
}
