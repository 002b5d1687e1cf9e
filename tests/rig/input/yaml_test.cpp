#include <fmt/core.h>

#include "common/limits.hpp"
#include "rig/input/node.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::input {
namespace {

Node yaml(std::string_view text) { return parse_yaml(text, "f"); }

std::string place_of(const Node& node) { return fmt::format("{}:{}", node.where().line, node.where().column); }

std::string flattened(const Node& map) {
  Names entries;
  for (const Entry& entry : map.entries()) entries.push_back(entry.key.text() + "=" + entry.value.text());
  return join(entries, " ");
}

}  // namespace

TEST_CASE("A file reads the same however it was saved") {
  for (const char* text : {"a: 1 \xC2\xB5s\nb: x",
                           "\xEF\xBB\xBF"
                           "a: 1 \xC2\xB5s\r\n\xEF\xBB\xBF"
                           "b: x\r\n",
                           "a:\xA0"
                           "1 \xB5s\r\rb:\tx\r\x1A",
                           "%YAML 1.2\n---\na: \"1\\_\\xB5s\"\nb: !!str 'x'\n...\n"}) {
    CHECK(flattened(yaml(text)) == "a=1 \u00B5s b=x");
  }
}

TEST_CASE("A map's own keys win over merged ones, and earlier merges over later") {
  const Node root =
      yaml("one: &one {a: 1, b: 1}\ntwo: &two\n  <<: *one\n  b: 2\n  c: 2\nall: {A: 0, <<: [*one, *two], d: 0}\n");
  CHECK(flattened(root.at("two")) == "a=1 b=2 c=2");
  CHECK(flattened(root.at("all")) == "A=0 b=1 c=2 d=0");
  CHECK_THROWS_WITH(yaml("a: &a 1\nb: {<<: *a}"), Says("f:2:9: Only keys with values can be merged"));
}

TEST_CASE("All duplicate keys are reported at once, in any letter case") {
  CHECK_THROWS_WITH(yaml("vdd: 1\npins: {CS: 1,\n  cs: 2}\nVDD: 2\n"),
                    Says("f:3:3: Duplicate key 'cs': it is already on line 2") && Says("f:4:1: Duplicate key 'VDD'"));
}

TEST_CASE("Places count characters, and point at the key of an empty value and at an alias itself") {
  const Node root =
      yaml("empty:\n\n# note\n\u00B5\u2126: &v x\nalias: *v\nlist:\n  -\n  # a - b\n  - ~\n  -\nend:\n  -\n");
  CHECK(place_of(root.at("empty")) == "1:1");
  CHECK(place_of(root.at("\u00B5\u2126")) == "4:5");
  CHECK(place_of(root.at("alias")) == "5:8");
  CHECK(place_of(root.at("list").list().at(0)) == "7:3");
  CHECK(place_of(root.at("list").list().at(1)) == "9:5");
  CHECK(place_of(root.at("list").list().at(2)) == "10:3");
  CHECK(place_of(root.at("end").list().at(0)) == "12:3");
  CHECK_THROWS_WITH(root.at("empty").text(), Says("f:1:1: Expected a single value, but found nothing"));
}

TEST_CASE("Nothing in a file is dropped in silence") {
  CHECK_THROWS_WITH(yaml("a: 1\n---\nb: [\n"), Says("f:2:1: A second YAML document"));
  CHECK_THROWS_WITH(yaml("  a: 1\nb: 2\n"), Says("f:2:1: This stands outside"));
  CHECK_THROWS_WITH(yaml("{a: 1}\nb: 2\n"), Says("f:2:1:"));
  CHECK_THROWS_WITH(yaml("{a: 1} b"), Says("f:1:8: This stands outside"));
  CHECK_THROWS_WITH(yaml(","), Says("f:1:1: This stands outside"));
  CHECK_THROWS_WITH(yaml("a: 1\n\x04"
                         "b: 2\n"),
                    Says("f:2:1: There is a control character"));
  CHECK_THROWS_WITH(yaml("a: !include b.yaml\n"), Says("f:1:4: '!include' is a YAML tag"));
  CHECK_THROWS_WITH(yaml("a: {b: 1,, c: 2}\n"), Says("A key must be a name"));
  CHECK_THROWS_WITH(yaml("a: \"x\\0\"\n"), Says("NUL"));
  CHECK_THROWS_WITH(yaml("# nothing\n"), Says("f:1:1: The file is empty"));
}

TEST_CASE("An unclosed quote is reported where it opens") {
  for (const char* text : {"a: \"x\nb: 2\n", "a: 'x\nb: 2", "a: \"x\\\"\n", "a: 'x''\n", "a: \"x\nb: 5\"\n",
                           "a: \"x\nb: \"y\"\n", "a: \"x\nb: \"y\"\nc: \"z\"\n"}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(yaml(text), Says("f:1:4: This quote is not closed"));
  }
  CHECK_THROWS_WITH(yaml("a: &n \"x\n"), Says("f:1:7: This quote is not closed"));
  CHECK_THROWS_WITH(yaml("- name: \"x\n  steps: [a]\n- name: \"y\"\n"), Says("f:1:9: This quote is not closed"));
  CHECK_THROWS_WITH(yaml("a: [\"x, y]\nb: 2\n"), Says("f:1:5: This quote is not closed"));
  CHECK(flattened(yaml("a: \"x\n\n  y\"\nb: 'it''s'\nc: 5\"\nd: |\n  \"z\n")) == "a=x\ny b=it's c=5\" d=\"z\n");
  CHECK(yaml("a:\n- 'x\n y'\n").at("a").list().at(0).text() == "x y");
}

TEST_CASE("A tab in the indentation is named") {
  for (const char* text :
       {"a:\n\tb: 1\n", "a:\n\t- x\n", "a: 1\n\tb: 2\n", "a:\n  \tb: 1\n", "a: [1]\n\tb: 1\n", "a:\n \t- x\n"}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(yaml(text), Says("f:2:") && Says("indented with a tab"));
  }
  CHECK_THROWS_WITH(yaml("a:\n  b:\n\tc: 1\n"), Says("f:3:1: This line is indented with a tab"));
  CHECK(yaml("{\n\t\"a\": [\n\t\t1\n\t]\n}\n").at("a").list().size() == 1);
}

TEST_CASE("Syntax errors are put in the user's terms") {
  CHECK_THROWS_WITH(yaml("a: [1, 2\nb: 3\n"), Says("A '[' is still open"));
  CHECK_THROWS_WITH(yaml("a: b: c\n"), Says("f:1:5: A key cannot start here"));
  CHECK_THROWS_WITH(yaml("a: *b\n"), Says("f:1:4: This alias has no anchor"));
  CHECK_THROWS_WITH(yaml("a: \"C:\\dir\"\n"), Says("single quotes"));
}

TEST_CASE("Aliases cannot multiply a file past the limit, or hold themselves") {
  std::string bomb = "a0: &a0 [x, x]\n";
  std::string tower = "a0: &a0 [x]\n";
  for (int i = 1; i < 70; ++i) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    tower += fmt::format("a{0}: &a{0} [*a{1}]\n", i, i - 1);
  }
  CHECK_THROWS_WITH(yaml(bomb), Says("limit of 1000000 values"));
  CHECK_THROWS_WITH(yaml(tower), Says("limit of 64 levels"));
  CHECK_THROWS_WITH(yaml("a: &a " + std::string(64'000, 'x') + "\nb: [" + join(Names(1000, "*a")) + "]"),
                    Says("limit of 1000000 values"));
  CHECK_THROWS_WITH(yaml("a: &a [*a]\n"), Says("f:1:8: This alias stands inside"));
}

TEST_CASE("Nesting and size are limited") {
  const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  CHECK(yaml(nested(limits::kYamlDepth)).is_list());
  CHECK_THROWS_WITH(yaml(nested(limits::kYamlDepth + 1)), Says("f:1:65: Values are nested deeper"));
  CHECK_THROWS_WITH(yaml(std::string(limits::kYamlBytes, '[')), Says("nested deeper"));
  CHECK_THROWS_WITH(load_yaml("/dev/zero"), Says("limit of 2048 KiB"));
  CHECK_THROWS_WITH(load_yaml(test::Sandbox{}.path()), Says("Is a directory"));
}

}  // namespace lcdrig::input
