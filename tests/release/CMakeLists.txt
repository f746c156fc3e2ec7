# Builds what users wrote against the release with today's library. See README.md.
add_custom_target(release_programs)

function(add_release_program name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" HEADER "SOURCES;LINK")
  add_executable(release_${name} ${given_SOURCES})
  target_link_libraries(release_${name} PRIVATE unicycle::unicycle ${given_LINK})
  if(given_HEADER)
    target_include_directories(release_${name} PRIVATE headers/${given_HEADER})
  endif()
  unicycle_warnings(release_${name})
  add_dependencies(release_programs release_${name})
endfunction()

add_release_program(api SOURCES api.c LINK unicycle::posix unicycle::conformance)

foreach(name tilt rls qlearn cart_pole)
  file(GLOB sources examples/${name}/*.c)
  add_release_program(${name} SOURCES ${sources})
endforeach()
add_release_program(conformance HEADER nucleo
  SOURCES examples/conformance/main.c LINK unicycle::posix unicycle::conformance)
add_release_program(minimal_port HEADER one_imu
  SOURCES examples/balance/main.c examples/minimal_port/port.c scripted_board.c)

foreach(robot nucleo mini wheelbot every_key)
  add_release_program(balance_${robot} HEADER ${robot}
    SOURCES examples/balance/main.c LINK unicycle::posix)
  add_release_program(config_${robot} HEADER ${robot} SOURCES print_config.c)
  add_release_program(config_today_${robot} SOURCES print_config.c)
endforeach()
foreach(robot nucleo wheelbot every_key)
  unicycle_robot_header(release_config_today_${robot} robots/${robot}.ini)
endforeach()
unicycle_robot_header(release_config_today_mini robots/mini.ini START zero)

unicycle_add_python_tests(release)
