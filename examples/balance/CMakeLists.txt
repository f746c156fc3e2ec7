set(UNICYCLE_ROBOT_FILE ${PROJECT_SOURCE_DIR}/examples/robots/nucleo.ini
  CACHE FILEPATH "The robot that the balancing app is built for")
set(UNICYCLE_START design CACHE STRING "The first policy: design (from the robot file) or zero")
set_property(CACHE UNICYCLE_START PROPERTY STRINGS design zero)

if(UNICYCLE_STM32F4)
  include(${PROJECT_SOURCE_DIR}/hal/stm32f4/firmware.cmake)
elseif(TARGET unicycle_cli)
  set(header ${CMAKE_CURRENT_BINARY_DIR}/robot_config.h)
  add_custom_command(OUTPUT ${header} DEPENDS unicycle_cli ${UNICYCLE_ROBOT_FILE} VERBATIM
    COMMAND unicycle_cli design ${UNICYCLE_ROBOT_FILE} --start ${UNICYCLE_START} --header ${header})

  add_executable(balance main.c ${header})
  set_target_properties(balance PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(balance PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(balance PRIVATE unicycle::posix)
  unicycle_warnings(balance)
endif()
