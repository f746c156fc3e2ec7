# The plain name `unicycle` is left for a parent project's own firmware.
file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(unicycle_library STATIC ${sources})
add_library(unicycle::unicycle ALIAS unicycle_library)
set_target_properties(unicycle_library PROPERTIES OUTPUT_NAME unicycle EXPORT_NAME unicycle)
target_include_directories(unicycle_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
unicycle_warnings(unicycle_library)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Fused multiply-add and an inline square root where the processor has them.
  target_compile_options(unicycle_library PRIVATE
    -Wdouble-promotion -ffp-contract=fast -fno-math-errno -ffunction-sections -fdata-sections)
  target_link_libraries(unicycle_library PUBLIC m)
  # These two gain much from speed options, even where the rest is built for size.
  set(for_speed -O2)
  if(CMAKE_CROSSCOMPILING AND CMAKE_C_COMPILER_ID STREQUAL GNU) # less what only repeats code
    list(APPEND for_speed -freorder-blocks-algorithm=simple -fno-thread-jumps)
  endif()
  set_source_files_properties(qlearn/rls_update.c attitude/tilt.c
    PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:${for_speed}>")
endif()
