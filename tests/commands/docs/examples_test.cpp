// In README.md and docs/, a block whose first line is "# NAME" or "// NAME" is a file, and a console block is a
// transcript: each "$" line must succeed and print the lines that follow it, where "..." stands for any.

#include <cctype>
#include <filesystem>

#include "common/files.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

namespace fs = std::filesystem;

Names pages() {
  Names paths{source_path("README.md"), source_path("CONTRIBUTING.md")};
  for (const auto& entry : fs::recursive_directory_iterator{source_path("docs")}) {
    if (entry.path().extension() == ".md") paths.push_back(entry.path());
  }
  return paths;
}

// As a repository's web page makes them of the headings.
Names anchors_of(const std::string& page) {
  Names anchors;
  for (const std::string& line : split(read_file(page, 1'000'000), '\n')) {
    if (!line.starts_with("##")) continue;
    std::string anchor;
    for (const char c : lower(line.substr(line.find(' ') + 1))) {
      if (c == ' ' || c == '-') anchor += '-';
      if (std::isalnum(static_cast<unsigned char>(c)) != 0) anchor += c;
    }
    anchors.push_back(anchor);
  }
  return anchors;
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
    const Outcome outcome =
        run_program({"bash", "-c", R"(cd "$1"; PATH="$2:/usr/bin:$PATH"; export CPATH="$3"; )" + line.substr(2), "bash",
                     folder.path(), build_path(""), source_path("include")});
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
      const Names words = split(first, ' ');
      const bool names_a_file =
          words.size() == 2 && (words[0] == "#" || words[0] == "//") && words[1].find('.') != std::string::npos;
      if (names_a_file) folder.write(words[1], join(block.lines, "\n") + "\n");
      if (block.language == "console") commands += play(block, folder);
    }
  }
  CHECK(commands >= 10);
}

TEST_CASE("Every link in the docs leads to a file and its heading") {
  for (const std::string& page : pages()) {
    const std::string text = read_file(page, 1'000'000);
    for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
      at += 2;
      const std::string link = text.substr(at, text.find(')', at) - at);
      const std::size_t hash = link.find('#');
      const fs::path target = hash == 0 ? fs::path{page} : fs::path{page}.parent_path() / link.substr(0, hash);
      CAPTURE(page, link);
      if (link.starts_with("http")) continue;
      CHECK(fs::exists(target));
      if (hash != std::string::npos && fs::exists(target))
        CHECK(find_name(anchors_of(target), link.substr(hash + 1)) >= 0);
    }
  }
}

}  // namespace lcdrig::test
