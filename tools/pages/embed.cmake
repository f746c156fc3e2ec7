# Writes PAGE_page.c: PAGE.html as a C string, with each @FILE@ in it replaced by that file.
cmake_minimum_required(VERSION 3.21)

file(GLOB parts RELATIVE ${CMAKE_CURRENT_LIST_DIR}
     ${CMAKE_CURRENT_LIST_DIR}/*.css ${CMAKE_CURRENT_LIST_DIR}/*.js
     ${CMAKE_CURRENT_LIST_DIR}/notices.txt)
foreach(part IN LISTS parts)
  file(READ ${CMAKE_CURRENT_LIST_DIR}/${part} ${part})
endforeach()
file(READ ${CHART_JS} chart.min.js)
file(READ ${THREE_JS} three.min.js)

file(READ ${CMAKE_CURRENT_LIST_DIR}/${PAGE}.html html)
string(CONFIGURE "${html}" html @ONLY)
string(REPLACE "\\" "\\\\" html "${html}")
string(REPLACE "\"" "\\\"" html "${html}")
string(REPLACE "?" "\\?" html "${html}") # no trigraphs
string(REPLACE "\r" "" html "${html}")
string(REPLACE "\n" "\\n\"\n\"" html "${html}")
file(WRITE ${PAGE}_page.c "#include \"pages.h\"\n\nconst char ${PAGE}_page[] =\n\"${html}\";\n")
