#include "rig/input/node.hpp"

#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::input {

TEST_CASE("Values are read as their types, under keys in any letter case") {
  const Node root = parse_yaml("VDD: 3V3\nwait: 330 nS\nbytes: [010, 2FH]\nOptional: Yes\nbus: S8\n", "f.yaml");
  CHECK(root.at("vdd").quantity(Unit::volt) == 3.3);
  CHECK(root.at("wait").time() == 330ns);
  CHECK(root.at("bytes").list().at(0).integer(0, 255) == 10);
  CHECK(root.at("bytes").one_or_many().at(1).integer(0, 255) == 0x2F);
  CHECK(root.at("bus").one_or_many().at(0).choice({"i2c", "s8"}, "bus") == 1);
  CHECK(root.at("optional").boolean());
  CHECK_FALSE(root.find("absent"));
  CHECK(root.entries().at(0).key.text() == "VDD");
}

TEST_CASE("A value of the wrong kind is refused at its place") {
  const Node root = parse_yaml("a: [1]\nb: 3.3\nc: 1\n", "f.yaml");
  CHECK_THROWS_WITH(root.at("a").text(), Says("f.yaml:1:4: Expected a single value, but found a list"));
  CHECK_THROWS_WITH(root.at("a").entries(), Says("f.yaml:1:4: Expected keys with values"));
  CHECK_THROWS_WITH(root.at("b").list(), Says("f.yaml:2:4: Expected a list, but found '3.3'"));
  CHECK_THROWS_WITH(root.at("b").quantity(Unit::volt), Says("f.yaml:2:4: '3.3' has no unit"));
  CHECK_THROWS_WITH(root.at("c").boolean(), Says("f.yaml:3:4: Expected true or false"));
  CHECK_THROWS_WITH(root.at("d"), Says("f.yaml:1:1: The key 'd' is missing"));
}

TEST_CASE("All unknown keys are reported at once, each with its remedy") {
  const Node root = parse_yaml("{chip: a, pinz: b,\n vdd:3V3}", "f.yaml");
  CHECK_THROWS_WITH(root.allow_keys({"chip", "pins", "vdd"}),
                    "f.yaml:1:11: Unknown key 'pinz'. Did you mean 'pins'?\n"
                    "f.yaml:2:2: Unknown key 'vdd:3V3'. Put a space after the colon.");
}

TEST_CASE("A path is relative to the file that names it, and the file's bytes are kept") {
  const test::Sandbox sandbox;
  const std::string bytes = "\xEF\xBB\xBFnear: logo.pbm\r\nfar: /srv/logo.pbm\r\n";
  const File file = load_yaml(sandbox.write("suite.yaml", bytes));
  CHECK(file.root.at("near").path() == sandbox.path("logo.pbm"));
  CHECK(file.root.at("far").path() == "/srv/logo.pbm");
  CHECK(file.bytes == bytes);
}

}  // namespace lcdrig::input
