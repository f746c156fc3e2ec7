add_library(conformance_code STATIC)
target_link_libraries(conformance_code PRIVATE unicycle::conformance PUBLIC unicycle::unicycle)
target_include_directories(conformance_code PUBLIC ${PROJECT_SOURCE_DIR}/hal/conformance/include)
unicycle_warnings(conformance_code)

unicycle_add_cmocka_tests(conformance conformance_code)
unicycle_add_ideal_app(conformance unicycle::conformance)
unicycle_add_python_tests(conformance)

add_executable(linkless_conformance ${PROJECT_SOURCE_DIR}/examples/conformance/main.c
               linkless/port.c)
target_link_libraries(linkless_conformance PRIVATE conformance_support)
unicycle_robot_header(linkless_conformance ${ideal_robots}/nucleo.ini)
