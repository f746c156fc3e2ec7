# The parts of the STM32F401 port that touch no register, built for the PC.
set(port ${PROJECT_SOURCE_DIR}/hal/stm32f4)
add_library(stm32f4_protocols STATIC ${port}/line_queue.c)
target_include_directories(stm32f4_protocols PUBLIC ${port})
target_link_libraries(stm32f4_protocols PUBLIC unicycle::unicycle)
unicycle_warnings(stm32f4_protocols)

unicycle_add_cmocka_tests(stm32f4 stm32f4_protocols)
unicycle_add_python_tests(stm32f4)
