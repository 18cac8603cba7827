#pragma once

#include <string>
#include <systemc>

#include <lcdvp/drive.hpp>

namespace lcdvp {

namespace detail {

template <class T>
using optional_in =
    sc_core::sc_port<sc_core::sc_signal_in_if<T>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;

/// May be bound to any number of signals, and writes them all.
template <class T>
using optional_out =
    sc_core::sc_port<sc_core::sc_signal_inout_if<T>, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;

/// May be bound to any number of signals, which keep the order of binding.
template <class T>
using multiple_in =
    sc_core::sc_port<sc_core::sc_signal_in_if<T>, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;

/// The ports that take the `line` level. The pins of several drivers follow each other.
struct line_inputs {
  multiple_in<drive_levels> com{"com"}, seg{"seg"};
  sc_core::sc_vector<optional_in<double>> rails{"rails",
                                                rail_count};  ///< An unbound rail is at 0 V.
};

}  // namespace detail

class frame_drive_if : public virtual sc_core::sc_interface {
 public:
  virtual drive_pattern pattern() = 0;
};

/// Traces the rail of each pin of a `com` or `seg` signal, as NAME.COM1 or NAME.SEG1. A variable
/// that is no signal's value announces no change, so only its members are traced.
void sc_trace(sc_core::sc_trace_file* file, const drive_levels& levels, const std::string& name);

}  // namespace lcdvp
