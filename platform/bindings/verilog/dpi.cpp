// The DPI-C functions that lcdvp_display.v imports under Verilator.
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "platform/bindings/hdl/calls.hpp"
#include "platform/bindings/hdl/simulation.hpp"
#include "platform/bindings/verilog/instance_path.hpp"

using namespace lcdvp::hdl;

void lcdvp::hdl::print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

extern "C" {

void lcdvp_rtl_open(const char* place, const char* board, const char* bus, const char* settings,
                    const char* waivers, const char* drive, int extension, int lines,
                    const char* json, const char* junit, const char* html, int trace,
                    int has_delays, int* handle) {
  parameters given{
      instance_path(place), board,     bus, settings, waivers, drive, extension != 0, lines,
      {json, junit, html},  trace != 0};
  given.has_delays = has_delays != 0;
  given.has_z = false;
  *handle = open_instance(given);
}

// Verilator has no Z, so every wire has a level that may come from nobody.
void lcdvp_rtl_follow(int handle, double now, unsigned wires, unsigned inputs, unsigned* level,
                      unsigned* driven, unsigned* outputs, int* errors, int* heard, int* revision,
                      double* delay) {
  with_instance(handle, [&](instance& display) {
    *delay = display.follow(now, {{wires, ~0U, 0}, {inputs, ~0U, 0}, ~0U});
    *level = display.drive().high;
    *driven = display.drive().driven;
    *outputs = display.others().outputs().high;
    *errors = display.news().errors();
    *heard = display.news().heard();
    *revision = display.others().volts_revision();
  });
}

void lcdvp_rtl_sample(int handle, double now, unsigned wires) {
  with_instance(handle, [&](instance& display) {
    display.sample(now, {{wires, ~0U, 0}, {}, ~0U});
  });
}

void lcdvp_rtl_call(int handle, double now, const char* name, const char* text, const char* other,
                    double first, double second, double third, double* number,
                    const char** answer) {
  const reply& given = call(handle, now, {name, {text, other}, {first, second, third}});
  *number = given.number;
  *answer = given.text.c_str();
}

void lcdvp_rtl_level(int handle, int slot, double* volts) {
  with_instance(handle, [&](instance& display) { *volts = display.others().volts().at(slot); });
}

void lcdvp_rtl_end(int handle, double now) { end_instance(handle, now); }

// After $fatal or $stop, Verilator closes its traces and aborts.
void lcdvp_rtl_stop(double now) {
  end_instance(0, now);
  if (has_failed()) std::signal(SIGABRT, [](int /*number*/) { _exit(1); });
}

}  // extern "C"
