include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(staging ${PROJECT_BINARY_DIR}/package)
set(data_dir ${CMAKE_INSTALL_DATADIR}/unicycle)
set(source_dir ${data_dir}/source)
# Not under lib/ARCHITECTURE, where a cross build would not look.
set(cmake_dir lib/cmake/unicycle)

set(libraries unicycle_library unicycle_conformance)
set(pc_files unicycle)
if(UNICYCLE_POSIX)
  list(APPEND libraries unicycle_posix)
  list(APPEND pc_files unicycle-posix)
  get_target_property(posix_needs unicycle_posix UNICYCLE_SYSTEM_LIBRARIES)
  list(TRANSFORM posix_needs PREPEND -l OUTPUT_VARIABLE posix_link_flags)
  list(JOIN posix_link_flags " " posix_link_flags)
endif()
install(TARGETS ${libraries} EXPORT unicycle INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ hal/conformance/include/ TYPE INCLUDE)

# What find_package() builds for another processor: this project, cut down to its portable parts.
install(FILES CMakeLists.txt DESTINATION ${source_dir})
install(FILES cmake/targets.cmake cmake/robot_header.cmake DESTINATION ${source_dir}/cmake)
install(DIRECTORY include src DESTINATION ${source_dir})
install(DIRECTORY hal/conformance hal/drivers hal/stm32f4 DESTINATION ${source_dir}/hal)
target_sources(unicycle_conformance INTERFACE
  "$<INSTALL_INTERFACE:${source_dir}/hal/conformance/conformance.c>"
  "$<INSTALL_INTERFACE:${source_dir}/hal/conformance/storage_rules.c>")

install(EXPORT unicycle NAMESPACE unicycle:: FILE unicycle-targets.cmake DESTINATION ${cmake_dir})
set(bin_dir ${CMAKE_INSTALL_BINDIR})
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/unicycle-config.cmake.in
  ${staging}/unicycle-config.cmake INSTALL_DESTINATION ${cmake_dir} PATH_VARS source_dir bin_dir)
write_basic_package_version_file(${staging}/unicycle-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${staging}/unicycle-config.cmake ${staging}/unicycle-config-version.cmake
        DESTINATION ${cmake_dir})

# Relative paths, so that the tarball works wherever it is unpacked.
file(RELATIVE_PATH pc_to_include
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name IN LISTS pc_files)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/${name}.pc.in ${staging}/${name}.pc @ONLY)
  install(FILES ${staging}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# Installs a program, and a man page that holds its --help.
function(unicycle_install_program target name)
  install(TARGETS ${target})
  if(NOT CMAKE_CROSSCOMPILING)
    set(template ${PROJECT_SOURCE_DIR}/docs/man/${name}.1.in)
    set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/man_page.cmake)
    add_custom_command(OUTPUT ${staging}/${name}.1 DEPENDS ${target} ${template} ${script} VERBATIM
      COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${target}> -DVERSION=${PROJECT_VERSION}
              -DTEMPLATE=${template} -DPAGE=${staging}/${name}.1 -P ${script})
    add_custom_target(${target}_man_page ALL DEPENDS ${staging}/${name}.1)
    install(FILES ${staging}/${name}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endfunction()

if(UNICYCLE_TOOLS)
  unicycle_install_program(unicycle_cli unicycle)
  install(FILES tools/pages/notices.txt TYPE DOC)
endif()
if(TARGET unicycle-board)
  unicycle_install_program(unicycle-board unicycle-board)
endif()

install(DIRECTORY examples/robots DESTINATION ${data_dir})
install(DIRECTORY examples/balance examples/conformance examples/minimal_port
        DESTINATION ${data_dir}/examples PATTERN CMakeLists.txt EXCLUDE)
install(DIRECTORY docs/ TYPE DOC FILES_MATCHING REGEX "\\.(md|gif|png|svg)$" PATTERN man EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/cpack.cmake)
endif()
