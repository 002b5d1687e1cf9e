#include "rig/cli/store_options.hpp"

#include <filesystem>

#include "common/errors.hpp"

namespace lcdrig::cli {

reports::LotFilter chosen_lot(const Arguments& arguments, reports::Store& store) {
  if (!arguments.has("--lot")) return std::nullopt;
  const Names lots = store.lots();
  if (lots.empty()) throw InputError{"The store has no records", "Check the path after --store"};
  return lots[choose_name(lots, arguments.get("--lot"), "lot")];
}

std::string output_path(const Arguments& arguments, const std::string& option) {
  std::string path = arguments.get(option);
  for (const char* companion : {"", "-wal", "-shm"}) {
    std::error_code absent;
    if (std::filesystem::equivalent(path, arguments.get("--store") + companion, absent)) {
      throw InputError{Location{path}, "The output would overwrite the store", "Give another file after " + option};
    }
  }
  return path;
}

}  // namespace lcdrig::cli
