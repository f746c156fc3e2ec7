find_package(Threads REQUIRED)
pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd)

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
add_executable(unicycle_cli ${sources})
set_target_properties(unicycle_cli PROPERTIES OUTPUT_NAME unicycle)
target_include_directories(unicycle_cli PRIVATE .)
target_link_libraries(unicycle_cli PRIVATE
  unicycle_run unicycle_pages Threads::Threads PkgConfig::MICROHTTPD)
unicycle_warnings(unicycle_cli)
