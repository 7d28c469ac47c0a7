# refsynth_grammar(NAME): compiles the npm package tree-sitter-NAME, as the root's package-lock.json
# pins it, and links its tree_sitter_NAME() into refsynth_languages.

set(REFSYNTH_NODE_MODULES "" CACHE PATH
  "A node_modules folder that already holds the grammars, for a build without network")

# npm checks the packages against the lock file's digests, and runs none of their scripts.
function(refsynth_fetch_grammars folder)
  set(lock ${PROJECT_SOURCE_DIR}/package-lock.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock})
  file(SHA256 ${lock} digest)
  set(stamp ${folder}/node_modules/.fetched-${digest})
  if(EXISTS ${stamp})
    return()
  endif()
  find_program(NPM npm REQUIRED)
  message(STATUS "Fetching the tree-sitter grammars")
  file(MAKE_DIRECTORY ${folder})
  file(COPY_FILE ${lock} ${folder}/package-lock.json)
  file(COPY_FILE ${PROJECT_SOURCE_DIR}/package.json ${folder}/package.json)
  execute_process(
    COMMAND ${NPM} ci --ignore-scripts --no-audit --no-fund --no-update-notifier --prefer-offline
    WORKING_DIRECTORY ${folder}
    RESULT_VARIABLE failed OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(failed)
    message(FATAL_ERROR "npm could not fetch the tree-sitter grammars. To build without it, set "
      "REFSYNTH_NODE_MODULES.\n${output}")
  endif()
  file(TOUCH ${stamp})
endfunction()

function(refsynth_grammar name)
  set(modules ${REFSYNTH_NODE_MODULES})
  if(NOT modules)
    refsynth_fetch_grammars(${PROJECT_BINARY_DIR}/grammars)
    set(modules ${PROJECT_BINARY_DIR}/grammars/node_modules)
  endif()
  set(folder ${modules}/tree-sitter-${name}/src)
  if(NOT EXISTS ${folder}/parser.c)
    message(FATAL_ERROR "${folder}/parser.c is missing. Is tree-sitter-${name} in package.json?")
  endif()
  file(GLOB sources ${folder}/*.c)
  add_library(refsynth_grammar_${name} STATIC ${sources})
  target_include_directories(refsynth_grammar_${name} PRIVATE ${folder})
  target_link_libraries(refsynth_languages PRIVATE refsynth_grammar_${name})
endfunction()
