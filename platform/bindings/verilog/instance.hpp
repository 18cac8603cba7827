// One lcdvp_display in a simulation, whichever simulator runs it.
#pragma once

#include <lcdvp/lcdvp.h>

#include <memory>
#include <string>

namespace lcdvp::verilog {

/// Defined by each simulator's library, so that the text goes where that simulator's own does.
void print(const std::string& text);

struct parameters {
  std::string place;  ///< The instance's path, like "bench.lcd".
  std::string board, bus, settings, waivers;
  int lines = 8;           ///< The width of the port `db`.
  bool has_delays = true;  ///< The simulator can wake the module later.
  std::string json_file;
};

/// Times are in nanoseconds. Every member throws std::runtime_error if it cannot do its job.
class instance {
 public:
  explicit instance(parameters given);
  instance(const instance&) = delete;
  instance& operator=(const instance&) = delete;

  const parameters& given() const { return given_; }

  /// Returns how long the module must wait for a new alarm, or 0 if it needs none.
  double follow(double now, lcdvp_levels wires, std::uint32_t weak);
  lcdvp_levels drive() const { return drive_; }
  int errors() const;

  /// Judges the rules that depend on time passing, and returns whether all is well.
  bool judge(double now);
  const std::string& text(double now, int row);
  void save_png(double now, const std::string& file);
  void set_key(double now, int kst, int kin, bool pressed);
  void interrupt();
  /// The time of the last call.
  double latest() const { return latest_; }
  std::string report(double now, const char* format);

 private:
  void print_new_findings();
  /// Returns the time in picoseconds.
  std::int64_t reach(double now);

  parameters given_;
  std::unique_ptr<lcdvp_device, void (*)(lcdvp_device*)> lcd_;
  lcdvp_levels drive_{};
  std::int64_t alarm_at_ = LCDVP_NEVER;
  double latest_ = 0;
  std::int64_t printed_ = 0;
  std::string row_;
};

}  // namespace lcdvp::verilog
