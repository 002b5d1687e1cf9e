find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(PQ REQUIRED IMPORTED_TARGET libpq)

lcdrig_layer(reports)
target_link_libraries(lcdrig_reports PUBLIC lcdrig_common
                      PRIVATE nlohmann_json::nlohmann_json SQLite::SQLite3 PkgConfig::PQ)
