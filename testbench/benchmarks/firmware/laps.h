// The benchmarks' firmware prints a byte before, between and after its laps, and then stops.
#pragma once

enum { firmware_laps = 20, screens_in_a_lap = 2 };
