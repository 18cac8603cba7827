# Sets what every C++ target of the project is compiled with. Private headers are named from the root.
function(lcdvp_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${LCDVP_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

# Compiles the target's sources a folder at a time, since headers take most of the time. Names in
# unnamed namespaces must therefore differ within a folder.
function(lcdvp_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source ${sources})
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE file)
    cmake_path(GET file PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(lcdvp_public_headers target folder)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${folder}>)
  if(NOT PROJECT_IS_TOP_LEVEL)
    # Keeps a platform's own warning flags off our headers, as an install does.
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
                                                  $<BUILD_INTERFACE:${folder}>)
  endif()
endfunction()

# The target's public headers are in the calling folder's include/.
function(lcdvp_configure_library target)
  lcdvp_public_headers(${target} ${CMAKE_CURRENT_SOURCE_DIR}/include)
  lcdvp_compile_by_folder(${target})
  lcdvp_configure(${target})
  # Without this, position-independent code may inline none of its own functions.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()

# Makes lcdvp_NAME_objects, which are compiled once and go into more than one library.
function(lcdvp_objects name)
  add_library(lcdvp_${name}_objects OBJECT ${ARGN})
  lcdvp_configure_library(lcdvp_${name}_objects)
endfunction()

# Makes the library lcdvp::NAME.
function(lcdvp_library name)
  add_library(lcdvp_${name} STATIC ${ARGN})
  add_library(lcdvp::${name} ALIAS lcdvp_${name})
  lcdvp_configure_library(lcdvp_${name})
endfunction()
