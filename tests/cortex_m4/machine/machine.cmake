# For a cross build: the library as the firmware has it, and images that run on QEMU's mps2-an386.
get_filename_component(root ${CMAKE_CURRENT_LIST_DIR}/../../.. ABSOLUTE)
add_subdirectory(${root} library EXCLUDE_FROM_ALL)

add_library(machine OBJECT ${CMAKE_CURRENT_LIST_DIR}/start.c)
target_link_options(machine INTERFACE
  --specs=rdimon.specs -nostartfiles -T${CMAKE_CURRENT_LIST_DIR}/mps2.ld)
unicycle_warnings(machine)

# Makes NAME.elf of the given sources.
function(machine_add_image name)
  add_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES SUFFIX .elf)
  target_include_directories(${name} PRIVATE ${root}/src ${root}/tests)
  target_link_libraries(${name} PRIVATE machine unicycle::unicycle)
  unicycle_warnings(${name})
endfunction()
