# Each page of the manual has a test.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page README.md ${pages})
  get_filename_component(name ${page} NAME_WE)
  add_test(NAME manual.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${page}
                                       ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(manual.${name} PROPERTIES LABELS manual TIMEOUT 300 ENVIRONMENT
                                                 LCDVP_ARDUINO_DIR=${LCDVP_ARDUINO_DIR})
endforeach()
