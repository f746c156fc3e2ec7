# Makes balance.bin and .hex of the target `balance`, and adds the targets `sizes` and `flash`.
set(image ${PROJECT_BINARY_DIR}/balance)
target_link_options(balance PRIVATE -Wl,-Map=${image}.map)

# The bench checks that this holds the deepest calls.
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT DEFINED UNICYCLE_STACK_BYTES)
  set_target_properties(balance PROPERTIES UNICYCLE_STACK_BYTES 3072)
endif()

add_custom_command(TARGET balance POST_BUILD VERBATIM BYPRODUCTS ${image}.bin ${image}.hex
  COMMAND ${CMAKE_OBJCOPY} -O binary ${image}.elf ${image}.bin
  COMMAND ${CMAKE_OBJCOPY} -O ihex ${image}.elf ${image}.hex)

find_program(UNICYCLE_SIZE arm-none-eabi-size REQUIRED)
add_custom_target(sizes ALL COMMAND ${UNICYCLE_SIZE} $<TARGET_FILE:balance> VERBATIM
  COMMENT "Flash is text + data. RAM is data + bss, and bss includes the stack.")

add_custom_target(flash USES_TERMINAL VERBATIM DEPENDS balance
  COMMAND ${CMAKE_COMMAND} -DIMAGE=${image} -P ${CMAKE_CURRENT_LIST_DIR}/flash.cmake)
