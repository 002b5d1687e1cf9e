find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(PQ REQUIRED libpq)

lcdrig_layer(reports)
target_link_libraries(lcdrig_reports PUBLIC lcdrig_common
                      PRIVATE nlohmann_json::nlohmann_json SQLite::SQLite3 ${CMAKE_DL_LIBS})
# libpq is loaded only when a run syncs, so the build needs just its header.
target_include_directories(lcdrig_reports SYSTEM PRIVATE ${PQ_INCLUDE_DIRS})
