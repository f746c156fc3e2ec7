# In Chart.js 4 only the UMD files work in a plain <script>. Version 3 has none of that name.
find_file(UNICYCLE_CHART_JS NAMES chart.umd.min.js chart.umd.js chart.min.js REQUIRED
          PATHS /usr/share/javascript/chart.js /usr/share/nodejs/chart.js PATH_SUFFIXES dist
          DOC "Chart.js 3 or 4 (libjs-chart.js)")
find_file(UNICYCLE_THREE_JS three.min.js REQUIRED
          PATHS /usr/share/javascript/three DOC "three.js (libjs-three)")

file(GLOB parts CONFIGURE_DEPENDS *.html *.css *.js notices.txt)
add_library(unicycle_pages STATIC)
target_include_directories(unicycle_pages PUBLIC .)
foreach(page report live)
  add_custom_command(OUTPUT ${page}_page.c VERBATIM
    COMMAND ${CMAKE_COMMAND} -DPAGE=${page} -DCHART_JS=${UNICYCLE_CHART_JS}
            -DTHREE_JS=${UNICYCLE_THREE_JS} -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
    DEPENDS ${parts} embed.cmake ${UNICYCLE_CHART_JS} ${UNICYCLE_THREE_JS})
  target_sources(unicycle_pages PRIVATE ${page}_page.c)
endforeach()
