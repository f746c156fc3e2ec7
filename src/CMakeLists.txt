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
  # Built for size, the tilt filter, the RLS update and the tick miss their speed targets.
  set_source_files_properties(attitude/tilt.c qlearn/rls_covariance.c qlearn/rls_update.c
    sensing/acceleration_compensation.c sensing/imu_array.c sensing/sensing.c sensing/wheels.c
    control/axis.c control/drive.c control/oscillation_detector.c
    control/hold_detector.c control/motion.c control/obstacle_detector.c control/odometry.c
    control/position_loop.c
    learning/axis_riccati.c learning/axis_sampling.c learning/change_detector.c
    learning/sample_gate.c
    controller/balance.c controller/sign_check.c controller/supervisor.c controller/tick.c
    controller/wiring_monitor.c
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
endif()
