# The cross build of tests/unit: an image for each test that TESTS matches.
cmake_minimum_required(VERSION 3.21)
project(unicycle_cortex_m4_tests LANGUAGES C)
include(../machine/machine.cmake)

file(GLOB tests CONFIGURE_DEPENDS ${root}/tests/unit/*/test_*.c)
list(FILTER tests INCLUDE REGEX "/test_(${TESTS})\\.c$")
file(GLOB support CONFIGURE_DEPENDS ${root}/tests/unit/*.c)
add_library(support STATIC ${support} ${root}/tests/check.c cmocka.c)
target_include_directories(support PUBLIC . ${root}/src ${root}/tests ${root}/tests/unit)
target_link_libraries(support PUBLIC unicycle::unicycle)
unicycle_warnings(support)

foreach(source IN LISTS tests)
  get_filename_component(name ${source} NAME_WE)
  machine_add_image(${name} ${source})
  target_link_libraries(${name} PRIVATE support)
endforeach()
