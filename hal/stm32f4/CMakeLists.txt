file(GLOB sources CONFIGURE_DEPENDS *.c imu/*.c)
add_library(unicycle_stm32f4 STATIC ${sources})
add_library(unicycle::stm32f4 ALIAS unicycle_stm32f4)
target_include_directories(unicycle_stm32f4 PRIVATE . ../drivers
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(unicycle_stm32f4 PUBLIC unicycle::unicycle PRIVATE unicycle::drivers)
target_compile_options(unicycle_stm32f4 PRIVATE -Wdouble-promotion)
unicycle_warnings(unicycle_stm32f4)

set(UNICYCLE_BOARD_FILE "" CACHE FILEPATH "A header with what differs from hal/stm32f4/board.h")
if(UNICYCLE_BOARD_FILE)
  target_compile_definitions(unicycle_stm32f4 PRIVATE UNICYCLE_BOARD_FILE="${UNICYCLE_BOARD_FILE}")
endif()

# The vector table and the linker script, for a program without its own.
if(NOT DEFINED UNICYCLE_STACK_BYTES)
  set(UNICYCLE_STACK_BYTES $<IF:$<CONFIG:Release>,4096,8192>)
endif()
set(own_bytes $<TARGET_PROPERTY:UNICYCLE_STACK_BYTES>) # of the program that is being linked
set(stack_bytes $<IF:$<BOOL:${own_bytes}>,${own_bytes},${UNICYCLE_STACK_BYTES}>)
set(script ${CMAKE_CURRENT_SOURCE_DIR}/startup/stm32f401re.ld)
add_library(unicycle_stm32f4_startup STATIC startup/startup.c)
add_library(unicycle::stm32f4_startup ALIAS unicycle_stm32f4_startup)
target_include_directories(unicycle_stm32f4_startup PRIVATE .)
target_link_libraries(unicycle_stm32f4_startup PUBLIC unicycle_stm32f4)
target_link_options(unicycle_stm32f4_startup INTERFACE -nostartfiles
  LINKER:--undefined=unicycle_stm32f4_reset
  LINKER:--undefined=unicycle_stm32f4_cut_motors # the optimiser cannot see calls in assembly
  LINKER:--defsym=unicycle_stack_bytes=${stack_bytes} -T${script})
set_target_properties(unicycle_stm32f4_startup PROPERTIES INTERFACE_LINK_DEPENDS ${script})
unicycle_warnings(unicycle_stm32f4_startup)
