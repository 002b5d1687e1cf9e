#include "adapters/capture/formats.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

void try_input(std::string_view bytes) {
  const auto in_small_pieces = [&](char* buffer, std::size_t size) {
    const std::size_t count = bytes.copy(buffer, std::min<std::size_t>(size, 13));
    bytes.remove_prefix(count);
    return count;
  };
  read_to_end(*capture::open_csv(in_small_pieces, "input"));
}

}  // namespace lcdrig::fuzz
