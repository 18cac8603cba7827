#include "models/systemc/output_groups.hpp"

#include <algorithm>
#include <utility>

#include "models/device/frame.hpp"

namespace lcdvp::detail {
namespace {

picoseconds end_of_frame(const chip_core& core, const scan_position& at) {
  return core.clock().time_of(at.frame_start + core.shape().frame_clocks());
}

/// Looks at the glass once a frame, until it has been still for longer than any blink takes.
class appearance_group {
 public:
  appearance_group(const output_driver& driver, const glass& sheet, sc_core::sc_event& changed)
      : driver_{&driver},
        changed_{&changed},
        crossings_{crossings_of(sheet, static_cast<int>(driver.chip().wiring().com_pins.size()))},
        last_{driver.chip(), crossings_} {}

  picoseconds operator()(const chip_core& core) {
    const std::uint64_t changes = driver_->outputs().changes();
    if (std::exchange(changes_, changes) != changes) still_frames_ = 0;
    if (!core.scanning()) {
      compare(core);
      return never;
    }
    if (still_frames_ > raster_source::slowest_blink_frames) return never;
    const scan_position at = core.position();
    if (std::exchange(frame_, at.frame) != at.frame) {
      still_frames_ = compare(core) ? 0 : still_frames_ + 1;
    }
    return end_of_frame(core, at);
  }

 private:
  bool compare(const chip_core& core) {
    appearance now{core, crossings_};
    if (now == last_) return false;
    last_ = std::move(now);
    changed_->notify(sc_core::SC_ZERO_TIME);
    return true;
  }

  const output_driver* driver_;
  sc_core::sc_event* changed_;
  dot_matrix crossings_;
  appearance last_;
  std::uint64_t changes_ = 0;
  std::int64_t frame_ = -1;
  int still_frames_ = 0;
};

}  // namespace

std::vector<supply_port> rail_ports(sc_core::sc_vector<optional_out<double>>& rails) {
  std::vector<supply_port> ports;
  ports.reserve(rail_count);
  for (int rail = 0; rail < rail_count; ++rail) {
    ports.emplace_back(&rails[rail], [rail](const supply_outputs& out) { return out.rails[rail]; });
  }
  return ports;
}

void add_supply_group(output_driver& driver, std::vector<supply_port> ports) {
  const auto unbound = [](const supply_port& output) { return output.first->size() == 0; };
  ports.erase(std::remove_if(ports.begin(), ports.end(), unbound), ports.end());
  if (ports.empty()) return;
  driver.add([&driver, ports = std::move(ports),
              written = std::uint64_t{}](const chip_core& /*core*/) mutable {
    const chip_outputs::supply_step& supply = driver.outputs().supply();
    if (std::exchange(written, supply.changes) != supply.changes) {
      for (const auto& [port, pick] : ports) write_all(*port, pick(supply.levels).value);
    }
    return supply.next_change;
  });
}

void add_scan_group(output_driver& driver, optional_out<drive_levels>& com,
                    optional_out<drive_levels>& seg) {
  if (com.size() + seg.size() == 0) return;
  driver.add([&, written = std::uint64_t{}](const chip_core& /*core*/) mutable {
    const line_scan& scan = driver.outputs().scan();
    if (std::exchange(written, scan.changes) != scan.changes) {
      write_all(com, scan.com);
      write_all(seg, scan.seg);
    }
    return scan.next_change;
  });
}

void add_frame_group(output_driver& driver, sc_core::sc_event& frame_began) {
  driver.add([&frame_began, frame = std::optional<std::int64_t>{}](const chip_core& core) mutable {
    const scan_position at = core.position();
    const bool is_new = std::exchange(frame, at.frame).value_or(at.frame) != at.frame;
    if (!core.scanning()) return never;
    if (is_new && at.line == 0) frame_began.notify(sc_core::SC_ZERO_TIME);
    return end_of_frame(core, at);
  });
}

void add_appearance_group(output_driver& driver, const glass& sheet, sc_core::sc_event& changed) {
  driver.add(appearance_group{driver, sheet, changed}, output_driver::wakes::at_each_word);
}

}  // namespace lcdvp::detail
