#include "rig/cli/store_options.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "common/errors.hpp"
#include "reports/store/log_files.hpp"
#include "rig/cli/outputs.hpp"

namespace lcdrig::cli {

reports::LotFilter chosen_lot(const Arguments& arguments, reports::Store& store) {
  if (!arguments.has("--lot")) return std::nullopt;
  const Names lots = store.lots();
  if (lots.empty()) throw InputError{"The store has no records", "Check the path after --store"};
  return lots[choose_name(lots, arguments.get("--lot"), "lot")];
}

reports::Selection chosen_records(const Arguments& arguments) {
  if (!arguments.has("--chip") && !arguments.has("--stage") && !arguments.has("--revision")) return {};
  reports::Store store{arguments.get("--store")};
  std::vector<reports::Setup> setups = store.setups(chosen_lot(arguments, store));
  if (setups.empty()) throw InputError{"There are no tested parts to choose from", "Check --store and --lot"};
  const auto narrow = [&](const std::string& noun, std::string reports::Setup::*field) -> std::optional<std::string> {
    const std::optional<std::string> given = arguments.find("--" + noun);
    if (!given) return std::nullopt;
    Names known;
    for (const reports::Setup& setup : setups) {
      if (std::ranges::count(known, setup.*field) == 0) known.push_back(setup.*field);
    }
    const std::string& chosen = known[choose_name(known, *given, noun)];
    std::erase_if(setups, [&](const reports::Setup& setup) { return setup.*field != chosen; });
    return chosen;
  };
  return {narrow("chip", &reports::Setup::chip), narrow("stage", &reports::Setup::stage),
          narrow("revision", &reports::Setup::revision)};
}

std::string output_path(const Arguments& arguments, const std::string& option) {
  const std::string store = arguments.get("--store");
  for (const std::string& file : {store, reports::log_path(store), reports::log_index_path(store)})
    refuse_to_overwrite(arguments, option, file, "the store");
  return arguments.get(option);
}

}  // namespace lcdrig::cli
