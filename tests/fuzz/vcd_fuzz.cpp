#include "adapters/capture/channel_names.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  const auto reader = capture::open_capture(file_holding(bytes));
  read_to_end(*reader);
  capture::match_pins(reader->header().channels, {{"CS", {"SS"}}, {"D3"}});
}

}  // namespace lcdrig::fuzz
