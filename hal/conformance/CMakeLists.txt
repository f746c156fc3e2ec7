# Sources, so that a project that does not link this does not build it.
add_library(unicycle_conformance INTERFACE)
add_library(unicycle::conformance ALIAS unicycle_conformance)
set_target_properties(unicycle_conformance PROPERTIES EXPORT_NAME conformance)
target_sources(unicycle_conformance INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/conformance.c>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/storage_rules.c>)
target_include_directories(unicycle_conformance INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(unicycle_conformance INTERFACE unicycle::unicycle)
