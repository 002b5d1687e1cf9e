#include <filesystem>

#include "tests/reports/filled_store.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {

TEST_CASE("export and report write what they are asked for") {
  FilledStore store;
  store.add(sample_record());
  CHECK_THAT(run_lcdrig({"export", "--store", store.path, "--lot", "L1", "--csv", "-"}).out,
             Says(R"("L1","SN1",fail,true)"));
  CHECK_THAT(run_lcdrig({"export", "--store", store.path, "--json", "-"}).out, Says(R"("serial":"SN1")"));
  CHECK(run_lcdrig({"export", "--store", store.path, "--stdf", store.sandbox.path("L1.std")}).code == 0);
  CHECK(store.sandbox.read("L1.std").substr(0, 6) == std::string{"\2\0\0\12\2\4", 6});
  CHECK_THAT(run_lcdrig({"report", "--store", store.path, "--html", "-"}).out, Says("Pareto") && Says("every cell"));
}

TEST_CASE("A mistaken export is refused, and harms no file") {
  FilledStore store;
  store.add(sample_record());
  const std::string output = store.sandbox.path("out");
  const auto refusal = [&](Names arguments) {
    arguments.insert(arguments.begin() + 1, {"--store", store.path});
    const Outcome outcome = run_lcdrig(arguments);
    CHECK(outcome.code == 2);
    return outcome.err;
  };
  CHECK_THAT(refusal({"export"}), Says("exactly one format"));
  CHECK_THAT(refusal({"export", "--csv", output, "--json", output}), Says("exactly one format"));
  CHECK_THAT(refusal({"export", "--lot", "L2", "--csv", output}), Says("Unknown lot") && Says("L1"));
  CHECK_THAT(refusal({"export", "--csv", store.path}), Says("would overwrite the store"));
  CHECK_THAT(refusal({"report", "--html", store.path + "-wal"}), Says("would overwrite the store"));
  CHECK_FALSE(std::filesystem::exists(output));
  CHECK(run_lcdrig({"export", "--store", store.path, "--csv", "/dev/full"}).code == 3);
}

}  // namespace lcdrig::test
