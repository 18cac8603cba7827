#include <cstddef>
#include <cstdint>

#include "testbench/fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lcdvp::fuzz::feed(LCDVP_READER, {reinterpret_cast<const char*>(data), size});
  return 0;
}
