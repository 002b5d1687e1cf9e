find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)

lcdrig_layer(common)
target_compile_definitions(lcdrig_common PUBLIC LCDRIG_VERSION="${PROJECT_VERSION}")
target_link_libraries(lcdrig_common PUBLIC fmt::fmt Threads::Threads PRIVATE spdlog::spdlog PNG::PNG JPEG::JPEG)
