# Adds the simulator to the POSIX port's library, so that unicycle::posix is all that a program links.
find_package(PkgConfig REQUIRED)
pkg_check_modules(INIH REQUIRED inih)

file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*/*.c)
target_sources(unicycle_posix PRIVATE ${sources})
target_include_directories(unicycle_posix PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_LIST_DIR}>)
target_link_libraries(unicycle_posix PRIVATE ${INIH_LIBRARIES})
set_target_properties(unicycle_posix PROPERTIES UNICYCLE_SYSTEM_LIBRARIES inih)
include(${CMAKE_CURRENT_LIST_DIR}/world/mujoco.cmake)
