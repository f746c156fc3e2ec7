file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(unicycle_report STATIC ${sources})
target_link_libraries(unicycle_report PUBLIC unicycle_tools PRIVATE unicycle_pages)
unicycle_warnings(unicycle_report)
