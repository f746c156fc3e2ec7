# The sensor drivers on the PC, against emulated parts.
unicycle_add_cmocka_tests(drivers unicycle::drivers unicycle_invensense)
target_include_directories(drivers_support PUBLIC ${PROJECT_SOURCE_DIR}/hal/drivers)
