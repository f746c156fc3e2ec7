file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(unicycle STATIC ${sources})
add_library(unicycle::unicycle ALIAS unicycle)
target_include_directories(unicycle PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
unicycle_warnings(unicycle)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Fused multiply-add and an inline square root where the processor has them.
  target_compile_options(unicycle PRIVATE
    -Wdouble-promotion -ffp-contract=fast -fno-math-errno -ffunction-sections -fdata-sections)
  target_link_libraries(unicycle PUBLIC m)
endif()
