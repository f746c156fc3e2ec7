# Cortex-M4 images from the installed package.
cmake_minimum_required(VERSION 3.21)
project(my_firmware C)
find_package(unicycle REQUIRED COMPONENTS stm32f4)
set(data ${unicycle_DIR}/../../../share/unicycle)

# With its own start-up code, linker script and drivers, for QEMU's mps2-an386.
add_executable(own.elf start.c board.c main.c ${data}/examples/minimal_port/port.c)
target_include_directories(own.elf PRIVATE ${data}/examples/minimal_port)
target_link_libraries(own.elf PRIVATE unicycle::unicycle unicycle::conformance)
target_link_options(own.elf PRIVATE -nostartfiles -T${CMAKE_CURRENT_SOURCE_DIR}/image.ld)

# With the library's port and start-up code, for the robot file ROBOT.
foreach(app balance conformance)
  add_executable(${app}.elf ${data}/examples/${app}/main.c)
  target_link_libraries(${app}.elf PRIVATE unicycle::stm32f4_startup)
  unicycle_robot_header(${app}.elf ${ROBOT})
endforeach()
target_link_libraries(conformance.elf PRIVATE unicycle::conformance)
set_target_properties(conformance.elf PROPERTIES UNICYCLE_STACK_BYTES 8192)
