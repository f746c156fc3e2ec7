# Makes balance.elf, .bin and .hex of the including folder's main.c, and the target `flash`.
# The including file sets UNICYCLE_ROBOT_FILE and UNICYCLE_START.
set(UNICYCLE_TOOL "" CACHE FILEPATH "A built `unicycle` program; if empty, one is built here")

# The robot's constants come from a program that runs on the PC.
if(UNICYCLE_TOOL)
  set(tool ${UNICYCLE_TOOL})
else()
  include(ExternalProject)
  set(tool ${PROJECT_BINARY_DIR}/host/unicycle)
  ExternalProject_Add(host_tool
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    BINARY_DIR ${PROJECT_BINARY_DIR}/host
    CMAKE_ARGS -DUNICYCLE_TESTS=OFF -DUNICYCLE_EXAMPLES=OFF
    BUILD_COMMAND ${CMAKE_COMMAND} --build . --target unicycle_cli
    BUILD_ALWAYS ON
    BUILD_BYPRODUCTS ${tool}
    INSTALL_COMMAND "")
endif()

set(header ${CMAKE_CURRENT_BINARY_DIR}/robot_config.h)
add_custom_command(OUTPUT ${header} DEPENDS ${tool} ${UNICYCLE_ROBOT_FILE} VERBATIM
  COMMAND ${tool} design ${UNICYCLE_ROBOT_FILE} --start ${UNICYCLE_START} --header ${header})

set(image ${PROJECT_BINARY_DIR}/balance)
add_executable(balance main.c ${header})
set_target_properties(balance PROPERTIES SUFFIX .elf RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(balance PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(balance PRIVATE unicycle::stm32f4_startup)
target_link_options(balance PRIVATE -Wl,-Map=${image}.map)
unicycle_warnings(balance)
if(NOT UNICYCLE_TOOL)
  add_dependencies(balance host_tool)
endif()

add_custom_command(TARGET balance POST_BUILD VERBATIM BYPRODUCTS ${image}.bin ${image}.hex
  COMMAND ${CMAKE_OBJCOPY} -O binary ${image}.elf ${image}.bin
  COMMAND ${CMAKE_OBJCOPY} -O ihex ${image}.elf ${image}.hex)

find_program(UNICYCLE_SIZE arm-none-eabi-size REQUIRED)
add_custom_target(sizes ALL COMMAND ${UNICYCLE_SIZE} $<TARGET_FILE:balance> VERBATIM
  COMMENT "Flash is text + data. RAM is data + bss, and bss includes the stack.")

add_custom_target(flash USES_TERMINAL VERBATIM DEPENDS balance
  COMMAND ${CMAKE_COMMAND} -DIMAGE=${image} -P ${CMAKE_CURRENT_LIST_DIR}/flash.cmake)
