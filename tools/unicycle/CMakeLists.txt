find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
add_executable(unicycle_cli ${sources})
set_target_properties(unicycle_cli PROPERTIES OUTPUT_NAME unicycle)
target_include_directories(unicycle_cli PRIVATE .)
target_link_libraries(unicycle_cli PRIVATE unicycle_tools Threads::Threads)
unicycle_warnings(unicycle_cli)
include(pages/pages.cmake)
