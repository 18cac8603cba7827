// A platform that prints the guide's output. It uses <systemc.h>, open namespaces and the macros of
// a terminal and of Qt, and it builds its modules and a payload before `main`.
#include <systemc.h>
#include <termios.h>
#include <tlm.h>

using namespace std;
using namespace tlm;
#define signals public
#define slots
#define emit

#include <lcdvp/display.hpp>
#include <lcdvp/pin_transactor.hpp>
// Defines SC_INCLUDE_DYNAMIC_PROCESSES, after <systemc.h> has been read.
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

using namespace lcdvp;

tlm_generic_payload payload;

SC_MODULE(processor) {
  tlm_utils::simple_initiator_socket<processor> socket{"socket"};
  SC_CTOR(processor) { SC_THREAD(run); }

  void store(unsigned address, unsigned word) {
    payload.set_write();
    payload.set_address(0x10000000 + address);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    payload.set_data_length(4);
    sc_time delay;
    socket->b_transport(payload, delay);
    wait(50, SC_US);
  }
  void run() {
    store(0, 0x38);
    store(0, 0x0C);
    for (const unsigned char letter : string{"Hello, platform"}) store(4, letter);
    sc_stop();
  }
};

processor cpu{"cpu"};
display<> lcd{"lcd", boards::hd66712_16x2()};

int sc_main(int /*argc*/, char* /*argv*/[]) {
  sc_report_handler::set_actions(SC_INFO, SC_DO_NOTHING);
  cpu.socket(lcd.parallel);
  sc_start();
  for (const string& row : lcd.text()) cout << '|' << row << '|' << endl;
  return lcd.violations().empty() ? 0 : 1;
}
