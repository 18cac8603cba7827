// The parts of IEEE 1364's VPI that lcdvp needs of GHDL, which has them built in. Declared here,
// they need no GHDL to build.
#pragma once

#include <cstdint>

namespace lcdvp::hdl {

inline constexpr int vpi_sim_time = 2, cb_end_of_simulation = 12;

struct vpi_time {
  int type;
  std::uint32_t high, low;
  double real;
};

struct vpi_callback {
  int reason;
  int (*routine)(vpi_callback*);
  void* object = nullptr;
  vpi_time* time = nullptr;
  void* value = nullptr;
  int index = 0;
  char* user_data = nullptr;
};

extern "C" {
void* vpi_register_cb(vpi_callback* callback);
void vpi_get_time(void* object, vpi_time* time);
}

}  // namespace lcdvp::hdl
