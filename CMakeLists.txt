cmake_minimum_required(VERSION 3.21)
project(lcdvp VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "SystemC/TLM-2.0 models of Hitachi LCD controllers")

option(LCDVP_PLATFORM "Build the lcdvp program and its plug-ins" ${PROJECT_IS_TOP_LEVEL})
option(LCDVP_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LCDVP_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  # SystemC links only to code of the standard that it was built with.
  set(CMAKE_CXX_STANDARD 17 CACHE STRING "")
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

include(scripts/cmake/embed_text.cmake)
include(scripts/cmake/find_systemc.cmake)
include(scripts/cmake/kanji_rom.cmake)
include(scripts/cmake/targets.cmake)
find_package(Boost 1.74 REQUIRED)

add_subdirectory(tlm_sockets)
add_subdirectory(models)
if(LCDVP_PLATFORM)
  add_subdirectory(platform)
endif()
if(LCDVP_TESTS)
  enable_testing()
  add_subdirectory(testbench)
endif()
