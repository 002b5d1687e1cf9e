// In README.md and docs/, a yaml or python block whose first line is "# NAME" is a file, and a console block is a
// transcript: each "$" line must succeed and print the lines that follow it, where "..." stands for any.

#include <filesystem>

#include "common/files.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

namespace fs = std::filesystem;

Names pages() {
  Names paths{source_path("README.md")};
  for (const auto& entry : fs::directory_iterator{source_path("docs")}) {
    if (entry.path().extension() == ".md") paths.push_back(entry.path());
  }
  return paths;
}

struct Block {
  std::string language;
  Names lines;
};

std::vector<Block> blocks_of(const std::string& page) {
  std::vector<Block> blocks;
  bool inside = false;
  for (const std::string& line : split(read_file(page, 1'000'000), '\n')) {
    if (line.starts_with("```")) {
      if ((inside = !inside)) blocks.push_back({line.substr(3)});
    } else if (inside) {
      blocks.back().lines.push_back(line);
    }
  }
  return blocks;
}

int play(const Block& transcript, const Sandbox& folder) {
  int commands = 0;
  std::string printed;
  for (const std::string& line : transcript.lines) {
    if (!line.starts_with("$ ")) {
      if (trim(line) != "...") CHECK_THAT(printed, Says(line));
      continue;
    }
    const Outcome outcome = run_program({"bash", "-c", R"(cd "$1"; PATH="$2:/usr/bin:$PATH"; )" + line.substr(2),
                                         "bash", folder.path(), build_path("")});
    printed = outcome.out + outcome.err;
    CAPTURE(line, printed);
    CHECK(outcome.code == 0);
    ++commands;
  }
  return commands;
}

}  // namespace

TEST_CASE("The examples in the docs work as shown") {
  int commands = 0;
  for (const std::string& page : pages()) {
    CAPTURE(page);
    const Sandbox folder;
    for (const Block& block : blocks_of(page)) {
      const std::string first = block.lines.empty() ? "" : block.lines.front();
      const bool names_a_file =
          first.starts_with("# ") && first.find(' ', 2) == std::string::npos && first.find('.') != std::string::npos;
      if (names_a_file) folder.write(first.substr(2), join(block.lines, "\n") + "\n");
      if (block.language == "console") commands += play(block, folder);
    }
  }
  CHECK(commands >= 10);
}

TEST_CASE("Every link in the docs leads to a file") {
  for (const std::string& page : pages()) {
    const std::string text = read_file(page, 1'000'000);
    for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
      at += 2;
      const std::string target = text.substr(at, text.find_first_of("#)", at) - at);
      CAPTURE(page, target);
      CHECK((target.starts_with("http") || fs::exists(fs::path{page}.parent_path() / target)));
    }
  }
}

}  // namespace lcdrig::test
