# Writes the man page PAGE from TEMPLATE. A line "@HELP WORDS@" becomes `PROGRAM WORDS --help`.
cmake_minimum_required(VERSION 3.21)

file(READ ${TEMPLATE} page)
string(REGEX MATCHALL "@HELP[a-z ]*@" marks "${page}")
foreach(mark IN LISTS marks)
  string(REGEX MATCHALL "[a-z]+" words ${mark})
  execute_process(COMMAND ${PROGRAM} ${words} --help
                  OUTPUT_VARIABLE help OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" help "${help}") # or roff takes it for a request
  string(REPLACE ${mark} ".nf\n${help}\n.fi" page "${page}")
endforeach()
string(CONFIGURE "${page}" page @ONLY)
file(WRITE ${PAGE} "${page}")
