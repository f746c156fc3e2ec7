# A script that lays the sources out as an Arduino library in FOLDER, and packs them into ZIP.
# It also takes VERSION, and TOOL, the `unicycle` program.
get_filename_component(root ${CMAKE_CURRENT_LIST_DIR}/../.. ABSOLUTE)
set(port ${CMAKE_CURRENT_LIST_DIR})
set(library ${FOLDER}/Unicycle)
file(REMOVE_RECURSE ${library})

# Arduino compiles all that is under src/, and searches only that folder for headers.
file(COPY ${root}/src/ ${root}/include/ ${root}/hal/drivers/include/ DESTINATION ${library}/src
  FILES_MATCHING PATTERN *.c PATTERN *.h)
file(GLOB drivers ${root}/hal/drivers/*.[ch])
file(COPY ${drivers} DESTINATION ${library}/src/drivers)
file(COPY ${port}/Unicycle.h ${port}/Unicycle.cpp DESTINATION ${library}/src)
file(COPY ${port}/examples ${root}/LICENSE DESTINATION ${library})
configure_file(${port}/library.properties.in ${library}/library.properties @ONLY)

execute_process(COMMAND ${TOOL} design robot.ini --header robot_config.h
  WORKING_DIRECTORY ${library}/examples/Balance OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} -E tar cf ${ZIP} --format=zip Unicycle
  WORKING_DIRECTORY ${FOLDER} COMMAND_ERROR_IS_FATAL ANY)
