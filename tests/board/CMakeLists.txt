# Runs the firmware, and a program that exercises the rest of the chip, on the emulated board.
find_program(UNICYCLE_ARM_GCC arm-none-eabi-gcc)
if(NOT UNICYCLE_ARM_GCC OR NOT TARGET unicycle_board)
  unicycle_add_test(firmware board sh -c "echo needs arm-none-eabi-gcc and Unicorn && exit 77")
  return()
endif()

unicycle_add_cmocka_tests(board unicycle_board host_support)
unicycle_add_python_tests(board)
get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES FIXTURES_REQUIRED board_firmware)

# The images are built by tests, so that a plain build does not wait for them.
set(common_options -DUNICYCLE_STM32F4=ON
  -DUNICYCLE_WERROR=${UNICYCLE_WERROR} -DUNICYCLE_TOOL=$<TARGET_FILE:unicycle_cli>
  -DCMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER}
  --toolchain ${PROJECT_SOURCE_DIR}/hal/stm32f4/toolchain.cmake)
function(add_firmware name type)
  unicycle_add_test(build_${name} board ${CMAKE_CTEST_COMMAND}
    --build-and-test ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/${name}
    --build-generator ${CMAKE_GENERATOR} --build-noclean --build-target balance
    --build-options -DCMAKE_BUILD_TYPE=${type} ${ARGN} ${common_options})
  set_tests_properties(board.build_${name} PROPERTIES FIXTURES_SETUP board_firmware)
endfunction()

add_firmware(release Release -DUNICYCLE_ROBOT_FILE=${ideal_robots}/nucleo.ini)
add_firmware(debug Debug -DUNICYCLE_ROBOT_FILE=${ideal_robots}/nucleo.ini)
add_firmware(default Release)
set_property(TEST board.build_release APPEND PROPERTY FIXTURES_SETUP board_release_firmware)

file(READ ${ideal_robots}/nucleo.ini nucleo)
string(REPLACE "[robot]" "[robot]\npwm_hz = 400" slow_pwm "${nucleo}")
file(CONFIGURE OUTPUT slow_pwm.ini CONTENT "${slow_pwm}" @ONLY)
add_firmware(slow_pwm Release -DUNICYCLE_ROBOT_FILE=${CMAKE_CURRENT_BINARY_DIR}/slow_pwm.ini)

string(REPLACE "[robot]" "[robot]\ncritic = temporal_difference" model_free "${nucleo}")
file(CONFIGURE OUTPUT model_free.ini CONTENT "${model_free}" @ONLY)
add_firmware(model_free Release -DUNICYCLE_ROBOT_FILE=${CMAKE_CURRENT_BINARY_DIR}/model_free.ini)

unicycle_add_test(build_other_parts board ${UNICYCLE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/other_parts.py
  -G ${CMAKE_GENERATOR} -DCMAKE_BUILD_TYPE=Release ${common_options})
set_tests_properties(board.build_other_parts PROPERTIES FIXTURES_SETUP other_parts)
set_property(TEST board.other_parts board.one_imu APPEND PROPERTY FIXTURES_REQUIRED other_parts)
