# The emulated MPU6050 and its kin, which any emulator's tests may link.
add_library(unicycle_invensense STATIC invensense/invensense.c)
target_include_directories(unicycle_invensense PUBLIC .)
target_link_libraries(unicycle_invensense PUBLIC unicycle::posix)
unicycle_warnings(unicycle_invensense)

# Unicorn is under the GPL, so only this program and its tests link it.
pkg_check_modules(UNICORN IMPORTED_TARGET GLOBAL unicorn>=2.0)
if(NOT UNICORN_FOUND)
  message(STATUS "unicycle-board is left out: it needs libunicorn-dev")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS chip/*.c chip/*/*.c parts/*.c)
add_library(unicycle_board STATIC ${sources})
target_include_directories(unicycle_board PUBLIC .)
target_link_libraries(unicycle_board PUBLIC unicycle_tools unicycle_invensense PkgConfig::UNICORN)
# Or Unicorn would call our cpu_reset() in place of its own.
set_target_properties(unicycle_board PROPERTIES C_VISIBILITY_PRESET hidden)
unicycle_warnings(unicycle_board)

file(GLOB sources CONFIGURE_DEPENDS main.c run/*.c)
add_executable(unicycle-board ${sources})
target_link_libraries(unicycle-board PRIVATE unicycle_board unicycle_run)
unicycle_warnings(unicycle-board)
