set(UNICYCLE_ROBOT_FILE ${PROJECT_SOURCE_DIR}/examples/robots/nucleo.ini
  CACHE FILEPATH "The robot that the balancing app is built for")
set(UNICYCLE_START design CACHE STRING "The first policy: design (from the robot file) or zero")
set_property(CACHE UNICYCLE_START PROPERTY STRINGS design zero)

# Builds this folder's main.c for the robot, on whichever port this build has.
function(unicycle_add_app name)
  if(NOT UNICYCLE_STM32F4 AND NOT UNICYCLE_TOOLS)
    return()
  endif()
  add_executable(${name} main.c)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(UNICYCLE_STM32F4)
    set_target_properties(${name} PROPERTIES SUFFIX .elf)
    target_link_libraries(${name} PRIVATE unicycle::stm32f4_startup ${ARGN})
  else()
    target_link_libraries(${name} PRIVATE unicycle::posix ${ARGN})
  endif()
  unicycle_robot_header(${name} ${UNICYCLE_ROBOT_FILE} START ${UNICYCLE_START})
  unicycle_warnings(${name})
endfunction()

# Builds example_NAME, a program for the PC that needs only the library.
function(unicycle_add_example name)
  if(NOT CMAKE_CROSSCOMPILING)
    add_executable(example_${name} ${ARGN})
    target_link_libraries(example_${name} PRIVATE unicycle::unicycle)
    unicycle_warnings(example_${name})
  endif()
endfunction()

unicycle_add_folders()
