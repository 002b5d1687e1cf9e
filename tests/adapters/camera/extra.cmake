find_package(JPEG REQUIRED)
target_link_libraries(${target} PRIVATE JPEG::JPEG)
