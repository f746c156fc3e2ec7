# A project that has the library in a folder, and notes its own settings before and after adding it.
cmake_minimum_required(VERSION 3.21)
project(parent C)

function(describe_variables result)
  get_cmake_property(names VARIABLES)
  list(FILTER names EXCLUDE REGEX "^(UNICYCLE_|unicycle_|ARG[CNV]|result$)")
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    string(APPEND text "${name}=${${name}}\n")
  endforeach()
  foreach(name COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES LINK_OPTIONS)
    get_directory_property(value ${name})
    string(APPEND text "${name}=${value}\n")
  endforeach()
  file(WRITE ${CMAKE_BINARY_DIR}/${result}.txt "${text}")
endfunction()

describe_variables(before)
add_subdirectory(${LIBRARY} library)
describe_variables(after)

add_executable(unicycle main.c)
target_link_libraries(unicycle PRIVATE unicycle::unicycle)
