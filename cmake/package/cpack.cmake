set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VERSION ${PROJECT_VERSION})
set(CPACK_PACKAGE_CONTACT "The libunicycle project")
set(CPACK_PACKAGE_DESCRIPTION "A C11 library and its ports, with a simulator and other host tools.")
set(CPACK_PACKAGE_FILE_NAME
    unicycle-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, gcc-arm-none-eabi, libnewlib-arm-none-eabi")
# dpkg-shlibdeps finds what the programs need. Linking the static libraries needs these too.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${UNICYCLE_TOOLS})
list(TRANSFORM posix_needs REPLACE ".+" "lib\\0-dev" OUTPUT_VARIABLE depends)
list(PREPEND depends libc6-dev)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

include(CPack)
