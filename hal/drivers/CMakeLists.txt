# Built only for what links it.
file(GLOB sources CONFIGURE_DEPENDS *.c gy/*.c)
add_library(unicycle_drivers STATIC EXCLUDE_FROM_ALL ${sources})
add_library(unicycle::drivers ALIAS unicycle_drivers)
target_include_directories(unicycle_drivers PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(unicycle_drivers PUBLIC unicycle::unicycle)
unicycle_warnings(unicycle_drivers)
