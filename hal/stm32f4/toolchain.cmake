# GCC and newlib for a Cortex-M4F. On Debian: gcc-arm-none-eabi and libnewlib-arm-none-eabi.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_CXX_COMPILER arm-none-eabi-g++)

# A test program cannot link without start-up code.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(CMAKE_C_FLAGS_INIT
  "-mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard -ffunction-sections -fdata-sections")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT}")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--gc-sections")

# The release build is optimised for size, as a whole program; its archives also link without that.
# It repeats the library's float options, because functions with different ones are not inlined.
# Debug information takes no flash.
set(CMAKE_C_FLAGS_RELEASE "-Os -g -DNDEBUG -flto -ffat-lto-objects -ffp-contract=fast -fno-math-errno"
  CACHE STRING "C flags of the release build")
set(CMAKE_C_FLAGS_DEBUG "-Og -g3" CACHE STRING "C flags of the debug build")

set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
