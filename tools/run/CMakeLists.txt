# What `unicycle sim` and unicycle-board share: the request, the log, the score and the report.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(unicycle_run STATIC ${sources})
target_link_libraries(unicycle_run PUBLIC unicycle_report)
unicycle_warnings(unicycle_run)
