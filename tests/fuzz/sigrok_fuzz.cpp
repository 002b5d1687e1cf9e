#include <zip.h>
#include "common/text.hpp"
#include "fuzz/target.hpp"

namespace lcdrig::fuzz {

namespace {

// Checksums would stop nearly every changed archive at the door, so the input is names and contents between bars.
std::string zip_of(const Names& parts) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i + 1 < parts.size(); i += 2) {
    zip_source_t* content = zip_source_buffer(archive, parts[i + 1].data(), parts[i + 1].size(), 0);
    const zip_int64_t index = zip_file_add(archive, parts[i].c_str(), content, 0);
    if (index < 0) zip_source_free(content);
    if (index >= 0) zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  std::string bytes;
  if (zip_stat_t status; zip_source_stat(memory, &status) == 0 && zip_source_open(memory) == 0) {
    bytes.resize(status.size);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
  }
  zip_source_free(memory);
  return bytes;
}

}  // namespace

void try_input(std::string_view bytes) {
  const Names parts = split(bytes, '|');
  std::string archive = zip_of(parts);
  // A part that is left over damages the archive, at the offset that its length gives.
  if (parts.size() % 2 == 1 && parts.back().size() < archive.size()) archive[parts.back().size()] ^= parts.back()[0];
  read_to_end(*capture::open_capture(file_holding(archive)));
}

}  // namespace lcdrig::fuzz
