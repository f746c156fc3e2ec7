find_package(PkgConfig REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
find_library(CSV_LIBRARY csv REQUIRED)

# What the host programs share, and what their tests link.
file(GLOB sources CONFIGURE_DEPENDS common/*.c log/*.c)
add_library(unicycle_tools STATIC ${sources})
target_include_directories(unicycle_tools PUBLIC .)
target_compile_definitions(unicycle_tools PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(unicycle_tools PUBLIC unicycle::posix PkgConfig::CJSON ${CSV_LIBRARY})
unicycle_warnings(unicycle_tools)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
unicycle_add_folders()
