# cmake -DCTAGS=PROGRAM -DSOURCES=FILE;... -P unique_types.cmake
#
# Fails if two files define a type of the same qualified name. In one program that is undefined
# behaviour, which neither the compiler nor the linker reports: the linker keeps one copy of each
# inline function, such as a destructor, and uses it for both types.
cmake_minimum_required(VERSION 3.25)

execute_process(
  COMMAND ${CTAGS} --quiet --options=NONE -x --language-force=C++ --kinds-C++=cgsu
    "--_xformat=%p|%s::%N%{C++.specialization}|%F|%n" ${SOURCES}
  OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\n]+" types "${output}")
if(NOT types)
  message(FATAL_ERROR "${CTAGS} found no type at all. Is it Universal Ctags?")
endif()

# These cannot clash: a type in a function, in an anonymous namespace or without a name. A type in a
# class clashes only if that class does.
list(FILTER types INCLUDE REGEX "^(namespace)?\\|")
list(FILTER types EXCLUDE REGEX "__anon")

foreach(type ${types})
  string(REGEX MATCH "\\|(.*)\\|(.*)\\|(.*)" _ "${type}")
  set(name "${CMAKE_MATCH_1}")
  set(file "${CMAKE_MATCH_2}")
  string(MD5 key "${name}")
  if(NOT DEFINED file_${key})
    set(file_${key} "${file}")
    set(line_${key} ${CMAKE_MATCH_3})
  elseif(NOT file STREQUAL file_${key})
    message(SEND_ERROR "${name} is defined twice:\n"
      "  ${file_${key}}:${line_${key}}\n  ${file}:${CMAKE_MATCH_3}\n"
      "Rename one, or put it in an anonymous namespace.")
  endif()
endforeach()
