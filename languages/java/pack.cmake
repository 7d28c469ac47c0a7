# Statically if possible, as each shared library delays the command's start.
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)
target_link_libraries(refsynth_languages PRIVATE ${MINIZIP_LIBRARY} z)
