# The Arduino tools compile this port. Here it is only packed, with the library, into their zip.
add_custom_target(unicycle_arduino_zip ALL VERBATIM
  COMMAND ${CMAKE_COMMAND} -DTOOL=$<TARGET_FILE:unicycle_cli> -DVERSION=${PROJECT_VERSION}
    -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}
    -DZIP=${PROJECT_BINARY_DIR}/unicycle-${PROJECT_VERSION}-arduino.zip
    -P ${CMAKE_CURRENT_SOURCE_DIR}/zip.cmake)
add_dependencies(unicycle_arduino_zip unicycle_cli)
