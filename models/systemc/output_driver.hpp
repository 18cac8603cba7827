#pragma once

#include <functional>
#include <list>
#include <systemc>

#include "models/device/chip_on_bus.hpp"

namespace lcdvp::detail {

/// A group writes some of a chip's outputs, and returns when they next change by themselves.
using output_group = std::function<picoseconds(const chip_core& core)>;

/// A driver with no group has no process, and the chip does not know of it.
class output_driver {
 public:
  /// All groups run when the chip's revision moves. Some need to run after other words too.
  enum class wakes { at_revisions, at_each_word };

  explicit output_driver(chip_on_bus& chip) : chip_{chip} {}

  const chip_core& chip() const { return chip_.core(); }
  /// Only a group that is running may ask for these.
  chip_outputs& outputs() const { return *outputs_; }

  /// May be called at any time, even while the simulation runs.
  void add(output_group group, wakes when = wakes::at_revisions);
  void end_of_elaboration();

 private:
  void start();
  void drive();

  chip_on_bus& chip_;
  chip_outputs* outputs_ = nullptr;
  bool elaborated_ = false;
  bool wakes_at_each_word_ = false;
  std::list<output_group> groups_;
  sc_core::sc_event wake_;
};

}  // namespace lcdvp::detail
