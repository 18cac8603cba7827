// The system tasks that lcdvp_display.v calls under Icarus Verilog.
#include <map>
#include <stdexcept>
#include <vector>

#include "platform/bindings/hdl/calls.hpp"
#include "platform/bindings/hdl/simulation.hpp"
#include "platform/bindings/verilog/instance_path.hpp"
#include "platform/bindings/verilog/vpi_ports.hpp"

using namespace lcdvp::hdl;

void lcdvp::hdl::print(const std::string& text) {
  vpi_printf("%s", text.c_str());
  vpi_flush();
}

namespace {

using task_arguments = std::vector<vpi_object>;

std::map<int, vpi_ports> ports_of_displays;

void open_task(const task_arguments& given) {
  const int handle = open_instance({instance_path(given[0].text()),
                                    given[1].text(),
                                    given[2].text(),
                                    given[3].text(),
                                    given[4].text(),
                                    given[5].text(),
                                    given[6].integer() != 0,
                                    given[7].integer(),
                                    {given[8].text(), given[9].text(), given[10].text()},
                                    given[11].integer() != 0});
  given[13].set(handle);
  with_instance(handle, [&](instance& /*display*/) {
    ports_of_displays.try_emplace(handle, vpi_handle(vpiScope, given[13].handle()), handle);
  });
}

void call_task(const task_arguments& given) {
  const int handle = given[0].integer();
  ports_of_displays.at(handle).catch_up();
  const reply& answer = call(handle, given[1].real(),
                             {given[2].text(),
                              {given[3].text(), given[4].text()},
                              {given[5].real(), given[6].real(), given[7].real()}});
  given[8].set(answer.number);
  given[9].set(answer.text);
}

void level_task(const task_arguments& given) {
  with_instance(given[0].integer(), [&](instance& display) {
    given[2].set(display.others().volts().at(given[1].integer()));
  });
}

void update_task(const task_arguments& given) {
  ports_of_displays.at(given[0].integer()).plan_update();
}

template <void (*Task)(const task_arguments&), std::size_t Count>
void add_task(const char* name) {
  s_vpi_systf_data task{};
  task.type = vpiSysTask;
  task.tfname = name;
  task.calltf = [](PLI_BYTE8* /*user_data*/) {
    task_arguments given;
    if (vpiHandle list = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, nullptr))) {
      while (vpiHandle next = vpi_scan(list)) given.emplace_back(next);
    }
    if (given.size() != Count) {
      give_up("lcdvp.vpi", std::runtime_error{other_version});
    }
    Task(given);
    return 0;
  };
  vpi_register_systf(&task);
}

PLI_INT32 end_simulation(p_cb_data /*cause*/) {
  for (auto& [handle, ports] : ports_of_displays) ports.catch_up();
  end_instance(0, vpi_now());
  return 0;
}

void start_up() {
  add_task<open_task, 14>("$lcdvp_open");
  add_task<call_task, 10>("$lcdvp_call");
  add_task<level_task, 3>("$lcdvp_level");
  add_task<update_task, 1>("$lcdvp_update");

  s_cb_data at_end{};
  at_end.reason = cbEndOfSimulation;
  at_end.cb_rtn = end_simulation;
  vpi_register_cb(&at_end);
}

}  // namespace

void (*vlog_startup_routines[])() = {start_up, nullptr};
