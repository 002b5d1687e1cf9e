#include "fuzz/scratch.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "fuzz/target.hpp"

namespace lcdrig::fuzz {
namespace {

class ScratchFolder {
 public:
  ScratchFolder() {
    expect(::mkdtemp(path_.data()) != nullptr, "a scratch folder can be made");
    save("steps.yaml", "[reset, {wait: 1 ms}]");
    save("tests.yaml", "{setup: [reset], tests: [{name: included, steps: [{include: steps.yaml}]}]}");
    save("logo.pbm", "P1 2 2 1001");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string save(const std::string& name, std::string_view bytes) const {
    std::string path = path_ + "/" + name;
    std::ofstream file{path, std::ios::binary};
    expect((file << bytes).flush().good(), "the input can be stored");
    return path;
  }

 private:
  std::string path_ = (std::filesystem::temp_directory_path() / "lcdrig-fuzz-XXXXXX").string();
};

}  // namespace

std::string scratch_file(std::string_view bytes) {
  static const ScratchFolder folder;
  return folder.save("input.yaml", bytes);
}

bool may_leave_folder(const input::Node& node) {
  if (node.is_list()) return std::ranges::any_of(node.list(), may_leave_folder);
  if (node.is_map())
    return std::ranges::any_of(node.entries(), [](const input::Entry& entry) { return may_leave_folder(entry.value); });
  return node.is_scalar() && node.text().find('/') != std::string::npos;
}

}  // namespace lcdrig::fuzz
