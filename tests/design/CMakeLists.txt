# Compiles headers that `unicycle design` wrote, and compares each with the config of its robot file.
function(add_header_test name robot start)
  add_executable(header_${name} test_header.c)
  unicycle_robot_header(header_${name} ${robot} START ${start})
  target_include_directories(header_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(header_${name} PRIVATE ROBOT_FILE="${robot}" START="${start}")
  target_link_libraries(header_${name} PRIVATE unicycle::posix PkgConfig::CMOCKA)
  unicycle_warnings(header_${name})
  unicycle_add_test(header_${name} design header_${name})
endfunction()

add_header_test(designed ${CMAKE_CURRENT_SOURCE_DIR}/every_key.ini design)
add_header_test(from_zero ${ideal_robots}/mini.ini zero)
