# A firmware project that names the released targets. It is only configured.
cmake_minimum_required(VERSION 3.21)
project(firmware C)

set(UNICYCLE_STM32F4 ON)
add_subdirectory(../../.. unicycle)
foreach(name unicycle conformance stm32f4 stm32f4_startup)
  if(NOT TARGET unicycle::${name})
    message(SEND_ERROR "unicycle::${name} is gone")
  endif()
endforeach()
