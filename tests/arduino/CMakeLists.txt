# The Arduino port on the PC, over a fake of the Arduino API. tests/avr has the real one.
unicycle_add_python_tests(arduino)

# The sketch's C file, as a 32-bit board compiles it.
set(sketch ${PROJECT_SOURCE_DIR}/hal/arduino/examples/Balance)
add_library(arduino_robot OBJECT ${sketch}/robot.c)
target_link_libraries(arduino_robot PRIVATE unicycle::unicycle)
unicycle_robot_header(arduino_robot ${sketch}/robot.ini)
unicycle_warnings(arduino_robot)
