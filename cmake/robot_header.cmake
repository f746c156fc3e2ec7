set(UNICYCLE_TOOL "" CACHE FILEPATH "A built `unicycle` program, to write robot_config.h")

# Gives the `unicycle` program that runs on this computer, and the target that makes it, if any.
# A build that has no such program builds one on the side, with the computer's own compiler.
function(unicycle_find_tool program_variable target_variable)
  set(target "")
  get_property(installed GLOBAL PROPERTY UNICYCLE_INSTALLED_TOOL)
  if(UNICYCLE_TOOL)
    set(program ${UNICYCLE_TOOL})
  elseif(TARGET unicycle_cli AND NOT CMAKE_CROSSCOMPILING)
    set(program unicycle_cli)
  elseif(installed)
    set(program ${installed})
  else()
    get_filename_component(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR} DIRECTORY)
    if(NOT EXISTS ${root}/tools)
      message(FATAL_ERROR "This installation has no `unicycle` program: set UNICYCLE_TOOL to one.")
    endif()
    set(target unicycle_host_tool)
    set(folder ${CMAKE_BINARY_DIR}/${target})
    set(program ${folder}/unicycle)
    if(NOT TARGET ${target})
      include(ExternalProject)
      ExternalProject_Add(${target} SOURCE_DIR ${root} BINARY_DIR ${folder}
        CMAKE_ARGS -DUNICYCLE_TESTS=OFF -DUNICYCLE_EXAMPLES=OFF -DUNICYCLE_MUJOCO=OFF
        BUILD_COMMAND ${CMAKE_COMMAND} --build . --target unicycle_cli
        BUILD_ALWAYS ON BUILD_BYPRODUCTS ${program} INSTALL_COMMAND "")
    endif()
  endif()
  set(${program_variable} ${program} PARENT_SCOPE)
  set(${target_variable} ${target} PARENT_SCOPE)
endfunction()

# unicycle_robot_header(TARGET ROBOT.ini [START design|zero])
#
# Lets a target of this folder include "robot_config.h", which follows the robot file.
function(unicycle_robot_header target robot)
  cmake_parse_arguments(PARSE_ARGV 2 given "" START "")
  if(DEFINED given_UNPARSED_ARGUMENTS OR DEFINED given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "usage: unicycle_robot_header(TARGET ROBOT.ini [START design|zero])")
  endif()
  if(NOT DEFINED given_START)
    set(given_START design)
  endif()
  get_filename_component(robot ${robot} ABSOLUTE)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_robot)
  file(MAKE_DIRECTORY ${folder})

  unicycle_find_tool(tool tool_target)
  add_custom_command(OUTPUT ${folder}/robot_config.h DEPENDS ${tool} ${robot} VERBATIM
    COMMAND ${tool} design ${robot} --start ${given_START} --header ${folder}/robot_config.h)
  target_sources(${target} PRIVATE ${folder}/robot_config.h)
  target_include_directories(${target} PRIVATE ${folder})
  if(tool_target)
    add_dependencies(${target} ${tool_target})
  endif()
endfunction()
