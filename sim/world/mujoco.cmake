# MuJoCo's own CMake package asks for OpenGL, which the simulator does not need.
find_path(MUJOCO_INCLUDE_DIR mujoco/mujoco.h)
find_library(MUJOCO_LIBRARY mujoco)
set(UNICYCLE_MUJOCO AUTO CACHE STRING "Build MuJoCo into the simulator: ON, OFF, or AUTO if it is found")
set_property(CACHE UNICYCLE_MUJOCO PROPERTY STRINGS AUTO ON OFF)

set(folder ${CMAKE_CURRENT_LIST_DIR}/mujoco)
if(UNICYCLE_MUJOCO AND MUJOCO_INCLUDE_DIR AND MUJOCO_LIBRARY)
  target_sources(unicycle_posix PRIVATE ${folder}/engine.c ${folder}/model.c)
  target_include_directories(unicycle_posix SYSTEM PRIVATE ${MUJOCO_INCLUDE_DIR})
  target_link_libraries(unicycle_posix PRIVATE
    $<BUILD_INTERFACE:${MUJOCO_LIBRARY}> $<INSTALL_INTERFACE:mujoco>)
  set_property(TARGET unicycle_posix APPEND PROPERTY UNICYCLE_SYSTEM_LIBRARIES mujoco)
elseif(UNICYCLE_MUJOCO AND NOT UNICYCLE_MUJOCO STREQUAL AUTO)
  message(FATAL_ERROR "UNICYCLE_MUJOCO is on, but MuJoCo was not found: install libmujoco-dev")
else()
  message(STATUS "Building the simulator without MuJoCo")
  target_sources(unicycle_posix PRIVATE ${folder}/absent.c)
endif()
