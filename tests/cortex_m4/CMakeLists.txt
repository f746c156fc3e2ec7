# Runs the numerical tests of tests/unit on a Cortex-M4F under QEMU, where float is fused and
# size_t has 32 bits.
find_program(UNICYCLE_ARM_GCC arm-none-eabi-gcc)
find_program(UNICYCLE_QEMU qemu-system-arm)
if(NOT UNICYCLE_ARM_GCC OR NOT UNICYCLE_QEMU)
  unicycle_add_test(build cortex_m4 sh -c "echo needs arm-none-eabi-gcc and QEMU && exit 77")
  return()
endif()

# The others spend their time on double, which this processor does slowly and in software.
set(UNICYCLE_QEMU_TESTS
  "euler|fusion|tilt|wheels|rls|lqr|linear|model|cart_pole|inertia|qlearn|text"
  CACHE STRING "A regular expression for the unit tests to run under QEMU; .* for all")

# The images are built by the first test, so that a plain build does not wait for them.
set(images ${CMAKE_CURRENT_BINARY_DIR}/images)
unicycle_add_test(build cortex_m4 ${CMAKE_CTEST_COMMAND}
  --build-and-test ${CMAKE_CURRENT_SOURCE_DIR}/unit ${images}
  --build-generator ${CMAKE_GENERATOR} --build-noclean
  --build-options -DCMAKE_BUILD_TYPE=Release -DUNICYCLE_WERROR=${UNICYCLE_WERROR}
    -DTESTS=${UNICYCLE_QEMU_TESTS} --toolchain ${PROJECT_SOURCE_DIR}/hal/stm32f4/toolchain.cmake)
set_tests_properties(cortex_m4.build PROPERTIES FIXTURES_SETUP cortex_m4_images)

file(GLOB tests CONFIGURE_DEPENDS ../unit/*/test_*.c)
list(FILTER tests INCLUDE REGEX "/test_(${UNICYCLE_QEMU_TESTS})\\.c$")
foreach(source IN LISTS tests)
  get_filename_component(stem ${source} NAME_WE)
  string(REPLACE test_ "" name ${stem})
  unicycle_add_test(${name} cortex_m4 ${UNICYCLE_QEMU} -machine mps2-an386
    -display none -monitor none -serial none -semihosting -kernel ${images}/${stem}.elf)
  set_tests_properties(cortex_m4.${name} PROPERTIES FIXTURES_REQUIRED cortex_m4_images)
endforeach()
