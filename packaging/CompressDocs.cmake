# CPack runs this on its staging tree. Debian policy wants both files compressed.
foreach(file man/man1/lcdrig.1 doc/lcdrig/changelog)
  execute_process(COMMAND gzip -9n ${CPACK_TEMPORARY_DIRECTORY}/usr/share/${file} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
