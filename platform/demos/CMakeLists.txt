# The demo firmware, which the program finds from its own place.
find_program(LCDVP_AVR_GCC avr-gcc)
if(LCDVP_AVR_GCC)
  execute_process(COMMAND ${LCDVP_AVR_GCC} -mmcu=atmega328p -print-file-name=libc.a
                  OUTPUT_VARIABLE avr_libc OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
if(NOT IS_ABSOLUTE "${avr_libc}")
  message(STATUS "avr-gcc (gcc-avr) or avr-libc not found: lcdvp will have no demo")
  return()
endif()

set(folder ${lcdvp_prefix}/share/lcdvp/demos)
add_custom_command(
  OUTPUT ${folder}/hello.elf
  COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
  COMMAND ${LCDVP_AVR_GCC} -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -Os -gdwarf-2 -Wall
          -Wextra hello/hello.c hello/hd66712.c -o ${folder}/hello.elf
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS hello/hello.c hello/hd66712.c hello/hd66712.h
  VERBATIM)
add_custom_target(lcdvp_demos DEPENDS ${folder}/hello.elf)
add_dependencies(lcdvp_program lcdvp_demos)
