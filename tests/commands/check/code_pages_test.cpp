// Suites that were saved in the code page of a Russian, Chinese, Japanese or Korean Windows.

#include "tests/support/results.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

std::string suite_in(const std::string& encoding, const std::string& name, const std::string& first_line = "") {
  const std::string text = first_line + "\nfixture: uc1603-s8\ntests:\n  - name: \"" + name +
                           "\"\n    steps: [reset, {status: {expect: 0x20, mask: 0xFE}}]\n";
  const Outcome converted = run_program({"iconv", "-f", "UTF-8", "-t", encoding}, text);
  REQUIRE(converted.code == 0);
  return converted.out;
}

Ran run_suite(const std::string& bytes) { return run_emulated({Sandbox{}.write("suite.yaml", bytes)}); }

}  // namespace

TEST_CASE("A suite that names its encoding keeps its names, and one that does not gets a warning") {
  const auto [encoding, name] = GENERATE(table<std::string, std::string>({{"cp1251", "Проверка"},
                                                                          {"GBK", "显示测试"},
                                                                          {"cp932", "テスト"},
                                                                          {"cp949", "화면 검사"},
                                                                          {"latin1", "Prüfung"}}));
  const Ran named = run_suite(suite_in(encoding, name, "# encoding: " + encoding));
  CHECK(named.record.tests.at(0).name == name);
  CHECK_THAT(named.err, !Says("warning"));

  const Ran unnamed = run_suite(suite_in(encoding, name));
  CHECK(unnamed.code == 0);
  CHECK_THAT(unnamed.err, Says("warning: ") && Says("suite.yaml:4: This line is not UTF-8") && Says("# encoding: "));
}

TEST_CASE("A backslash that is half of a character is blamed on the encoding") {
  const Ran unnamed = run_suite(suite_in("cp932", "表示"));
  CHECK(unnamed.code == 2);
  CHECK_THAT(unnamed.err, Says("suite.yaml:4: The file's encoding is not UTF-8"));
  CHECK(run_suite(suite_in("cp932", "表示", "# -*- coding: Shift_JIS -*-")).record.tests.at(0).name == "表示");
}

TEST_CASE("A wrong name of an encoding is a warning") {
  CHECK_THAT(run_suite(suite_in("GBK", "显示", "# encoding: gkb")).err, Says("There is no encoding 'gkb'"));
  CHECK_THAT(run_suite(suite_in("latin1", "é", "# encoding: gbk")).err, Says(":4: The file is not in the encoding"));
  const Ran saved_again = run_suite(suite_in("UTF-8", "显示", "# encoding: gbk"));
  CHECK(saved_again.record.tests.at(0).name == "显示");
  CHECK_THAT(saved_again.err, Says("valid UTF-8"));
}

TEST_CASE("The shared suites in other code pages name their cause") {
  SKIP_UNLESS(!shared_path("cases").empty(), "the shared cases are absent");
  const Outcome gbk = run_lcdrig({"validate", shared_path("cases/suite_gbk.yaml")});
  CHECK(gbk.code == 0);
  CHECK_THAT(gbk.err, Says("suite_gbk.yaml:4: This line is not UTF-8"));
  const Outcome sjis = run_lcdrig({"validate", shared_path("cases/suite_sjis_quoted.yaml")});
  CHECK(sjis.code == 2);
  CHECK_THAT(sjis.err, Says("suite_sjis_quoted.yaml:4: The file's encoding is not UTF-8"));
}

}  // namespace lcdrig::test
