#pragma once

#include "common/files.hpp"
#include "reports/store/store.hpp"

// Each streams the store to a file that the caller commits. docs/reference/record.md describes the formats.
namespace lcdrig::reports {

void export_json(Store& store, const LotFilter& lot, OutputFile& file);

void export_csv(Store& store, const LotFilter& lot, OutputFile& file);

// A file holds one lot, so it is an InputError if that leaves a choice, or nothing. Golden-unit checks are left out,
// and so are emulated parts where the lot has real ones.
void export_stdf(Store& store, const LotFilter& lot, OutputFile& file);

}  // namespace lcdrig::reports
