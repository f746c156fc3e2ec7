# The cross build of the bench: an image for each case_*.c.
cmake_minimum_required(VERSION 3.21)
project(unicycle_bench LANGUAGES C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(../../cortex_m4/machine/machine.cmake)

file(GLOB cases CONFIGURE_DEPENDS case_*.c)
foreach(source IN LISTS cases)
  get_filename_component(name ${source} NAME_WE)
  machine_add_image(${name} ${source} counter.c)
  # The library is optimised as a whole, but knows nothing of the case's inputs.
  target_compile_options(${name} PRIVATE -O2 -fno-lto -Werror=incompatible-pointer-types)
endforeach()
