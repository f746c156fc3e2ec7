# Turns on the project's warnings for one target, and for nothing that links to it.
function(unicycle_warnings target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
      -Wcast-qual -Wundef -Wvla -Wformat=2 -Wwrite-strings
      $<$<BOOL:${UNICYCLE_WERROR}>:-Werror>)
  endif()
endfunction()

# Adds every folder below this one that has a CMakeLists.txt.
function(unicycle_add_folders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
