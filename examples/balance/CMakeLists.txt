unicycle_add_app(balance)
if(UNICYCLE_STM32F4)
  include(${PROJECT_SOURCE_DIR}/hal/stm32f4/firmware.cmake)
endif()
