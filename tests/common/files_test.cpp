#include "common/files.hpp"

#include <filesystem>

#include "common/errors.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig {

TEST_CASE("An output that is never committed leaves the old file whole") {
  const test::Sandbox sandbox;
  const std::string path = sandbox.write("result.json", "old");
  OutputFile{path}.write(std::string(200'000, 'x'));
  CHECK(sandbox.read("result.json") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator{sandbox.path()}, {}) == 1);
  write_file(path, "new");
  CHECK(sandbox.read("result.json") == "new");
}

TEST_CASE("A result that cannot be written is a rig error") {
  CHECK_THROWS_AS(write_file("/dev/full", "pass"), RigError);
  CHECK_THROWS_WITH(OutputFile{"/no/such/folder/result.json"}, Says("No such file or directory"));
}

TEST_CASE("A folder or an endless file is refused as input") {
  CHECK_THROWS_WITH(read_file("/tmp", 1024), Says("Is a directory"));
  CHECK_THROWS_WITH(read_file("/dev/zero", 1024), Says("limit of 1 KiB"));
}

}  // namespace lcdrig
