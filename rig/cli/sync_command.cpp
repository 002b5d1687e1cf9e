#include "common/errors.hpp"
#include "common/files.hpp"
#include "common/log.hpp"
#include "reports/record_formats/wording.hpp"
#include "reports/sync/uploader.hpp"
#include "rig/cli/store_options.hpp"

namespace lcdrig::cli {
namespace {

// Signals keep their default action: a sync may be cut off anywhere.
int run_sync(const Arguments& arguments) {
  reports::check_server_uri(arguments.get("--to"));
  reports::Store store{arguments.get("--store")};
  reports::Uploader uploader{store, arguments.get("--to"), [] { return false; }};
  if (arguments.has("--all")) uploader.rewind();
  write_file("-", reports::counted(uploader.send_new_records(), "new record") + " copied\n");
  if (uploader.left_behind() > 0) {
    log::warning("The server lacks " + reports::counted(uploader.left_behind(), "earlier record") +
                 " of this store. Run lcdrig sync --all to offer every record again.");
  }
  if (uploader.refused() == 0) return 0;
  throw RigError{"The server refused " + reports::counted(uploader.refused(), "record"), "The warnings above say why"};
}

}  // namespace

Subcommand sync_command() {
  return {"sync",
          "Copy a store's new records to a PostgreSQL server",
          {store_option(),
           {"--to", "URI", "The server; the password belongs in ~/.pgpass", Arity::required},
           {"--all", "", "Offer every record again, such as those that the server refused", Arity::flag}},
          {"lcdrig sync --store line.db --to postgresql://station@db.example/production"},
          run_sync};
}

}  // namespace lcdrig::cli
