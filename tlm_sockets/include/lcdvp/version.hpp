// The version of these headers. The build reads it from here.
#pragma once

#define LCDVP_VERSION_MAJOR 0
#define LCDVP_VERSION_MINOR 2
#define LCDVP_VERSION_PATCH 0

/// Grows with each version, for use in `#if`. Version 1.2.3 would be 10203.
#define LCDVP_VERSION \
  (LCDVP_VERSION_MAJOR * 10000 + LCDVP_VERSION_MINOR * 100 + LCDVP_VERSION_PATCH)
