find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
find_program(UNICYCLE_PYTHON python3 HINTS /usr/bin)
if(NOT CMOCKA_FOUND OR NOT UNICYCLE_PYTHON)
  set(reason "The tests are left out: they need libcmocka-dev and python3")
  message(STATUS ${reason})
  add_test(NAME left_out COMMAND sh -c "echo ${reason} && exit 1")
  return()
endif()
set(UNICYCLE_DATA_DIR "$ENV{UNICYCLE_DATA_DIR}"
  CACHE PATH "Folder with the public recordings and ST's register description")

# Robots with ideal parts, which never change. The examples' robots may.
set(ideal_robots ${CMAKE_CURRENT_SOURCE_DIR}/release/robots)

# A test that exits with 77 is reported as skipped.
function(unicycle_add_test name label)
  add_test(NAME ${label}.${name} COMMAND ${ARGN})
  set(environment
    UNICYCLE_BUILD_DIR=${PROJECT_BINARY_DIR}
    UNICYCLE_ROBOTS_DIR=${ideal_robots}
    UNICYCLE_DATA_DIR=${UNICYCLE_DATA_DIR}
    PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli
    PYTHONDONTWRITEBYTECODE=1)
  set_tests_properties(${label}.${name} PROPERTIES
    LABELS ${label} SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT "${environment}")
endfunction()

# Builds one of the examples' apps for the ideal nucleo, as ideal_APP.
function(unicycle_add_ideal_app app)
  add_executable(ideal_${app} ${PROJECT_SOURCE_DIR}/examples/${app}/main.c)
  target_link_libraries(ideal_${app} PRIVATE unicycle::posix ${ARGN})
  unicycle_robot_header(ideal_${app} ${ideal_robots}/nucleo.ini)
endfunction()

# The programs that the preset `sanitize` runs.
add_custom_target(c_tests)
add_dependencies(c_tests unicycle_cli) # one of them calls it
set(sanitized_labels unit host drivers stm32f4 conformance)

# Makes a program of each test_*.c in or below this folder. Its other C files are their support.
function(unicycle_add_cmocka_tests label)
  file(GLOB tests CONFIGURE_DEPENDS test_*.c */test_*.c)
  file(GLOB support CONFIGURE_DEPENDS *.c)
  list(FILTER support EXCLUDE REGEX "/test_[^/]*$")
  add_library(${label}_support STATIC ${support} ${PROJECT_SOURCE_DIR}/tests/check.c)
  target_include_directories(${label}_support PUBLIC
    . ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${label}_support PUBLIC PkgConfig::CMOCKA ${ARGN})
  unicycle_warnings(${label}_support)
  foreach(source IN LISTS tests)
    get_filename_component(stem ${source} NAME_WE)
    string(REPLACE test_ "" name ${stem})
    add_executable(${label}_${name} ${source})
    target_link_libraries(${label}_${name} PRIVATE ${label}_support)
    unicycle_warnings(${label}_${name})
    unicycle_add_test(${name} ${label} ${label}_${name})
    if(label IN_LIST sanitized_labels)
      add_dependencies(c_tests ${label}_${name})
      set_property(TEST ${label}.${name} APPEND PROPERTY LABELS sanitized)
    endif()
  endforeach()
endfunction()

# Makes a test of each test_*.py in this folder.
function(unicycle_add_python_tests label)
  file(GLOB tests CONFIGURE_DEPENDS test_*.py)
  foreach(source IN LISTS tests)
    get_filename_component(stem ${source} NAME_WE)
    string(REPLACE test_ "" name ${stem})
    unicycle_add_test(${name} ${label} ${UNICYCLE_PYTHON} ${source})
  endforeach()
endfunction()

unicycle_add_folders()
